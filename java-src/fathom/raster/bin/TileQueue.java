package fathom.raster.bin;

import fathom.draw.DrawCall;
import fathom.raster.kernel.Kernel;
import fathom.raster.kernel.Primitive;
import fathom.raster.kernel.Tile;
import java.util.Arrays;

/** The primitives of one tile in draw order: every thread's list for that tile, merged by id. */
public final class TileQueue {
  private final Bins[] sources;
  private final int[] taken;
  private int tile;

  /** Keeps C2 from dropping the loads of {@link #prefetch}. */
  int prefetched;

  // The run being read: one source's entries, for as long as no other source has a lower id.
  private int source;
  private Primitive[] pool;
  private int[] list;
  private int position;
  private int length;
  private int endId;

  public TileQueue(Bins[] sources) {
    this.sources = sources;
    taken = new int[sources.length];
  }

  /** Starts on a tile, and tells whether it has anything to draw. */
  public boolean open(int tileIndex) {
    tile = tileIndex;
    Arrays.fill(taken, 0);
    source = 0;
    position = 0;
    prefetch();
    nextRun();
    boolean hasAny = false;
    for (Bins bins : sources) {
      hasAny |= bins.hasAny(tile);
    }
    return hasAny;
  }

  /** The next primitive, or null after the last. */
  public Primitive next() {
    boolean inRun = position < length && pool[list[position]].id <= endId;
    return inRun || nextRun() ? pool[list[position++]] : null;
  }

  /** Fills the micro and small triangles, which {@link #next} does not give. */
  public void fillSmallOnes(DrawCall call, Kernel kernel, Tile target) {
    for (Bins bins : sources) {
      bins.microTriangles.fill(call, target);
      bins.smallTriangles.fill(call, kernel, target);
    }
  }

  public int size() {
    int size = 0;
    for (Bins bins : sources) {
      size += bins.entries.length(tile);
    }
    return size;
  }

  /** The sum of {@link Bins#boxAreas}. */
  public long boxArea() {
    long area = 0;
    for (Bins bins : sources) {
      area += bins.boxAreas[tile];
    }
    return area;
  }

  /** Java has no prefetch, but loads in a loop this short wait for memory all at once. */
  private void prefetch() {
    int sum = 0;
    for (Bins bins : sources) {
      int[] entries = bins.entries.list(tile);
      for (int i = 0; i < bins.entries.length(tile); i++) {
        Primitive p = bins.pool[entries[i]];
        sum += p.x0 + p.maxY + (int) Double.doubleToRawLongBits(p.maxValue);
      }
    }
    prefetched = sum;
  }

  private boolean nextRun() {
    taken[source] = position;
    int firstId = Integer.MAX_VALUE;
    endId = Integer.MAX_VALUE;
    for (int i = 0; i < sources.length; i++) {
      Bins bins = sources[i];
      if (taken[i] < bins.entries.length(tile)) {
        int id = bins.pool[bins.entries.list(tile)[taken[i]]].id;
        endId = Math.min(endId, Math.max(id, firstId));
        source = id < firstId ? i : source;
        firstId = Math.min(id, firstId);
      }
    }
    pool = sources[source].pool;
    list = sources[source].entries.list(tile);
    length = sources[source].entries.length(tile);
    position = taken[source];
    return position < length;
  }
}
