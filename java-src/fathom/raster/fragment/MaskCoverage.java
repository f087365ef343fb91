package fathom.raster.fragment;

import fathom.draw.Draw;
import fathom.draw.DrawCall;
import fathom.draw.state.Alpha;
import fathom.raster.kernel.Primitive;

/** What an alpha mask leaves of a triangle. Only a mixed one needs its alpha worked out at each pixel. */
enum MaskCoverage {
  OPAQUE,
  CUT,
  MIXED;

  /** Keeps the rounding of interpolation on the safe side of the cutoff. */
  private static final double SLACK = 1e-9;

  static MaskCoverage of(DrawCall call, Primitive p) {
    Draw draw = call.draw;
    Alpha alpha = draw.alpha();
    int element = call.element(p.id);
    double least = alpha.opacity();
    double greatest = least;
    float[] alphas = alpha.vertexAlphas() ? draw.mesh().alphas() : null;
    if (alphas != null) {
      float a = alphas[draw.vertex(element, 0)];
      float b = alphas[draw.vertex(element, 1)];
      float c = alphas[draw.vertex(element, 2)];
      least *= Math.min(a, Math.min(b, c)) - SLACK;
      greatest *= Math.max(a, Math.max(b, c)) + SLACK;
    }
    if (alpha.texture() != null && draw.mesh().uvs() != null && !draw.isLine(element)) {
      int pixels = (p.maxX - p.minX + 1) * (p.maxY - p.minY + 1);
      int range = AlphaGrid.of(alpha.texture()).range(draw.mesh().uvs(), element, pixels);
      least *= (range >> Byte.SIZE) / 255.0;
      greatest *= (range & 255) / 255.0;
    }
    return least >= alpha.cutoff() ? OPAQUE : greatest < alpha.cutoff() ? CUT : MIXED;
  }
}
