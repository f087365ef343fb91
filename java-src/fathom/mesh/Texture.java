package fathom.mesh;

import fathom.InputException;

/** An immutable picture that repeats across the plane of texture coordinates. */
public final class Texture {
  private static final int MAX_SQUARES = 4096;

  private final int width;
  private final int height;
  private final int[] rgbTopRowFirst;

  /** Takes ownership of the pixels. */
  public Texture(int width, int height, int[] rgbTopRowFirst) {
    this.width = width;
    this.height = height;
    this.rgbTopRowFirst = rgbTopRowFirst;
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

  /** The nearest texel as 0xRRGGBB. The origin is the picture's bottom left corner. */
  public int sample(double u, double v) {
    int row = height - 1 - texel(v, height);
    return rgbTopRowFirst[row * width + texel(u, width)] & 0xFFFFFF;
  }

  private static int texel(double coordinate, int size) {
    // NaN casts to 0, and the fraction of a tiny negative number rounds up to 1.
    return Math.min((int) ((coordinate - Math.floor(coordinate)) * size), size - 1);
  }

  @Override
  public String toString() {
    return "Texture[" + width + " x " + height + "]";
  }
}
