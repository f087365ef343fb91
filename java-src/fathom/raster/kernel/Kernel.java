package fathom.raster.kernel;

import fathom.buffer.Quantizer;
import fathom.draw.state.Viewport;

/**
 * The hot loops, all in float32. Every implementation leads to the same bits. Corners come as
 * {@link fathom.draw.cluster.Clusters#gather} lays them out, and pixels as a {@link Region} does.
 */
public interface Kernel {
  /** Window coordinates up to this size are well inside the guard band. */
  float SAFE_RANGE = Viewport.LIMIT - 1;

  /** Adding this to a float within 2^22 rounds it to an integer, held in the sum's low bits. */
  float ROUNDER = 0x1.8p23f;

  /** The most pixels across a column. */
  int COLUMN = 8;

  /** A name for people, such as "vector, 8 lanes". */
  String name();

  /** Applies an affine matrix to corners. The source has its axes {@code stride} apart, and the target is a window. */
  void transform(float[] matrix, float[] source, int at, int stride, Batch batch);

  /** Takes corners that need no clipping to {@link Batch#window}. The source may be that window. */
  void project(VertexStage stage, float[] source, int at, int stride, Batch batch);

  /** The same for any corners. It also sets their outcodes, for the frustum through some pixels. */
  void projectAny(VertexStage stage, float[] source, int at, int stride, Batch batch, Frustum frustum);

  /**
   * Sets each triangle's mark. For a {@link Batch#SMALL} one it also sets the box within {@code pixels} and the edges,
   * which cover nothing if it is culled.
   */
  void cull(Batch batch, Rectangle pixels, int subpixelBits, int culledSign);

  /** Sets the depth planes of the small triangles, with their ranges held between two bit patterns. */
  void planes(Batch batch, int lowestBits, int highestBits);

  /**
   * Depth-tests the first {@code count} of {@link Batch#columns}, in turn. It may store the values of the pixels to the
   * right of a column again, unchanged.
   */
  void fill(Batch batch, int count, DepthTest test);

  /** Whether every code in a column, once xor-ed with {@code flip}, is less than {@code rank}. */
  boolean ranksUnder(int[] codes, int at, int width, int height, int flip, int rank);

  void clearTile(int[] pixels, int at, int value);

  /** Copies a tile of a region to the layout of a {@link fathom.buffer.Tiling}. */
  void copyTile(int[] pixels, int at, int[] target, int start);

  /** The same for the bits of window depths, which it turns into codes. */
  void quantizeTile(int[] depths, int at, int[] target, int start, Quantizer quantizer);

  /**
   * Colours pixels from a direct-mapped cache, which holds an id and its colour in each pair of ints. It stops at the
   * first id that the cache lacks, or else at {@code to}, and gives that place.
   */
  int shadeFlat(int[] ids, int[] colors, int from, int to, int[] cache);
}
