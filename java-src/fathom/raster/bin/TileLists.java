package fathom.raster.bin;

import fathom.buffer.Tiling;
import java.util.Arrays;

/** One thread's list of ints for each tile. The memory is kept from round to round. */
final class TileLists {
  private static final int[] NONE = {};

  private int[][] lists = {};
  private int[] lengths = {};
  private int columns;
  private int total;

  void clear(Tiling tiling) {
    if (lists.length != tiling.tileCount()) {
      lists = new int[tiling.tileCount()][];
      Arrays.fill(lists, NONE);
      lengths = new int[lists.length];
    }
    Arrays.fill(lengths, 0);
    columns = tiling.columns();
    total = 0;
  }

  int tileOf(int x, int y) {
    return (y >> Tiling.SHIFT) * columns + (x >> Tiling.SHIFT);
  }

  /** Makes room for {@code count} more ints in a tile's list, and gives the place of the first. */
  int extend(int tile, int count) {
    int length = lengths[tile];
    if (length + count > lists[tile].length) {
      lists[tile] = Arrays.copyOf(lists[tile], Math.max(32 * count, 2 * length));
    }
    lengths[tile] = length + count;
    total += count;
    return length;
  }

  int[] list(int tile) {
    return lists[tile];
  }

  int length(int tile) {
    return lengths[tile];
  }

  /** The ints in all the lists. */
  int total() {
    return total;
  }
}
