package fathom.raster.kernel;

import fathom.buffer.Tiling;

/**
 * A set of a tile's 8 by 8 blocks of 8 by 8 pixels, as the bits of a long. Each byte is a column of
 * blocks, from the left, and its low bit is the bottom one.
 */
public final class Blocks {
  public static final long ALL = -1L;

  public static final int SHIFT = 3;
  public static final int SIDE = 1 << SHIFT;

  private static final long BOTTOM_ROW = 0x0101010101010101L;

  private Blocks() {}

  /** The byte of {@code blocks} that holds the pixel column {@code x}. */
  public static int column(long blocks, int x) {
    return (int) (blocks >>> (x & (Tiling.SIDE - SIDE))) & 0xff;
  }

  /** The lowest pixel row of a column's blocks, within the tile. It is past the tile for none. */
  public static int bottom(int column) {
    return Integer.numberOfTrailingZeros(column) << SHIFT;
  }

  /** The highest pixel row of a column's blocks, within the tile. It is -1 for none. */
  public static int top(int column) {
    return ((Integer.SIZE - Integer.numberOfLeadingZeros(column)) << SHIFT) - 1;
  }

  /** The blocks that meet a rectangle of the tile's pixels. The bounds are inclusive. */
  public static long within(int left, int bottom, int right, int top) {
    long rows = (2L << (top >> SHIFT)) - (1L << (bottom >> SHIFT));
    long columns = (BOTTOM_ROW << (left & -SIDE)) & (BOTTOM_ROW >>> (Tiling.SIDE - SIDE - (right & -SIDE)));
    return rows * columns;
  }

  /** The blocks that meet a primitive's box. */
  public static long boxOf(Primitive p, Tile tile) {
    return within(
        Math.max(p.minX - tile.x, 0),
        Math.max(p.minY - tile.y, 0),
        Math.min(p.maxX - tile.x, Tiling.SIDE - 1),
        Math.min(p.maxY - tile.y, Tiling.SIDE - 1));
  }

  /** Those of {@code blocks} that no edge of a primitive has wholly on its outer side. */
  public static long touchedBy(Primitive p, Tile tile, long blocks) {
    int perX0 = p.y0 - p.y1;
    int perX1 = p.y1 - p.y2;
    int perX2 = p.y2 - p.y0;
    int perY0 = p.x1 - p.x0;
    int perY1 = p.x2 - p.x1;
    int perY2 = p.x0 - p.x2;
    int edge0 = Primitive.edgeAt(p.x0, p.y0, p.x1, p.y1, tile.x, tile.y) + Primitive.riseOver(SIDE, perX0, perY0);
    int edge1 = Primitive.edgeAt(p.x1, p.y1, p.x2, p.y2, tile.x, tile.y) + Primitive.riseOver(SIDE, perX1, perY1);
    int edge2 = Primitive.edgeAt(p.x2, p.y2, p.x0, p.y0, tile.x, tile.y) + Primitive.riseOver(SIDE, perX2, perY2);
    long outside = 0;
    for (long rest = blocks; rest != 0; rest &= rest - 1) {
      int block = Long.numberOfTrailingZeros(rest);
      int x = block & -SIDE;
      int y = (block & (SIDE - 1)) << SHIFT;
      int signs = (edge0 + perX0 * x + perY0 * y) | (edge1 + perX1 * x + perY1 * y) | (edge2 + perX2 * x + perY2 * y);
      outside |= (long) (signs >>> 31) << block;
    }
    return blocks & ~outside;
  }
}
