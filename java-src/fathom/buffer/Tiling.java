package fathom.buffer;

/**
 * Where a pixel lives in a buffer. The origin is bottom left.
 *
 * <p>A buffer is a row-major grid of 64 by 64 tiles, padded to whole tiles, and a tile is a row of
 * strips eight pixels wide. So a vector fills a row of a strip, and a walk up a column stays in few
 * cache lines.
 */
public record Tiling(int width, int height) {
  public static final int SHIFT = 6;
  public static final int SIDE = 1 << SHIFT;
  public static final int AREA = SIDE * SIDE;
  public static final int STRIP = 8;

  public int columns() {
    return (width + SIDE - 1) >> SHIFT;
  }

  public int tileCount() {
    return columns() * ((height + SIDE - 1) >> SHIFT);
  }

  /** The number of values in a buffer, padding included. */
  public int length() {
    return tileCount() * AREA;
  }

  public int index(int x, int y) {
    return ((y >> SHIFT) * columns() + (x >> SHIFT)) * AREA + offset(x, y);
  }

  /** A pixel's place within its tile. */
  public static int offset(int x, int y) {
    return (x & (SIDE - STRIP)) * SIDE + (y & (SIDE - 1)) * STRIP + (x & (STRIP - 1));
  }
}
