package fathom.raster.kernel;

import static fathom.raster.kernel.Primitive.HALF_PIXEL;
import static fathom.raster.kernel.Primitive.SUBPIXEL_BITS;

import fathom.draw.state.Viewport;

/** Snaps window coordinates to the subpixel grid, and finds the pixel centres between them. */
public final class Subpixels {
  private Subpixels() {}

  public static int snap(double window, int bits) {
    int limit = Viewport.LIMIT << bits;
    return Math.max(-limit, Math.min(limit, (int) Math.rint(window * (1 << bits)))) << (SUBPIXEL_BITS - bits);
  }

  /** The same for a float within {@link Kernel#SAFE_RANGE}. */
  public static int snap(float window, int bits) {
    int steps =
        Float.floatToRawIntBits(window * (1 << bits) + Kernel.ROUNDER) - Float.floatToRawIntBits(Kernel.ROUNDER);
    return steps << (SUBPIXEL_BITS - bits);
  }

  public static int firstCentre(int subpixel) {
    return (subpixel + HALF_PIXEL - 1) >> SUBPIXEL_BITS;
  }

  /** A centre exactly on a triangle's far side is never its own, by the fill rule. */
  public static int lastCentre(int subpixel) {
    return (subpixel - HALF_PIXEL - 1) >> SUBPIXEL_BITS;
  }
}
