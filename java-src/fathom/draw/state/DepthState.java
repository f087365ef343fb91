package fathom.draw.state;

import fathom.buffer.DepthRange;
import fathom.buffer.Encoding;

/**
 * One draw's depth test, depth range and polygon offset.
 *
 * @param heldToRange whether even a shader's depth is held to the range, as in WebGPU
 * @param encoding the draw's own, or null for the buffer's
 * @param earlierTests null if there are none
 */
public record DepthState(
    Compare compare,
    boolean write,
    DepthRange range,
    Offset offset,
    boolean heldToRange,
    Encoding encoding,
    EarlierTests earlierTests) {
  public static final DepthState DEFAULT = of(Compare.LESS);

  /**
   * A polygon offset.
   *
   * @param clamp the most that it may be, or if negative the least; 0 for no limit
   * @param inShader whether depth that a shader writes has it added, which a GPU does not do by itself
   */
  public record Offset(double factor, double units, double clamp, boolean inShader) {
    public static final Offset NONE = new Offset(0, 0, 0, false);
  }

  /** A plain test, which writes. */
  public static DepthState of(Compare compare) {
    return new DepthState(compare, true, DepthRange.FULL, Offset.NONE, false, null, null);
  }

  /** With the test disabled every fragment passes, and none writes depth, whatever the mask. */
  public DepthState disabled() {
    return new DepthState(Compare.ALWAYS, false, range, offset, heldToRange, encoding, earlierTests);
  }

  public DepthState withoutOffset() {
    return new DepthState(compare, write, range, Offset.NONE, heldToRange, encoding, earlierTests);
  }

  public DepthState withScissorOf(DepthState other) {
    return other.earlierTests == null ? this : new DepthState(compare, write, range, offset, heldToRange, encoding,
        new EarlierTests(other.earlierTests.scissor(), null, null, null));
  }

  public double offsetFactor() {
    return offset.factor;
  }

  public double offsetUnits() {
    return offset.units;
  }

  public boolean hasOffset() {
    return offset.factor != 0 || offset.units != 0;
  }

  /** The polygon offset, given window depth's slopes per pixel and the buffer's step. */
  public double offset(double slopeX, double slopeY, double step) {
    double sum = offset.factor * Math.max(Math.abs(slopeX), Math.abs(slopeY)) + offset.units * step;
    return offset.clamp > 0 ? Math.min(sum, offset.clamp) : offset.clamp < 0 ? Math.max(sum, offset.clamp) : sum;
  }
}
