package fathom.check.pair;

import fathom.check.exact.ExactTriangle;
import fathom.draw.DrawCall;

/** The gap under which the order of two triangles is left to chance. All values are in inverse depth. */
public final class Margin {
  private Margin() {}

  /**
   * One step of the buffer, and what float32 and snapping may do to each triangle. Those two are independent, and
   * neither comes near its bound often, so they are added as squares.
   */
  public static double of(ExactTriangle a, ExactTriangle b, double inverseDepth, int x, int y) {
    double rounding = rounding(a, b, inverseDepth);
    double snapping = snapping(a, b, inverseDepth, x, y);
    return a.checked.depthStep.stepAt(inverseDepth) + Math.sqrt(rounding * rounding + snapping * snapping);
  }

  /** The part that does not shrink with the pixels. */
  static double withoutSnapping(ExactTriangle a, ExactTriangle b, double inverseDepth) {
    return a.checked.depthStep.stepAt(inverseDepth) + rounding(a, b, inverseDepth);
  }

  private static double rounding(ExactTriangle a, ExactTriangle b, double inverseDepth) {
    return a.roundingError(inverseDepth) + scale(a, b, inverseDepth) * b.roundingError(inverseDepth);
  }

  private static double snapping(ExactTriangle a, ExactTriangle b, double inverseDepth, int x, int y) {
    return a.snapping.at(x, y) + scale(a, b, inverseDepth) * b.snapping.at(x, y);
  }

  /** What a change to the inverse depth of {@code b} is worth to {@code a}, whose depth range may be another. */
  private static double scale(ExactTriangle a, ExactTriangle b, double inverseDepth) {
    return a.checked.depthStep == b.checked.depthStep
        ? 1
        : a.checked.depthStep.rateAt(inverseDepth) / b.checked.depthStep.rateAt(inverseDepth);
  }

  /** Names the term that makes up most of the margin, where it has a name. */
  static Detail detail(ExactTriangle a, ExactTriangle b, double inverseDepth, int x, int y) {
    double step = a.checked.depthStep.stepAt(inverseDepth);
    double rounding = rounding(a, b, inverseDepth);
    if (snapping(a, b, inverseDepth, x, y) > step + rounding) {
      return Detail.SNAPPING;
    }
    return (a.farFromOrigin || b.farFromOrigin) && rounding > step ? Detail.FAR_FROM_ORIGIN : Detail.NONE;
  }

  /** Whether offsets or depth ranges treat two calls differently. */
  static boolean isBiased(DrawCall a, DrawCall b) {
    return a.depth.offsetFactor() != b.depth.offsetFactor()
        || a.depth.offsetUnits() != b.depth.offsetUnits()
        || !a.mapping.equals(b.mapping);
  }

  /** How far offsets and depth ranges put {@code a} ahead of {@code b}, where an offset unit is {@code steps} steps. */
  static double bias(ExactTriangle a, ExactTriangle b, double inverseDepth, int steps, int x, int y) {
    double bias = a.offset(inverseDepth, steps) - scale(a, b, inverseDepth) * b.offset(inverseDepth, steps);
    if (a.checked.depthStep == b.checked.depthStep) {
      return bias;
    }
    double behind =
        b.checked.depthStep.windowDepth(inverseDepth, x, y) - a.checked.depthStep.windowDepth(inverseDepth, x, y);
    return bias + a.checked.away() * behind * a.checked.depthStep.rateAt(inverseDepth);
  }

  /** The least of that on any GPU. Direct3D's unit is one step, and Mesa's and NVIDIA's is two. */
  static double leastBias(ExactTriangle a, ExactTriangle b, double inverseDepth, int x, int y) {
    return Math.min(bias(a, b, inverseDepth, 1, x, y), bias(a, b, inverseDepth, 2, x, y));
  }
}
