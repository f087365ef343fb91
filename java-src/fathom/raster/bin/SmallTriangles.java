package fathom.raster.bin;

import static java.lang.Float.floatToRawIntBits;
import static java.lang.Float.intBitsToFloat;

import fathom.buffer.Tiling;
import fathom.draw.DrawCall;
import fathom.raster.kernel.Blocks;
import fathom.raster.kernel.Kernel;
import fathom.raster.kernel.Primitive;
import fathom.raster.kernel.Tile;

/**
 * One thread's small primitives, packed side by side in their tile's list. Another core reads that
 * much faster than it follows references, and for a small triangle the trip is a third of the cost.
 *
 * <p>They are drawn out of turn, so they serve only a pass with a {@link Precedence}.
 */
public final class SmallTriangles {
  /** The side of the largest box. */
  public static final int SIDE = 16;

  private static final int INTS = 16;

  final TileLists lists = new TileLists();

  public void add(Primitive p) {
    for (int y = p.minY & -Tiling.SIDE; y - p.maxY <= 0; y += Tiling.SIDE) {
      for (int x = p.minX & -Tiling.SIDE; x - p.maxX <= 0; x += Tiling.SIDE) {
        int tile = lists.tileOf(x, y);
        int at = lists.extend(tile, INTS);
        pack(p, lists.list(tile), at);
      }
    }
  }

  /** Fills a tile's small triangles. {@code call} is any of their pass, for all have the same test. */
  void fill(DrawCall call, Kernel kernel, Tile tile) {
    int[] list = lists.list(tile.index);
    for (int at = 0; at < lists.length(tile.index); at += INTS) {
      unpack(list, at, tile.small);
      kernel.fill(tile.small, call, tile, Blocks.ALL);
    }
  }

  private static void pack(Primitive p, int[] list, int at) {
    list[at] = p.x0;
    list[at + 1] = p.y0;
    list[at + 2] = p.x1;
    list[at + 3] = p.y1;
    list[at + 4] = p.x2;
    list[at + 5] = p.y2;
    list[at + 6] = p.minX << Short.SIZE | p.maxX;
    list[at + 7] = p.minY << Short.SIZE | p.maxY;
    list[at + 8] = floatToRawIntBits((float) p.anchorX);
    list[at + 9] = floatToRawIntBits((float) p.anchorY);
    list[at + 10] = floatToRawIntBits((float) p.anchorValue);
    list[at + 11] = floatToRawIntBits((float) p.slopeX);
    list[at + 12] = floatToRawIntBits((float) p.slopeY);
    list[at + 13] = p.minCode;
    list[at + 14] = p.maxCode;
    list[at + 15] = p.id;
  }

  private static void unpack(int[] list, int at, Primitive p) {
    p.x0 = list[at];
    p.y0 = list[at + 1];
    p.x1 = list[at + 2];
    p.y1 = list[at + 3];
    p.x2 = list[at + 4];
    p.y2 = list[at + 5];
    p.minX = (short) (list[at + 6] >> Short.SIZE);
    p.maxX = (short) list[at + 6];
    p.minY = (short) (list[at + 7] >> Short.SIZE);
    p.maxY = (short) list[at + 7];
    p.anchorX = intBitsToFloat(list[at + 8]);
    p.anchorY = intBitsToFloat(list[at + 9]);
    p.anchorValue = intBitsToFloat(list[at + 10]);
    p.slopeX = intBitsToFloat(list[at + 11]);
    p.slopeY = intBitsToFloat(list[at + 12]);
    p.minCode = list[at + 13];
    p.maxCode = list[at + 14];
    p.id = list[at + 15];
  }
}
