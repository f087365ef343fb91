package fathom.raster.bin;

import fathom.buffer.Quantizer;
import fathom.buffer.Tiling;
import fathom.draw.DrawCall;
import fathom.raster.kernel.Primitive;
import fathom.raster.kernel.Tile;

/**
 * One thread's fragments of triangles that are only a few pixels large, by tile. Most of a scan's
 * are, and such a triangle costs less to finish on the spot than to bin and set up again.
 *
 * <p>They are drawn out of turn, so they serve only a pass with a {@link Precedence}.
 */
public final class MicroTriangles {
  /** The side of the largest box. */
  public static final int SIDE = 4;

  /** A fragment is its place in the tile, its code and its id. */
  private static final int INTS = 3;

  final TileLists lists = new TileLists();

  /** The pixels of a small primitive's box that it covers, a bit each, in rows of {@link #SIDE}. */
  public static int coverage(Primitive p) {
    int edge0 = Primitive.edgeAt(p.x0, p.y0, p.x1, p.y1, p.minX, p.minY);
    int edge1 = Primitive.edgeAt(p.x1, p.y1, p.x2, p.y2, p.minX, p.minY);
    int edge2 = Primitive.edgeAt(p.x2, p.y2, p.x0, p.y0, p.minX, p.minY);
    int perX0 = p.y0 - p.y1;
    int perX1 = p.y1 - p.y2;
    int perX2 = p.y2 - p.y0;
    int covered = 0;
    for (int shift = 0, last = (p.maxY - p.minY) * SIDE; shift - last <= 0; shift += SIDE) {
      int outside = (edge0 | edge1 | edge2) >>> 31;
      outside |= (edge0 + perX0 | edge1 + perX1 | edge2 + perX2) >>> 31 << 1;
      if (p.maxX - p.minX > 1) {
        outside |= (edge0 + 2 * perX0 | edge1 + 2 * perX1 | edge2 + 2 * perX2) >>> 31 << 2;
        outside |= (edge0 + 3 * perX0 | edge1 + 3 * perX1 | edge2 + 3 * perX2) >>> 31 << 3;
      }
      covered |= (~outside & ((2 << (p.maxX - p.minX)) - 1)) << shift;
      edge0 += p.x1 - p.x0;
      edge1 += p.x2 - p.x1;
      edge2 += p.x0 - p.x2;
    }
    return covered;
  }

  /** Adds the fragments of a primitive with this {@link #coverage}. */
  public void add(Primitive p, int covered, Quantizer quantizer) {
    for (int rest = covered; rest != 0; rest &= rest - 1) {
      int bit = Integer.numberOfTrailingZeros(rest);
      int x = p.minX + (bit & (SIDE - 1));
      int y = p.minY + (bit >> 2);
      int tile = lists.tileOf(x, y);
      int at = lists.extend(tile, INTS);
      int[] list = lists.list(tile);
      list[at] = Tiling.offset(x, y);
      list[at + 1] = p.code(quantizer, x, y);
      list[at + 2] = p.id;
    }
  }

  /** Depth-tests a tile's fragments. {@code call} is any of their pass, for all have the same test. */
  void fill(DrawCall call, Tile tile) {
    int[] list = lists.list(tile.index);
    for (int i = 0; i < lists.length(tile.index); i += INTS) {
      tile.test(call, list[i], list[i + 1], list[i + 2]);
    }
  }
}
