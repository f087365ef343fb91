package fathom.mesh;

import fathom.InputException;

/** An immutable picture, and how it goes on across the plane of texture coordinates. */
public final class Texture {
  private static final int MAX_SQUARES = 4096;

  /** What lies outside 0 to 1 along one axis. */
  public enum Wrap { REPEAT, CLAMP, MIRROR }

  private final int width;
  private final int height;
  private final int[] topRowFirst;
  private final int minAlpha;
  private final Wrap wrapU;
  private final Wrap wrapV;

  /** An opaque texture that repeats. Takes ownership of the pixels. */
  public Texture(int width, int height, int[] rgbTopRowFirst) {
    this(width, height, rgbTopRowFirst, 255, Wrap.REPEAT, Wrap.REPEAT);
  }

  private Texture(int width, int height, int[] topRowFirst, int minAlpha, Wrap wrapU, Wrap wrapV) {
    this.width = width;
    this.height = height;
    this.topRowFirst = topRowFirst;
    this.minAlpha = minAlpha;
    this.wrapU = wrapU;
    this.wrapV = wrapV;
  }

  /** A texture of 0xAARRGGBB pixels that repeats. Takes ownership of the pixels. */
  public static Texture ofArgb(int width, int height, int[] argbTopRowFirst) {
    int least = 255;
    for (int pixel : argbTopRowFirst) {
      least = Math.min(least, pixel >>> 24);
    }
    return new Texture(width, height, argbTopRowFirst, least, Wrap.REPEAT, Wrap.REPEAT);
  }

  /** The same pixels with other wrap modes. */
  public Texture wrapped(Wrap alongU, Wrap alongV) {
    return alongU == wrapU && alongV == wrapV
        ? this
        : new Texture(width, height, topRowFirst, minAlpha, alongU, alongV);
  }

  /** The same pixels without their alpha. */
  public Texture opaque() {
    return hasAlpha() ? new Texture(width, height, topRowFirst, 255, wrapU, wrapV) : this;
  }

  /** A board with {@code squares} squares a side, and {@code rgbA} at the origin. */
  public static Texture checker(int squares, int rgbA, int rgbB) {
    if (squares < 1 || squares > MAX_SQUARES) {
      throw new InputException(
          "A checker has from 1 to " + MAX_SQUARES + " squares a side, not " + squares + ".");
    }
    int[] rgb = new int[squares * squares];
    for (int i = 0; i < rgb.length; i++) {
      int rowFromBottom = squares - 1 - i / squares;
      rgb[i] = (rowFromBottom + i % squares) % 2 == 0 ? rgbA : rgbB;
    }
    return new Texture(squares, squares, rgb);
  }

  public int width() {
    return width;
  }

  public int height() {
    return height;
  }

  public Wrap wrapU() {
    return wrapU;
  }

  public Wrap wrapV() {
    return wrapV;
  }

  /** Whether any texel is less than opaque. */
  public boolean hasAlpha() {
    return minAlpha < 255;
  }

  /** The least alpha of any texel, from 0 to 255. A mask whose cutoff is no higher discards nothing. */
  public int minAlpha() {
    return minAlpha;
  }

  /** The nearest texel as 0xRRGGBB. The origin is the picture's bottom left corner. */
  public int sample(double u, double v) {
    return argb(u, v) & 0xFFFFFF;
  }

  /** The nearest texel's alpha, from 0 to 255. */
  public int alpha(double u, double v) {
    return argb(u, v) >>> 24;
  }

  /** The nearest texel as 0xAARRGGBB. */
  public int argb(double u, double v) {
    return texel(index(wrapU, u, width), height - 1 - index(wrapV, v, height));
  }

  /** A texel as 0xAARRGGBB, with row 0 at the top. */
  public int texel(int column, int row) {
    int stored = topRowFirst[row * width + column];
    return hasAlpha() ? stored : stored | 0xFF000000;
  }

  private static int index(Wrap wrap, double coordinate, int size) {
    double within = switch (wrap) {
      case REPEAT -> coordinate - Math.floor(coordinate);
      case CLAMP -> Math.max(0, coordinate);
      case MIRROR -> Math.abs(coordinate - 2 * Math.rint(coordinate / 2));
    };
    // NaN casts to 0, and the fraction of a tiny negative number rounds up to 1.
    return Math.min((int) (within * size), size - 1);
  }

  @Override
  public String toString() {
    return "Texture[" + width + " x " + height + "]";
  }
}
