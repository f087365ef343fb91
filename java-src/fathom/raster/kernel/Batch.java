package fathom.raster.kernel;

import fathom.draw.cluster.Clusters;

/**
 * One thread's room for some triangles on their way through a {@link Kernel}. Each triangle has a lane, and each of
 * its values is at a constant plus that lane. With one array and constant offsets, the JVM checks few bounds.
 */
public final class Batch {
  public static final int SIZE = Clusters.SIZE;

  private static final int FIELD = SIZE + 2 * Clusters.PADDING;

  /** Triangles that reach this many subpixels along an axis are too large for edge functions in ints. */
  public static final int LARGE = 1 << 14;

  /** A box that takes this many vectors is worth a primitive, which skips what is empty or hidden in it. */
  public static final int MANY_VECTORS = 64;

  /** The mark of a triangle that can be filled as it is in the batch, and that of one that is large or is clipped. */
  public static final int SMALL = 1;

  public static final int OTHER = 3;

  /** Where the window x, y and z of the corners start. Corner k of a lane is {@code k * count + lane} further on. */
  public static final int X = 0;

  public static final int Y = 3 * FIELD;
  public static final int Z = 6 * FIELD;

  /** Room for the clip w of the corners, on their way to the window. */
  public static final int W = 9 * FIELD;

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

  /** {@link #SMALL} or {@link #OTHER} if the triangle may cover a pixel, and otherwise 0. */
  public static final int MARK = 23 * FIELD;

  public static final int ID = 24 * FIELD;

  /** For each corner, as in the window: a bit for each plane that it is outside, and the sign if it must be clipped. */
  public static final int OUTCODE = 25 * FIELD;

  /** In {@link #planes}: the depth plane, as in {@link Primitive}. */
  public static final int ANCHOR_X = 0;

  public static final int ANCHOR_Y = FIELD;
  public static final int ANCHOR_Z = 2 * FIELD;
  public static final int SLOPE_X = 3 * FIELD;
  public static final int SLOPE_Y = 4 * FIELD;

  /** The corners in window space. They mean nothing for a triangle that needs the clipper. */
  public final float[] window = new float[12 * FIELD];

  public final int[] ints = new int[28 * FIELD];
  public final float[] planes = new float[5 * FIELD];
  public int count;

  /** Whether any triangle may need the clipper. Only then are the outcodes set. */
  public boolean hasOutcodes;

  /** The columns that wait to be filled: see {@link #column}. */
  public final int[] columns = new int[SIZE * Kernel.COLUMN];

  /**
   * Packs a column to fill: the {@code index}-th from the left of a lane's box, and some rows counted from the box's
   * bottom. The lane, the index, the first row and the number of further rows are a byte each.
   */
  public static int column(int lane, int index, int firstRow, int lastRow) {
    return lane | index << 8 | firstRow << 16 | (lastRow - firstRow) << 24;
  }

  public static int lane(int column) {
    return column & 255;
  }

  /** The pixels between the left of a column's box and the column. */
  public static int across(int column) {
    return (column >> 8 & 255) * Kernel.COLUMN;
  }

  public static int firstRow(int column) {
    return column >> 16 & 255;
  }

  public static int furtherRows(int column) {
    return column >>> 24;
  }

  public boolean needsClipper(int lane) {
    return hasOutcodes && (ints[OUTCODE + lane] | ints[OUTCODE + count + lane] | ints[OUTCODE + 2 * count + lane]) < 0;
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
