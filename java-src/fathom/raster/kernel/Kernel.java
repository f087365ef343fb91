package fathom.raster.kernel;

import fathom.draw.DrawCall;
import fathom.draw.state.Cull;
import fathom.draw.state.Viewport;

/** The hot loops, all in float32. Every implementation gives the same bits. */
public interface Kernel {
  /** Window coordinates up to this size are well inside the guard band. */
  float SAFE_RANGE = Viewport.LIMIT - 1;

  /** Adding this to a float within 2^22 rounds it to an integer, held in the sum's low bits. */
  float ROUNDER = 0x1.8p23f;

  /** A name for people, such as "vector, 16 lanes". */
  String name();

  /** Applies an affine matrix to {@code count} triangles, from {@code first} on. */
  void transform(float[] matrix, VertexBuffer source, int first, int count, VertexBuffer target);

  /** Takes triangles to {@link Batch#window}. */
  void project(VertexStage stage, VertexBuffer source, int first, int count, Batch batch);

  /** Sets {@link Batch#marks}. It only saves work: 1 is always right, for set-up decides again. */
  void cull(Batch batch, int count, Cull cull, Viewport viewport);

  /**
   * Depth-tests a primitive against a tile. Outside {@link Blocks} {@code blocks} it cannot pass, so
   * they may be tested or not. It may also write to the tile's padding.
   */
  void fill(Primitive primitive, DrawCall call, Tile tile, long blocks);
}
