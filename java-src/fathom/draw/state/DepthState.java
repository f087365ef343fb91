package fathom.draw.state;

import fathom.buffer.DepthRange;

/**
 * One draw's depth test, depth range and polygon offset.
 *
 * @param offsetInShader whether depth that a shader writes has the offset added, which a GPU does not do by itself
 */
public record DepthState(
    Compare compare, boolean write, DepthRange range, double offsetFactor, double offsetUnits, boolean offsetInShader) {

  public static final DepthState DEFAULT = new DepthState(Compare.LESS, true, DepthRange.FULL, 0, 0);

  public DepthState(Compare compare, boolean write, DepthRange range, double offsetFactor, double offsetUnits) {
    this(compare, write, range, offsetFactor, offsetUnits, false);
  }

  /** With the test disabled every fragment passes, and none writes depth, whatever the mask. */
  public DepthState disabled() {
    return new DepthState(Compare.ALWAYS, false, range, offsetFactor, offsetUnits, offsetInShader);
  }

  public DepthState withoutOffset() {
    return new DepthState(compare, write, range, 0, 0, offsetInShader);
  }

  public boolean hasOffset() {
    return offsetFactor != 0 || offsetUnits != 0;
  }

  /** The polygon offset, given window depth's slopes per pixel and the buffer's step. */
  public double offset(double slopeX, double slopeY, double step) {
    return offsetFactor * Math.max(Math.abs(slopeX), Math.abs(slopeY)) + offsetUnits * step;
  }
}
