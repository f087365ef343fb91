package fathom.raster.bin;

import static fathom.buffer.Tiling.SIDE;

import fathom.buffer.Tiling;
import fathom.raster.kernel.Primitive;
import java.util.Arrays;

/** One thread's primitives, and for each tile the list of those that may touch it, in order. */
public final class Bins {
  // A round ends at these sizes, which bounds its memory.
  private static final int ROUND_PRIMITIVES = 1 << 16;
  private static final int ROUND_INTS = 1 << 20;

  Primitive[] pool = new Primitive[64];

  /** Places in the pool. */
  final TileLists entries = new TileLists();

  /** For each tile, the pixels in the boxes of its primitives, counted as often as they are in one. */
  long[] boxAreas = {};

  public final MicroTriangles microTriangles = new MicroTriangles();
  public final SmallTriangles smallTriangles = new SmallTriangles();

  /** Whether small triangles may skip the bins in this round. */
  public boolean takesSmallOnesApart;

  private int primitiveCount;

  public void beginRound(Tiling tiling, boolean outOfTurn) {
    takesSmallOnesApart = outOfTurn;
    entries.clear(tiling);
    microTriangles.lists.clear(tiling);
    smallTriangles.lists.clear(tiling);
    if (boxAreas.length != tiling.tileCount()) {
      boxAreas = new long[tiling.tileCount()];
    }
    Arrays.fill(boxAreas, 0);
    primitiveCount = 0;
  }

  public boolean isFull() {
    return primitiveCount >= ROUND_PRIMITIVES
        || entries.total() + microTriangles.lists.total() + smallTriangles.lists.total() >= ROUND_INTS;
  }

  boolean hasAny(int tile) {
    return (entries.length(tile) | microTriangles.lists.length(tile) | smallTriangles.lists.length(tile)) != 0;
  }

  /** The primitive to fill in. It is handed out again unless it is added. */
  public Primitive next() {
    if (primitiveCount == pool.length) {
      pool = Arrays.copyOf(pool, 2 * pool.length);
    }
    if (pool[primitiveCount] == null) {
      pool[primitiveCount] = new Primitive();
    }
    return pool[primitiveCount];
  }

  public void add(Primitive p) {
    boolean large = p.maxX - p.minX >= SIDE || p.maxY - p.minY >= SIDE;
    for (int y = p.minY & -SIDE; y - p.maxY <= 0; y += SIDE) {
      int height = Math.min(p.maxY + 1, y + SIDE) - Math.max(p.minY, y);
      for (int x = p.minX & -SIDE; x - p.maxX <= 0; x += SIDE) {
        if (!large || p.mayTouch(x, y, SIDE)) {
          int tile = entries.tileOf(x, y);
          int at = entries.extend(tile, 1);
          entries.list(tile)[at] = primitiveCount;
          boxAreas[tile] += (long) height * (Math.min(p.maxX + 1, x + SIDE) - Math.max(p.minX, x));
        }
      }
    }
    primitiveCount++;
  }
}
