package fathom.check.exact;

import fathom.buffer.DepthFormat;
import fathom.buffer.DepthMapping;
import fathom.buffer.Encoding;

/** How much nearness one step of a depth buffer stands for. */
public final class Grain {
  private static final double PROBE = 1e-12;

  final DepthMapping mapping;
  private final DepthFormat format;

  /** Nearness per unit of window depth is rate * |nearness| ^ power, for every encoding. */
  final double rate;

  final int power;

  /** The most that one step can be, in window depth. */
  final double widestStep;

  Grain(DepthMapping mapping, DepthFormat format) {
    this.mapping = mapping;
    this.format = format;
    boolean linear = mapping.encoding() == Encoding.LINEAR;
    power = mapping.encoding() == Encoding.LOG ? 1 : linear && mapping.perspective() ? 2 : 0;
    double near = mapping.near();
    double nearness = Math.abs(nearness(near));
    double perEyeDepth = mapping.perspective() ? nearness * nearness : 1;
    // A depth range of no width has no finite rate, and infinity would turn sums into NaN.
    double distance = Math.min(1e100, mapping.distanceOf(PROBE, near));
    rate = distance / PROBE * perEyeDepth / StrictMath.pow(nearness, power);
    widestStep = format.step(Math.nextDown(1f));
  }

  double nearness(double eyeDepth) {
    return mapping.perspective() ? 1 / eyeDepth : -eyeDepth;
  }

  public double eyeDepth(double nearness) {
    return mapping.perspective() ? 1 / nearness : -nearness;
  }

  public double windowDepth(double nearness) {
    return mapping.windowDepth(eyeDepth(nearness));
  }

  public double rateAt(double nearness) {
    return power == 0 ? rate : rate * (power == 1 ? Math.abs(nearness) : nearness * nearness);
  }

  public double stepAt(double nearness) {
    return rateAt(nearness)
        * (format.floating() ? mapping.step(eyeDepth(nearness), format) : widestStep);
  }
}
