package fathom.raster.kernel;

import fathom.buffer.Quantizer;
import fathom.draw.state.Compare;

/** What a {@link Kernel} does with the fragments of a triangle, laid out flat. */
public final class DepthTest {
  public int[] codes;

  /** The place that the frame's pixel (0, 0) would have in the arrays. */
  public int origin;

  /** Where a fragment that passes leaves its id, or null. */
  public int[] ids;

  /** As long as the codes, for a kernel that must store what is not to be written. */
  public int[] unused;

  public float scale;
  public float rounder;
  public int carry;
  public int base;
  public int bias;
  public int limit;
  public int turnAbout;
  public boolean writesDepth;

  /** Whether a fragment that passes adds its id to the stored one. */
  public boolean sums;

  /** 1 or -1 if all that happens is that the least or the greatest depth is kept, as its bits, and otherwise 0. */
  public int keeps;

  /** With {@code outOfTurn}, a fragment may come after one with a greater id, and ends as if it had come before. */
  public void load(Region region, int[] storedIds, Compare compare, boolean write, boolean outOfTurn) {
    Quantizer quantizer = region.quantizer;
    codes = region.codes;
    ids = storedIds;
    origin = region.at(0, 0);
    scale = quantizer.scale();
    rounder = quantizer.rounder();
    carry = quantizer.carry();
    base = quantizer.base();
    bias = compare.bias;
    limit = compare.limit;
    turnAbout = outOfTurn ? compare.turnAbout : 0;
    writesDepth = write;
    sums = false;
    keeps = write && ids == null && quantizer.isNeutral() ? compare.direction() : 0;
    if (unused == null && keeps == 0 && (ids == null || !write)) {
      unused = new int[Region.LENGTH];
    }
  }

  /** The code of a window depth from 0 to 1: see {@link Quantizer}. */
  public int code(float windowDepth) {
    float scaled = windowDepth * scale;
    return Math.max(Float.floatToRawIntBits(scaled + rounder), Float.floatToRawIntBits(scaled) + carry) - base;
  }

  /** Tests one fragment, and writes what it should if it passes. */
  public boolean apply(int at, int code, int id) {
    int outOfTurn = ids == null ? 0 : (id - ids[at]) >> 31 & turnAbout;
    boolean passes = code - codes[at] + outOfTurn + bias < limit;
    if (passes && writesDepth) {
      codes[at] = code;
    }
    if (passes && ids != null) {
      ids[at] = sums ? ids[at] + id : id;
    }
    return passes;
  }
}
