package fathom.raster.fragment;

import fathom.buffer.Quantizer;
import fathom.draw.DrawCall;
import fathom.draw.state.EarlierTests;
import fathom.draw.state.Stencil;
import fathom.raster.kernel.Primitive;
import fathom.raster.kernel.Region;
import java.util.Arrays;

/**
 * Fills the triangles of a plain draw that has a stencil test, a row at a time. A shadow volume is mostly this. It
 * gives the bits that the {@link FragmentPath} does.
 */
public final class StencilFiller {
  private static final int PASSES = 256;
  private static final int BAND = 16;
  private static final int FAR = 1 << 20;

  private final Region region;
  private final Edge[] edges = {new Edge(), new Edge(), new Edge()};
  private final int[] lefts = new int[Region.MOST_SIDE];
  private final int[] rights = new int[Region.MOST_SIDE];

  /** By side, by the outcome of the depth test and by stored value: the new value, and whether the fragment passes. */
  private final short[] outcomes = new short[2 * 2 * 256];

  private EarlierTests tests;
  private DrawCall call;

  public StencilFiller(Region region) {
    this.region = region;
  }

  /** Takes a call, and returns whether it suits. */
  public boolean load(DrawCall next) {
    EarlierTests given = next.depth.earlierTests();
    if (given == null || given.front() == null || given.bounds() != null || given.scissor() != null
        || !next.suitsKernel || next.masks || next.blends || next.depth.hasOffset()
        || next.draw.shadingState().program() != null) {
      return false;
    }
    for (int i = 0; !given.equals(tests) && i < outcomes.length; i++) {
      Stencil side = i < 512 ? given.front() : given.back();
      boolean passesDepth = (i & 256) != 0;
      outcomes[i] = (short) (side.after(i & 255, passesDepth) | (passesDepth && side.passes(i & 255) ? PASSES : 0));
    }
    tests = given;
    call = next;
    return true;
  }

  public void fill(Primitive p) {
    int bottom = p.minY;
    int top = p.maxY;
    for (int i = 0; i < 3; i++) {
      edges[i].load(p, i);
      bottom = Math.max(bottom, edges[i].firstRow);
      top = Math.min(top, edges[i].lastRow);
    }
    if (bottom > top) {
      return;
    }
    region.touch(p.minX, bottom, p.maxX, top);
    int side = call.isFront(p.counterClockwise) ? 0 : 512;
    int rows = top - bottom + 1;
    Arrays.fill(lefts, 0, rows, p.minX);
    Arrays.fill(rights, 0, rows, p.maxX);
    for (Edge edge : edges) {
      edge.narrow(p, bottom, rows, lefts, rights);
    }
    for (int row = 0; row < rows; ) {
      if (call.writesDepth || call.writesId) {
        fillRow(p, lefts[row], rights[row], bottom + row++, side);
      } else {
        fillByBounds(p, bottom, row, Math.min(rows, row + BAND) - 1, side);
        row += BAND;
      }
    }
  }

  /**
   * Fills some rows of a triangle that writes only the stencil. Rounding never reverses an order, so the codes at the corners of a
   * box bound those inside, and most pixels are decided without a code of their own.
   */
  private void fillByBounds(Primitive p, int bottom, int from, int to, int side) {
    int left = Math.min(lefts[from], lefts[to]);
    int right = Math.max(rights[from], rights[to]);
    for (int row = from + 1; row < to; row++) {
      left = Math.min(left, lefts[row]);
      right = Math.max(right, rights[row]);
    }
    int[] codes = region.codes;
    byte[] stencil = region.stencil;
    boolean rightward = p.slopeX > 0;
    boolean upward = p.slopeY > 0;
    int least = p.code(call, region.quantizer, rightward ? left : right, bottom + (upward ? from : to));
    int range = p.code(call, region.quantizer, rightward ? right : left, bottom + (upward ? to : from)) - least;
    int bias = call.compare.bias;
    int limit = call.compare.limit;
    for (int row = from, start = region.at(0, bottom + from); row <= to; row++, start += Region.STRIDE) {
      for (int at = start + lefts[row], last = start + rights[row]; at <= last; at++) {
        int above = codes[at] - least;
        int lead = (above | (range - above)) >= 0 ? p.code(call, region.quantizer, at - start, bottom + row) - codes[at]
            : -above;
        stencil[at] = (byte) outcomes[(side + (lead + bias < limit ? 256 : 0) + (stencil[at] & 255)) & 1023];
      }
    }
  }

  private void fillRow(Primitive p, int left, int right, int y, int side) {
    int[] codes = region.codes;
    for (int x = left, at = region.at(left, y); x <= right; x++, at++) {
      int code = p.code(call, region.quantizer, x, y);
      int outcome = outcomes[side + (call.compare.passes(code, codes[at]) ? 256 : 0) + (region.stencil[at] & 255)];
      region.stencil[at] = (byte) outcome;
      if (outcome >= PASSES) {
        codes[at] = call.writesDepth ? code : codes[at];
        region.ids[at] = call.writesId ? p.id : region.ids[at];
      }
    }
  }

  /** One edge of a triangle, walked up its box by Bresenham's method, with no division for a row. */
  private static final class Edge {
    /** The rows in which some pixel of the box is on the inner side. */
    int firstRow;
    int lastRow;

    private long corner;
    private long perX;
    private long perY;

    void load(Primitive p, int index) {
      int fromX = index == 0 ? p.x0 : index == 1 ? p.x1 : p.x2;
      int fromY = index == 0 ? p.y0 : index == 1 ? p.y1 : p.y2;
      int toX = index == 0 ? p.x1 : index == 1 ? p.x2 : p.x0;
      int toY = index == 0 ? p.y1 : index == 1 ? p.y2 : p.y0;
      corner = Primitive.exactEdgeAt(fromX, fromY, toX, toY, p.minX, p.minY);
      perX = (long) fromY - toY;
      perY = (long) toX - fromX;
      long best = corner + Math.max(0, perX) * (p.maxX - p.minX);
      firstRow = p.minY + (best >= 0 ? 0 : perY > 0 ? (int) Math.min(FAR, (perY - 1 - best) / perY) : FAR);
      lastRow = p.minY + (perY >= 0 ? FAR : (int) Math.min(FAR, best / -perY));
    }

    void narrow(Primitive p, int bottom, int rows, int[] lefts, int[] rights) {
      long divisor = Math.abs(perX);
      if (divisor == 0) {
        return;
      }
      long value = corner + perY * (bottom - p.minY);
      long whole = Math.floorDiv(value, divisor);
      long rest = value - whole * divisor;
      long wholeStep = Math.floorDiv(perY, divisor);
      long restStep = perY - wholeStep * divisor;
      for (int row = 0; row < rows; row++) {
        if (perX > 0) {
          lefts[row] = (int) Math.max(lefts[row], p.minX - whole);
        } else {
          rights[row] = (int) Math.min(rights[row], p.minX + whole);
        }
        rest += restStep - divisor;
        whole += wholeStep + 1 + (rest >> 63);
        rest += divisor & (rest >> 63);
      }
    }
  }
}
