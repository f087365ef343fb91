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

  /** Whether a code is just the bits of the depth. */
  public boolean isNeutral() {
    return base == 0;
  }

  /** A window depth that has this code, or NaN if no float has. */
  public float depthOf(int code) {
    float depth = isNeutral() ? Float.intBitsToFloat(code) : code / scale;
    depth = code(depth) < code ? Math.nextUp(depth) : code(depth) > code ? Math.nextDown(depth) : depth;
    return code(depth) == code ? depth : Float.NaN;
  }

  /** The code of a window depth from 0 to 1. */
  public int code(float windowDepth) {
    float scaled = windowDepth * scale;
    return Math.max(Float.floatToRawIntBits(scaled + rounder), Float.floatToRawIntBits(scaled) + carry) - base;
  }
}
