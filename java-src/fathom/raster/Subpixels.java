package fathom.raster;

import static fathom.raster.Primitive.HALF_PIXEL;
import static fathom.raster.Primitive.SUBPIXELS;
import static fathom.raster.Primitive.SUBPIXEL_BITS;

/** Snaps window coordinates to the subpixel grid, and finds the pixel centres between them. */
final class Subpixels {
  private Subpixels() {}

  static int snap(double window) {
    int limit = Viewport.LIMIT * SUBPIXELS;
    return Math.max(-limit, Math.min(limit, (int) Math.rint(window * SUBPIXELS)));
  }

  /** The same for a float within {@link Kernel#SAFE_RANGE}. */
  static int snap(float window) {
    return Float.floatToRawIntBits(window * SUBPIXELS + Kernel.ROUNDER) - Float.floatToRawIntBits(Kernel.ROUNDER);
  }

  static int firstCentre(int subpixel) {
    return (subpixel + HALF_PIXEL - 1) >> SUBPIXEL_BITS;
  }

  /** A centre exactly on a triangle's far side is never its own, by the fill rule. */
  static int lastCentre(int subpixel) {
    return (subpixel - HALF_PIXEL - 1) >> SUBPIXEL_BITS;
  }
}
