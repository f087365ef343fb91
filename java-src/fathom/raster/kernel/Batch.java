package fathom.raster.kernel;

import fathom.draw.cluster.Clusters;

/**
 * One thread's room for some triangles on their way through a {@link Kernel}. Each triangle has a lane, and each of
 * its values is at a constant plus that lane. With one array and constant offsets, the JVM checks few bounds.
 */
public final class Batch {
  public static final int SIZE = Clusters.SIZE;

  /** A lane that no triangle of the batch has, for one that was set up by itself. */
  public static final int SPARE = SIZE + Clusters.PADDING;

  private static final int FIELD = SPARE + Clusters.PADDING;

  /** Triangles that reach this many subpixels along an axis are too large for edge functions in ints. */
  public static final int LARGE = 1 << 14;

  /** Where the window x, y and z of the corners start. Corner k of a lane is {@code k * count + lane} further on. */
  public static final int X = 0;

  public static final int Y = 3 * FIELD;
  public static final int Z = 6 * FIELD;

  /** In {@link #ints}, for the x axis. The y axis has the same at {@link #AXIS} more. */
  public static final int FIRST = 0;

  /** The last pixel of the box less the {@link #FIRST}: negative if the box is empty. */
  public static final int SPAN = FIELD;

  /** The subpixels between the outermost corners. */
  public static final int REACH = 2 * FIELD;

  /** Each corner's subpixels from the centre of the first pixel. */
  public static final int CORNER0 = 3 * FIELD;

  public static final int CORNER1 = 4 * FIELD;
  public static final int CORNER2 = 5 * FIELD;
  public static final int AXIS = 6 * FIELD;

  /** For edge 0: its function at the first pixel, as {@link Primitive#edgeAt}. The next edge is {@link #NEXT} on. */
  public static final int EDGE = 12 * FIELD;

  public static final int PER_X = 13 * FIELD;
  public static final int PER_Y = 14 * FIELD;
  public static final int NEXT = 3 * FIELD;

  /** The bits of the least and the greatest window depth. Floats that are not negative order as their bits do. */
  public static final int LEAST = 21 * FIELD;

  public static final int GREATEST = 22 * FIELD;

  /** 1 if the triangle may cover a pixel or needs the clipper, and otherwise 0. */
  public static final int MARK = 23 * FIELD;

  /** In {@link #planes}: the depth plane, as in {@link Primitive}. */
  public static final int ANCHOR_X = 0;

  public static final int ANCHOR_Y = FIELD;
  public static final int ANCHOR_Z = 2 * FIELD;
  public static final int SLOPE_X = 3 * FIELD;
  public static final int SLOPE_Y = 4 * FIELD;

  /**
   * The corners in window space. One that needs the clipper has NaN for x, and for y and z how far it is inside the
   * low and the high end of the clip range.
   */
  public final float[] window = new float[9 * FIELD];

  public final int[] ints = new int[24 * FIELD];
  public final float[] planes = new float[5 * FIELD];
  public int count;

  public boolean needsClipper(int lane) {
    return Float.isNaN(window[X + lane] + window[X + count + lane] + window[X + 2 * count + lane]);
  }

  /** Writes one corner into {@code point}, and gives that. */
  public double[] point(int lane, int corner, double[] point) {
    int at = corner * count + lane;
    point[0] = window[X + at];
    point[1] = window[Y + at];
    point[2] = window[Z + at];
    return point;
  }
}
