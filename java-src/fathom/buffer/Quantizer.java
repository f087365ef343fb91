package fathom.buffer;

/**
 * {@link DepthFormat#codeInFloat32} without a conversion to int, which JDK 17 cannot vectorise.
 *
 * <p>Let v be depth times the scale. Below 2^23, the low bits of v + 2^23 are v rounded. From 2^23
 * on, v is whole and its own low bits hold it. Outside its range each form comes out too small, so
 * the code is the greater of the two. For float32 every constant is neutral.
 */
public record Quantizer(float scale, float rounder, int carry, int base) {
  private static final Quantizer[] FIXED = new Quantizer[33];
  private static final Quantizer FLOATING = new Quantizer(1, 0, 0, 0);

  static {
    for (int bits = 1; bits < FIXED.length; bits++) {
      float scale = (float) DepthFormat.unorm(bits).scale();
      FIXED[bits] = new Quantizer(scale, 0x1p23f, 1 << 23, Float.floatToRawIntBits(0x1p23f));
    }
  }

  public static Quantizer of(DepthFormat format) {
    return format.floating() ? FLOATING : FIXED[format.bits()];
  }

  /** The code of a window depth from 0 to 1. */
  public int code(float windowDepth) {
    return biased(windowDepth) - base;
  }

  /** The code of any float, held to a range. */
  public int code(float windowDepth, int minCode, int maxCode) {
    return Math.min(Math.max(biased(windowDepth), minCode + base), maxCode + base) - base;
  }

  private int biased(float windowDepth) {
    float scaled = windowDepth * scale;
    return Math.max(Float.floatToRawIntBits(scaled + rounder), Float.floatToRawIntBits(scaled) + carry);
  }
}
