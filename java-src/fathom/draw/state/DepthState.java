package fathom.draw.state;

import fathom.buffer.DepthRange;

/** One draw's depth test, depth range and polygon offset. */
public record DepthState(
    Compare compare, boolean write, DepthRange range, double offsetFactor, double offsetUnits) {

  public static final DepthState DEFAULT =
      new DepthState(Compare.LESS, true, DepthRange.FULL, 0, 0);

  /** With the test disabled every fragment passes, and none writes depth, whatever the mask. */
  public DepthState disabled() {
    return new DepthState(Compare.ALWAYS, false, range, offsetFactor, offsetUnits);
  }

  public boolean hasOffset() {
    return offsetFactor != 0 || offsetUnits != 0;
  }

  /** The polygon offset, given window depth's slopes per pixel and the buffer's step. */
  public double offset(double slopeX, double slopeY, double step) {
    return offsetFactor * Math.max(Math.abs(slopeX), Math.abs(slopeY)) + offsetUnits * step;
  }
}
