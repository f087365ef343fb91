package fathom.buffer;

import java.util.Arrays;

/**
 * The one definition of how eye depth and window depth correspond. {@code far} may be infinite.
 *
 * <p>Each curve is written so that no two nearly equal terms are subtracted, whatever far / near.
 * A reversed curve has its own form, because 1 - z would lose the very bits that reversing is for.
 */
public record DepthMapping(
    boolean perspective,
    double near,
    double far,
    boolean reversed,
    Encoding encoding,
    DepthRange range) {

  /** The window depth, not yet quantised, of a distance along the view axis. */
  public double windowDepth(double eyeDepth) {
    return range.low() + (range.high() - range.low()) * fraction(eyeDepth, !increasing());
  }

  /** The distance along the view axis that has this window depth. */
  public double eyeDepth(double windowDepth) {
    double span = range.far() - range.near();
    // Whole frames are read back through here, and a division is most of what a pixel costs.
    double fromLow = span == 1 ? windowDepth - range.near() : (windowDepth - range.near()) / span;
    double fromHigh = span == 1 ? range.far() - windowDepth : (range.far() - windowDepth) / span;
    double towardFar = reversed ? fromHigh : fromLow;
    double towardNear = reversed ? fromLow : fromHigh;
    if (encoding.isLog()) {
      return logStart() * StrictMath.exp(towardFar * logRatio()) - logShift();
    }
    // An offset or rounding can store a value past that of infinity.
    double share = towardNear + towardFar * near / far;
    return hyperbolic() ? near / (share <= 0 ? 0 : share) : near * towardNear + far * towardFar;
  }

  /** Turns stored window depths into {@link #eyeDepth}s. The usual curve has a loop that the JIT vectorizes. */
  public void eyeDepths(double[] depths) {
    if (!hyperbolic() || far < 0 || range.near() != 0 || range.far() != 1) {
      Arrays.setAll(depths, i -> eyeDepth(depths[i]));
      return;
    }
    double atZero = reversed ? 1 : 0;
    double slope = reversed ? -1 : 1;
    for (int i = 0; i < depths.length; i++) {
      depths[i] = near / (1 - atZero - slope * depths[i] + (atZero + slope * depths[i]) * near / far);
    }
  }

  /** Whether a greater window depth means farther away. */
  public boolean increasing() {
    return reversed == (range.near() > range.far());
  }

  /** How far a surface must move toward the eye to change its stored value by one step. */
  public double resolution(double eyeDepth, DepthFormat format) {
    return distanceOf(step(eyeDepth, format), eyeDepth);
  }

  /** The window depth between a surface's stored value and the next one toward the eye. */
  public double step(double eyeDepth, DepthFormat format) {
    float stored = (float) windowDepth(eyeDepth);
    return format.step(increasing() ? Math.nextDown(stored) : stored);
  }

  /** How far a surface must move toward the eye to change its window depth by this much. */
  public double distanceOf(double windowChange, double eyeDepth) {
    double change = windowChange / (range.high() - range.low());
    if (encoding.isLog()) {
      return -(eyeDepth + logShift()) * StrictMath.expm1(-change * logRatio());
    }
    return hyperbolic()
        ? eyeDepth / (1 + near * farOverSpan() / (eyeDepth * change))
        : change * (far - near);
  }

  /** What a log curve adds to eye depth before it takes the logarithm. */
  public double logShift() {
    return switch (encoding) {
      case LOG_FROM_EYE -> 1;
      case LOG_FROM_NEAR -> 1 - near;
      default -> 0;
    };
  }

  /** The share of the curve that lies between this depth and its near end, or its far one. */
  private double fraction(double eyeDepth, boolean fromFar) {
    if (encoding.isLog()) {
      double shifted = eyeDepth + logShift();
      return StrictMath.log(fromFar ? (far + logShift()) / shifted : shifted / logStart()) / logRatio();
    }
    if (!hyperbolic()) {
      return (fromFar ? far - eyeDepth : eyeDepth - near) / (far - near);
    }
    if (Double.isInfinite(eyeDepth)) {
      return fromFar ? -near / (far - near) + 0.0 : farOverSpan();
    }
    if (!fromFar) {
      return farOverSpan() * (eyeDepth - near) / eyeDepth;
    }
    return near / eyeDepth * (Double.isInfinite(far) ? 1 : (far - eyeDepth) / (far - near));
  }

  private boolean hyperbolic() {
    return perspective && encoding == Encoding.PROJECTIVE;
  }

  private double farOverSpan() {
    return Double.isInfinite(far) ? 1 : far / (far - near);
  }

  private double logRatio() {
    return StrictMath.log((far + logShift()) / logStart());
  }

  /** The shifted eye depth at the near end of a log curve. */
  private double logStart() {
    return encoding == Encoding.LOG ? near : 1;
  }
}
