package fathom.raster.fragment;

import fathom.buffer.Tiling;
import fathom.draw.DrawList;
import fathom.draw.Precedence;
import fathom.raster.bin.TileQueue;
import fathom.raster.kernel.Blocks;
import fathom.raster.kernel.Kernel;
import fathom.raster.kernel.Primitive;
import fathom.raster.kernel.Tile;
import java.util.Arrays;

/**
 * Hidden-surface removal for a tile with many layers. Its primitives are drawn in the order of the
 * pass's {@link Precedence}, which mostly means nearest first, and a block is closed once every
 * pixel in it outranks all that is still to come. That changes no bit of the frame.
 */
final class HiddenSurfaceRemoval {
  /** Sorting pays where boxes cover the tile this many times over, and are this large on average. */
  private static final int LEAST_LAYERS = 3;

  private static final int LEAST_MEAN_AREA = 48;

  private static final int DIGIT_BITS = 7;
  private static final int DIGITS = 1 << DIGIT_BITS;

  private static final ThreadLocal<HiddenSurfaceRemoval> SCRATCH = ThreadLocal.withInitial(HiddenSurfaceRemoval::new);

  private Primitive[] primitives = new Primitive[DIGITS];
  private int[] ranks = new int[DIGITS];
  private int[] order = new int[DIGITS];
  private int[] halfSorted = new int[DIGITS];
  private final int[] starts = new int[2 * DIGITS];
  private int count;
  private int least;
  private int droppedBits;

  /** For each open block, how many of its rows are known to outrank all that is left. */
  private final int[] settled = new int[Long.SIZE];

  /** Its arrays are kept from frame to frame. */
  static HiddenSurfaceRemoval ofThisThread() {
    return SCRATCH.get();
  }

  static boolean pays(TileQueue queue) {
    long area = queue.boxArea();
    return area > LEAST_LAYERS * Tiling.AREA && area > (long) LEAST_MEAN_AREA * queue.size();
  }

  void fill(TileQueue queue, DrawList list, Precedence precedence, Kernel kernel, Tile tile) {
    int[] holders = precedence == Precedence.LAST_DRAWN ? tile.ids : tile.codes;
    gather(queue, list, precedence, tile);
    sort();
    Arrays.fill(settled, 0);
    long open = Blocks.within(0, 0, tile.width - 1, tile.height - 1);
    for (int i = 0; i < count && open != 0; i++) {
      Primitive p = primitives[order[i]];
      long blocks = open & Blocks.boxOf(p, tile);
      if (blocks != 0) {
        blocks = Blocks.touchedBy(p, tile, blocks);
        // The order is by rounded rank, so only that is sure to hold for all that follow.
        open &= ~closed(blocks, holders, precedence.sign, least + (ranks[order[i]] << droppedBits));
        if ((blocks & open) != 0) {
          kernel.fill(p, list.call(p.callIndex), tile, blocks & open);
        }
      }
    }
  }

  private void gather(TileQueue queue, DrawList list, Precedence precedence, Tile tile) {
    if (primitives.length < queue.size()) {
      primitives = new Primitive[2 * queue.size()];
      ranks = new int[primitives.length];
      order = new int[primitives.length];
      halfSorted = new int[primitives.length];
    }
    count = 0;
    for (Primitive p = queue.next(); p != null; p = queue.next()) {
      primitives[count] = p;
      int best = precedence == Precedence.LAST_DRAWN ? p.id : extremeCode(p, list, precedence.sign > 0, tile);
      ranks[count++] = precedence.sign * best;
    }
  }

  /** Rounding never reverses an order, so a plane's extreme code in a tile is that of a corner. */
  private static int extremeCode(Primitive p, DrawList list, boolean wantsLeast, Tile tile) {
    if (p.maxX - p.minX < Tiling.SIDE && p.maxY - p.minY < Tiling.SIDE) {
      return wantsLeast ? p.minCode : p.maxCode;
    }
    int x = (p.slopeX > 0) == wantsLeast ? tile.x : tile.lastX();
    int y = (p.slopeY > 0) == wantsLeast ? tile.y : tile.lastY();
    return p.code(list.call(p.callIndex).quantizer, x, y);
  }

  /** Rounds the ranks down to two digits above the least, and orders them by a radix sort. */
  private void sort() {
    least = Integer.MAX_VALUE;
    int greatest = Integer.MIN_VALUE;
    for (int i = 0; i < count; i++) {
      least = Math.min(least, ranks[i]);
      greatest = Math.max(greatest, ranks[i]);
    }
    droppedBits = Math.max(0, Integer.SIZE - Integer.numberOfLeadingZeros(greatest - least) - 2 * DIGIT_BITS);
    Arrays.fill(starts, 0);
    for (int i = 0; i < count; i++) {
      ranks[i] = (ranks[i] - least) >> droppedBits;
      starts[ranks[i] & (DIGITS - 1)]++;
      starts[DIGITS + (ranks[i] >> DIGIT_BITS)]++;
    }
    for (int digit = 0, total = 0; digit < starts.length; digit++) {
      total += starts[digit];
      starts[digit] = total - starts[digit];
    }
    for (int i = 0; i < count; i++) {
      halfSorted[starts[ranks[i] & (DIGITS - 1)]++] = i;
    }
    for (int i = 0; i < count; i++) {
      order[starts[DIGITS + (ranks[halfSorted[i]] >> DIGIT_BITS)]++ - count] = halfSorted[i];
    }
  }

  /** Those of {@code blocks} whose every pixel ranks under {@code bound}. */
  private long closed(long blocks, int[] holders, int sign, int bound) {
    long closed = 0;
    for (long rest = blocks; rest != 0; rest &= rest - 1) {
      int block = Long.numberOfTrailingZeros(rest);
      int corner = Tiling.offset(block & -Blocks.SIDE, block << Blocks.SHIFT);
      int row = settled[block];
      while (row < Blocks.SIDE && ranksUnder(holders, corner + row * Tiling.STRIP, sign, bound)) {
        row++;
      }
      settled[block] = row;
      closed |= (long) (row >> Blocks.SHIFT) << block;
    }
    return closed;
  }

  /** Of one row of a block, which is two strips wide. */
  private static boolean ranksUnder(int[] holders, int left, int sign, int bound) {
    int right = left + Tiling.STRIP * Tiling.SIDE;
    int signs = -1;
    for (int i = 0; i < Tiling.STRIP; i++) {
      signs &= (sign * holders[left + i] - bound) & (sign * holders[right + i] - bound);
    }
    return signs < 0;
  }
}
