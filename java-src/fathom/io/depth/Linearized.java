package fathom.io.depth;

import fathom.buffer.DepthFormat;
import fathom.buffer.DepthMapping;

/**
 * Internal. A depth dump as distances. Both grids have 0 where the dump shows no surface.
 *
 * @param strays how many pixels were neither empty nor a depth that the mapping can give
 * @param coarse at how many pixels the dump's own steps are more than twice the buffer's
 */
public record Linearized(Grid eyeDepths, Grid resolutions, int strays, int coarse) {
  /** The mapping of the ray through a point from -1 to 1 across the dump. A tilted near plane gives each its own. */
  public interface Mappings {
    DepthMapping at(double ndcX, double ndcY);
  }

  /** {@code fullScale} is the one of the {@code values} that stands for window depth 1. */
  public static Linearized of(
      Grid values, Layout layout, double fullScale, double clearDepth, Mappings mappings, DepthFormat format) {
    Grid eyeDepths = values.blank();
    Grid resolutions = values.blank();
    int clearCode = format.code(clearDepth);
    int strays = 0;
    int coarse = 0;
    for (int i = 0; i < values.values.length; i++) {
      double windowDepth = values.values[i] / fullScale;
      if (!Double.isNaN(windowDepth) && format.code(windowDepth) == clearCode) {
        continue;
      }
      DepthMapping mapping =
          mappings.at(
              (2.0 * (i % values.width) + 1) / values.width - 1,
              1 - (2.0 * Math.floorDiv(i, values.width) + 1) / values.height);
      double eyeDepth = mapping.eyeDepth(windowDepth);
      double ownStep = layout.step(values.values[i]) / fullScale;
      double step = Math.max(ownStep, format.step(windowDepth));
      // Rounding may store a surface on a plane just outside the depth range.
      boolean inRange = windowDepth >= mapping.range().low() - step && windowDepth <= mapping.range().high() + step;
      if (!inRange || !Double.isFinite(eyeDepth)) {
        strays++;
        continue;
      }
      eyeDepths.values[i] = eyeDepth;
      resolutions.values[i] = mapping.resolution(eyeDepth, format);
      if (ownStep > 1.001 * format.step(windowDepth)) {
        resolutions.values[i] = spanOfDistances(mapping, windowDepth, ownStep);
        coarse += ownStep > 2.001 * format.step(windowDepth) ? 1 : 0;
      }
    }
    return new Linearized(eyeDepths, resolutions, strays, coarse);
  }

  /** Returns the length of all the distances that round to one value of the dump. It bounds the error. */
  private static double spanOfDistances(DepthMapping mapping, double windowDepth, double step) {
    return Math.abs(mapping.eyeDepth(windowDepth + step / 2) - mapping.eyeDepth(windowDepth - step / 2));
  }
}
