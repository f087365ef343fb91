package fathom.raster.kernel;

/** One thread's room for a run of triangles on their way through a {@link Kernel}. */
public final class Batch {
  public static final int SIZE = 256;

  /**
   * The corners in window space. One that needs the clipper has NaN for x, and for y and z how far
   * it is inside the low and the high end of the clip range.
   */
  public final VertexBuffer window = new VertexBuffer(SIZE);

  /** For each triangle, 1 if it may cover a pixel or needs the clipper, and otherwise 0. */
  public final int[] marks = new int[SIZE + VertexBuffer.PADDING];

  /** For a kernel's own use. */
  public final VertexBuffer spare = new VertexBuffer(SIZE);

  public final int[] spareMarks = new int[marks.length];
}
