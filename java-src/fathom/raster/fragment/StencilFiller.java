package fathom.raster.fragment;

import fathom.buffer.Quantizer;
import fathom.draw.DrawCall;
import fathom.draw.state.EarlierTests;
import fathom.draw.state.Stencil;
import fathom.raster.kernel.Primitive;
import fathom.raster.kernel.Region;

/**
 * Fills the triangles of a plain draw that has a stencil test, a row at a time. A shadow volume is mostly this. It
 * gives the bits that the {@link FragmentPath} does.
 */
public final class StencilFiller {
  private static final int PASSES = 256;

  private final Region region;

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
    region.touch(p.minX, p.minY, p.maxX, p.maxY);
    int side = call.isFront(p.counterClockwise) ? 0 : 512;
    long edge0 = Primitive.exactEdgeAt(p.x0, p.y0, p.x1, p.y1, p.minX, p.minY);
    long edge1 = Primitive.exactEdgeAt(p.x1, p.y1, p.x2, p.y2, p.minX, p.minY);
    long edge2 = Primitive.exactEdgeAt(p.x2, p.y2, p.x0, p.y0, p.minX, p.minY);
    int width = p.maxX - p.minX;
    for (int y = p.minY; y <= p.maxY; y++) {
      long first = Math.max(first(edge0, p.y0 - p.y1), Math.max(first(edge1, p.y1 - p.y2), first(edge2, p.y2 - p.y0)));
      long last = Math.min(last(edge0, p.y0 - p.y1), Math.min(last(edge1, p.y1 - p.y2), last(edge2, p.y2 - p.y0)));
      if (first <= Math.min(width, last)) {
        fillRow(p, p.minX + (int) first, p.minX + (int) Math.min(width, last), y, side);
      }
      edge0 += p.x1 - p.x0;
      edge1 += p.x2 - p.x1;
      edge2 += p.x0 - p.x2;
    }
  }

  /** The first step along a row, from 0 on, at which an edge's function may not be negative. */
  private static long first(long edge, int perX) {
    return perX > 0 && edge < 0 ? (perX - 1 - edge) / perX : 0;
  }

  private static long last(long edge, int perX) {
    return perX <= 0 && edge < 0 ? -1 : perX < 0 ? edge / -perX : Integer.MAX_VALUE;
  }

  private void fillRow(Primitive p, int left, int right, int y, int side) {
    int[] codes = region.codes;
    byte[] stencil = region.stencil;
    Quantizer quantizer = region.quantizer;
    int bias = call.compare.bias;
    int limit = call.compare.limit;
    boolean writes = call.writesDepth || call.writesId;
    int leftCode = p.code(call, quantizer, left, y);
    int rightCode = p.code(call, quantizer, right, y);
    int least = Math.min(leftCode, rightCode);
    int greatest = Math.max(leftCode, rightCode);
    for (int x = left, at = region.at(left, y); x <= right; x++, at++) {
      // Rounding never reverses an order, so outside the codes of the row's ends, either end gives the outcome.
      int code = writes || (codes[at] >= least && codes[at] <= greatest) ? p.code(call, quantizer, x, y) : least;
      int outcome = outcomes[side + (code - codes[at] + bias < limit ? 256 : 0) + (stencil[at] & 255)];
      stencil[at] = (byte) outcome;
      if (writes && outcome >= PASSES) {
        codes[at] = call.writesDepth ? code : codes[at];
        region.ids[at] = call.writesId ? p.id : region.ids[at];
      }
    }
  }
}
