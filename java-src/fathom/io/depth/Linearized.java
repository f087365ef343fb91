package fathom.io.depth;

import fathom.buffer.DepthFormat;
import fathom.buffer.DepthMapping;

/**
 * Internal. A depth dump as distances. Both grids have 0 where the dump shows no surface.
 *
 * @param strays how many pixels were neither empty nor a depth that the mapping can give
 */
public record Linearized(Grid eyeDepths, Grid resolutions, int strays) {
  /** {@code fullScale} is the value in {@code dump} that stands for window depth 1. */
  public static Linearized of(
      Grid dump, double fullScale, double clearDepth, DepthMapping mapping, DepthFormat format) {
    Grid eyeDepths = dump.blank();
    Grid resolutions = dump.blank();
    int clearCode = format.code(clearDepth);
    // Rounding may store a surface on a plane just outside the depth range.
    double low = mapping.range().low() - format.step(mapping.range().low());
    double high = mapping.range().high() + format.step(mapping.range().high());
    int strays = 0;
    for (int i = 0; i < dump.values.length; i++) {
      double windowDepth = dump.values[i] / fullScale;
      double eyeDepth = mapping.eyeDepth(windowDepth);
      if (!Double.isNaN(windowDepth) && format.code(windowDepth) == clearCode) {
        continue;
      }
      if (windowDepth >= low && windowDepth <= high && Double.isFinite(eyeDepth)) {
        eyeDepths.values[i] = eyeDepth;
        resolutions.values[i] = mapping.resolution(eyeDepth, format);
      } else {
        strays++;
      }
    }
    return new Linearized(eyeDepths, resolutions, strays);
  }
}
