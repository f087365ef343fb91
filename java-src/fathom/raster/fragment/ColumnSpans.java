package fathom.raster.fragment;

import fathom.raster.kernel.Primitive;

/**
 * The rows that a primitive may cover in each column of 8 pixels. It is a cursor: {@link #load} a primitive, then step
 * to the right. Each edge bounds the rows by a line, which is followed in fixed point and errs outward.
 */
final class ColumnSpans {
  private static final int FRACTION_BITS = 16;
  private static final double ONE = 1 << FRACTION_BITS;

  /** More than the error of all the steps across a region. */
  private static final long SLACK = 256;

  private static final long UNBOUNDED = 1L << 60;

  /** The rows of the current column, counted from the bottom of the primitive's box, and within it. */
  int first;

  int last;

  /** Two lower bounds and then two upper ones, each as its value and its step. */
  private final long[] bounds = new long[8];

  private int lowerCount;
  private int upperCount;
  private int height;

  /** Starts before the column whose left pixel is {@code x}. */
  void load(Primitive p, int x) {
    for (int i = 0; i < bounds.length; i += 2) {
      bounds[i] = i < 4 ? -UNBOUNDED : UNBOUNDED;
      bounds[i + 1] = 0;
    }
    lowerCount = 0;
    upperCount = 0;
    height = p.maxY - p.minY;
    edge(p.x0, p.y0, p.x1, p.y1, x, p.minY);
    edge(p.x1, p.y1, p.x2, p.y2, x, p.minY);
    edge(p.x2, p.y2, p.x0, p.y0, x, p.minY);
  }

  void step() {
    long[] b = bounds;
    first = (int) Math.min(height + 1, Math.max(0, -(-Math.max(b[0], b[2]) >> FRACTION_BITS)));
    last = (int) Math.max(-1, Math.min(height, Math.min(b[4], b[6]) >> FRACTION_BITS));
    b[0] += b[1];
    b[2] += b[3];
    b[4] += b[5];
    b[6] += b[7];
  }

  /** An upright edge bounds no rows, and the box has it already. */
  private void edge(int fromX, int fromY, int toX, int toY, int x, int y) {
    int perX = fromY - toY;
    int perY = toX - fromX;
    if (perY != 0) {
      long innermost = Primitive.exactEdgeAt(fromX, fromY, toX, toY, perX > 0 ? x + Occlusion.SIDE - 1 : x, y);
      double scale = -ONE / perY;
      int at = perY > 0 ? 2 * lowerCount++ : 4 + 2 * upperCount++;
      bounds[at] = (long) (innermost * scale) + (perY > 0 ? -SLACK : SLACK);
      bounds[at + 1] = (long) (perX * scale * Occlusion.SIDE);
    }
  }
}
