package fathom.frame;

import fathom.buffer.DepthBuffer;
import fathom.buffer.Tiling;
import fathom.draw.DrawList;
import fathom.draw.Pass;
import fathom.util.HeapGuard;
import java.util.Arrays;

/**
 * Depth, ids and colours, as the rasterizer left them. Pixels count from the bottom left. A
 * frame can be drawn again and again, by one caller at a time, and keeps its memory.
 */
public final class Frame {
  public DepthBuffer depth;

  /** In tiles, and null if nothing writes colour. Only tiles with {@link #hasIds} are valid. */
  public int[] ids;

  public boolean[] hasIds;

  /** In tiles, and null if the frame is not shaded. Valid where the ids are. */
  public int[] colors;

  /** Null unless the draw visited every fragment. */
  public FragmentCounts counted;

  /** Null until the frame is read back as distances. */
  public EyeDepths eyeDepths;

  private DrawList list;
  private Tiling tiling;

  public DrawList drawList() {
    return list;
  }

  public int width() {
    return tiling.width();
  }

  public int height() {
    return tiling.height();
  }

  public int code(int x, int y) {
    return depth.code(tiling.index(x, y));
  }

  /** The stored value, on the scale 0 to 1. */
  public double windowDepth(int x, int y) {
    return depth.format().windowDepth(code(x, y));
  }

  /** The id of the element that a pixel shows, or {@link DrawList#NO_ID}. */
  public int id(int x, int y) {
    int index = tiling.index(x, y);
    return hasIds[index / Tiling.AREA] ? ids[index] : DrawList.NO_ID;
  }

  /** Copies the ids of a tile's pixels into {@code target}. */
  public void loadIds(int tile, int[] target) {
    if (hasIds[tile]) {
      System.arraycopy(ids, tile * Tiling.AREA, target, 0, Tiling.AREA);
    } else {
      Arrays.fill(target, DrawList.NO_ID);
    }
  }

  /** The {@link Draw#surface} that a pixel shows, or -1. */
  public int surface(int x, int y) {
    int id = id(x, y);
    return id == DrawList.NO_ID ? -1 : list.callOf(id).draw.surface();
  }

  /** Copies the colours, as 0xRRGGBB with the top row first. */
  public void copyColors(int[] target) {
    for (int y = 0; y < height(); y++) {
      for (int x = 0; x < width(); x += Tiling.SIDE) {
        int from = index(x, y);
        int to = rowMajor(x, y);
        int length = Math.min(Tiling.SIDE, width() - x);
        if (colors == null || !hasIds[from / Tiling.AREA]) {
          Arrays.fill(target, to, to + length, list.backgroundRgb());
          continue;
        }
        for (int i = 0; i < length; i++) {
          target[to + i] = colors[from + Tiling.offset(i, 0)];
        }
      }
    }
  }

  /** A pixel's place in an array that is in tiles. */
  public int index(int x, int y) {
    return tiling.index(x, y);
  }

  /** A pixel's place in an array that has the top row first. */
  public int rowMajor(int x, int y) {
    return (tiling.height() - 1 - y) * tiling.width() + x;
  }

  /** Clears the frame for a list. A tile that nothing is drawn in keeps the depth of the last clear. */
  public void begin(DrawList next, boolean shading) {
    boolean needsIds = next.writesColor();
    boolean needsColors = needsIds && shading;
    boolean fits =
        next.tiling().equals(tiling)
            && next.format().equals(depth.format())
            && needsIds == (ids != null)
            && needsColors == (colors != null);
    if (!fits) {
      allocate(next, needsIds, needsColors);
    }
    double clearDepth = next.passes().isEmpty() ? 1 : next.passes().get(0).clearDepth();
    for (Pass pass : next.passes()) {
      clearDepth = pass.clearsDepth() ? pass.clearDepth() : clearDepth;
    }
    depth.clear(next.format().code(clearDepth));
    Arrays.fill(hasIds, false);
    list = next;
    counted = null;
    eyeDepths = null;
  }

  /** Adds one thread's counts. */
  public synchronized void count(FragmentCounts counts) {
    counted = counted == null ? counts : counted.plus(counts);
  }

  private void allocate(DrawList next, boolean withIds, boolean withColors) {
    Tiling size = next.tiling();
    HeapGuard.requirePixels("A frame", size.width(), size.height(), 4 + (withIds ? 4 : 0) + (withColors ? 4 : 0));
    tiling = null;
    depth = DepthBuffer.allocate(next.format(), size);
    ids = withIds ? new int[size.length()] : null;
    hasIds = new boolean[size.tileCount()];
    colors = withColors ? new int[size.length()] : null;
    tiling = size;
  }
}
