package fathom.io.depth;

import fathom.buffer.DepthFormat;
import java.util.Locale;

/** How the bits of one pixel hold its depth. A colour is a little-endian word, so red is its low byte. */
public enum Layout {
  FLOAT64(8),
  FLOAT32(4),
  FLOAT16(2),
  UNORM16(2),
  /** The buffer's own codes, in 32 bits. */
  CODES(4),
  D24S8(4),
  S8D24(4),
  RGB24(3),
  BGR24(3),
  /** packDepthToRGBA since r167: red is the high byte, and alpha holds what is left of the last step. */
  THREE_JS_RGBA(4),
  /** packDepthToRGBA up to r166: alpha is the high byte. */
  THREE_JS_R166_RGBA(4);

  private static final int LOW_24 = 0xFFFFFF;

  final int bytes;

  Layout(int bytes) {
    this.bytes = bytes;
  }

  /** Returns the number that a word stands for. A float64 is held as itself. */
  double value(double word) {
    int bits = (int) (long) word;
    return switch (this) {
      case FLOAT64, UNORM16, CODES, THREE_JS_R166_RGBA -> word;
      case FLOAT32 -> Float.intBitsToFloat(bits);
      case FLOAT16 -> half(bits);
      case D24S8, RGB24 -> bits & LOW_24;
      case S8D24 -> bits >>> 8;
      case BGR24 -> Integer.reverseBytes(bits) >>> 8;
      case THREE_JS_RGBA -> (Integer.reverseBytes(bits) >>> 8) + (bits >>> 24) / 255.0;
    };
  }

  /** Returns the value that stands for window depth 1. */
  public double fullScale(DepthFormat format) {
    return switch (this) {
      case FLOAT64, FLOAT32, FLOAT16 -> 1;
      case UNORM16 -> 0xFFFF;
      case CODES -> format.scale();
      case D24S8, S8D24, RGB24, BGR24 -> LOW_24;
      case THREE_JS_RGBA -> 0x1p24;
      case THREE_JS_R166_RGBA -> 0x1p32;
    };
  }

  /** Returns the distance from a value to the next one up. */
  double step(double value) {
    return switch (this) {
      case FLOAT64 -> Math.ulp(value);
      case FLOAT32 -> Math.ulp((float) value);
      case FLOAT16 -> Math.scalb(1.0, Math.max(-14, Math.getExponent(value)) - 10);
      case THREE_JS_RGBA -> 1 / 255.0;
      default -> 1;
    };
  }

  /** Returns the layout that has the same parts in the opposite order, or null. */
  public Layout opposite() {
    return switch (this) {
      case D24S8 -> S8D24;
      case S8D24 -> D24S8;
      case RGB24 -> BGR24;
      case BGR24 -> RGB24;
      case THREE_JS_RGBA -> THREE_JS_R166_RGBA;
      case THREE_JS_R166_RGBA -> THREE_JS_RGBA;
      default -> null;
    };
  }

  /** Returns the bits that seldom change between neighbours: the stencil, and the high end of the depth. */
  int steadyBits() {
    return switch (this) {
      case D24S8, THREE_JS_R166_RGBA -> 0xFFFF0000;
      case S8D24 -> 0xFF0000FF;
      case RGB24 -> 0xFF0000;
      case BGR24 -> 0xFF;
      case THREE_JS_RGBA -> 0xFFFF;
      default -> 0;
    };
  }

  public boolean isFloat() {
    return this == FLOAT64 || this == FLOAT32 || this == FLOAT16;
  }

  /** Returns the name as users write it, without the colon. */
  public String key() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  private static double half(int bits) {
    int exponent = (bits >> 10) & 0x1F;
    int fraction = bits & 0x3FF;
    double size = exponent == 0x1F ? Double.NaN
        : Math.scalb((double) (exponent == 0 ? fraction : fraction + 0x400), Math.max(1, exponent) - 25);
    return (bits & 0x8000) == 0 ? size : -size;
  }
}
