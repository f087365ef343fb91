package fathom.mesh;

/** The sRGB transfer function, between linear light and the values that a display is given. */
public final class Srgb {
  private Srgb() {}

  /** The value from 0 to 1 that shows {@code linear}. */
  public static float encode(double linear) {
    return Material.channel(linear <= 0.0031308 ? 12.92 * linear : 1.055 * StrictMath.pow(linear, 1 / 2.4) - 0.055);
  }

  /** The linear light that {@code displayed} shows. */
  public static double decode(double displayed) {
    return displayed <= 0.04045 ? displayed / 12.92 : StrictMath.pow((displayed + 0.055) / 1.055, 2.4);
  }
}
