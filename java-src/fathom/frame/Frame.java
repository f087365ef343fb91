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

  /** For each tile, the id below which pixels have their colours already, because something was blended over them. */
  public int[] shadedBelow;

  /** The window depth that each pixel's fragment program is to see. */
  public double[] programDepths;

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

  public void begin(DrawList next, boolean shading, boolean hasPrograms) {
    boolean needsIds = next.anyCall(call -> call.writesColor);
    boolean needsColors = needsIds && shading;
    boolean fits =
        next.tiling().equals(tiling)
            && next.format().equals(depth.format())
            && needsIds == (ids != null)
            && needsColors == (colors != null)
            && (hasPrograms && needsColors) == (programDepths != null);
    if (!fits) {
      allocate(next, needsIds, needsColors, hasPrograms && needsColors);
    }
    Arrays.fill(hasIds, false);
    Arrays.fill(shadedBelow, DrawList.NO_ID);
    list = next;
    counted = null;
    eyeDepths = null;
  }

  public void beginPass(int index) {
    Pass pass = list.passes().get(index);
    if (index == 0 || pass.clearsDepth()) {
      depth.clear(list.format().code(pass.clearDepth()));
    }
  }

  private void allocate(DrawList next, boolean withIds, boolean withColors, boolean withPrograms) {
    Tiling size = next.tiling();
    int bytesPerPixel = 4 + (withIds ? 4 : 0) + (withColors ? 4 : 0) + (withPrograms ? 8 : 0);
    HeapGuard.requirePixels("A frame", size.width(), size.height(), bytesPerPixel);
    tiling = null;
    depth = DepthBuffer.allocate(next.format(), size);
    ids = withIds ? new int[size.length()] : null;
    hasIds = new boolean[size.tileCount()];
    shadedBelow = new int[size.tileCount()];
    colors = withColors ? new int[size.length()] : null;
    programDepths = withPrograms ? new double[size.length()] : null;
    tiling = size;
  }
}
