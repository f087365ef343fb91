package fathom.check.exact;

import fathom.buffer.DepthFormat;
import fathom.buffer.DepthMapping;
import fathom.buffer.Encoding;

/** How much inverse depth one step of a depth buffer stands for. */
public final class DepthStep {
  private static final double PROBE = 1e-12;

  final DepthMapping mapping;
  private final DepthFormat format;

  /** Inverse depth per unit of window depth is rate * |inverse depth| ^ power, for every encoding. */
  final double rate;

  final int power;

  /** The most that one step can be, in window depth. */
  final double widestStep;

  DepthStep(DepthMapping mapping, DepthFormat format) {
    this.mapping = mapping;
    this.format = format;
    boolean linear = mapping.encoding() == Encoding.LINEAR;
    power = mapping.encoding() == Encoding.LOG ? 1 : linear && mapping.perspective() ? 2 : 0;
    double near = mapping.near();
    double inverseDepth = Math.abs(inverseDepth(near));
    double perEyeDepth = mapping.perspective() ? inverseDepth * inverseDepth : 1;
    // A depth range of no width has no finite rate, and infinity would turn sums into NaN.
    double distance = Math.min(1e100, mapping.distanceOf(PROBE, near));
    rate = distance / PROBE * perEyeDepth / StrictMath.pow(inverseDepth, power);
    widestStep = format.step(Math.nextDown(1f));
  }

  double inverseDepth(double eyeDepth) {
    return mapping.perspective() ? 1 / eyeDepth : -eyeDepth;
  }

  public double eyeDepth(double inverseDepth) {
    return mapping.perspective() ? 1 / inverseDepth : -inverseDepth;
  }

  public double windowDepth(double inverseDepth) {
    return mapping.windowDepth(eyeDepth(inverseDepth));
  }

  public double rateAt(double inverseDepth) {
    return power == 0 ? rate : rate * (power == 1 ? Math.abs(inverseDepth) : inverseDepth * inverseDepth);
  }

  public double stepAt(double inverseDepth) {
    return rateAt(inverseDepth)
        * (format.floating() ? mapping.step(eyeDepth(inverseDepth), format) : widestStep);
  }
}
