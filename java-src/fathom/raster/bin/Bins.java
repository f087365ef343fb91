package fathom.raster.bin;

import static fathom.buffer.Tiling.SHIFT;
import static fathom.buffer.Tiling.SIDE;

import fathom.buffer.Tiling;
import fathom.raster.kernel.Primitive;
import fathom.raster.kernel.Rectangle;
import fathom.raster.kernel.Region;
import fathom.raster.kernel.Tile;
import java.util.Arrays;

/** Sorts the primitives of a region into its tiles, and hands each tile's to a visitor. */
public final class Bins {
  /** The tiles are visited when there are this many primitives, which bounds the memory. */
  private static final int MOST_PRIMITIVES = 1 << 16;

  private final TileQueue[] queues = new TileQueue[Region.MOST_TILES * Region.MOST_TILES];
  private final Tile tile = new Tile();
  private final Rectangle region = new Rectangle();
  private Primitive[] pool = new Primitive[64];
  private int primitiveCount;
  private Tiling tiling;

  public Bins() {
    Arrays.setAll(queues, i -> new TileQueue());
  }

  public void begin(Tiling frameTiling, Rectangle pixels) {
    tiling = frameTiling;
    region.set(pixels.left, pixels.bottom, pixels.right, pixels.top);
  }

  public boolean isFull() {
    return primitiveCount == MOST_PRIMITIVES;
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
      for (int x = p.minX & -SIDE; x - p.maxX <= 0; x += SIDE) {
        if (!large || p.mayTouch(x, y, SIDE)) {
          queueAt(x, y).add(p);
        }
      }
    }
    primitiveCount++;
  }

  /** Visits the tiles that have primitives, and empties them. With {@code last}, it then finishes every tile. */
  public void flush(TileVisitor visitor, int pass, boolean last) {
    for (int y = region.bottom; y <= region.top; y += SIDE) {
      for (int x = region.left; x <= region.right; x += SIDE) {
        TileQueue queue = queueAt(x, y);
        tile.moveTo(tiling, tiling.index(x, y) / Tiling.AREA);
        if (queue.size() > 0) {
          visitor.visit(tile, queue, pass);
          queue.clear();
        }
        if (last) {
          visitor.finish(tile);
        }
      }
    }
    primitiveCount = 0;
  }

  private TileQueue queueAt(int x, int y) {
    return queues[((y - region.bottom) >> SHIFT) * Region.MOST_TILES + ((x - region.left) >> SHIFT)];
  }
}
