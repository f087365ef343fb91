package fathom.frame;

import fathom.buffer.DepthBuffer;
import fathom.buffer.Tiling;
import fathom.draw.DrawList;
import fathom.draw.Draws;
import fathom.draw.Pass;
import fathom.util.HeapGuard;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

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

  /** Top row first, and null if no draw has a stencil test. */
  public byte[] stencil;

  /** What was drawn one fragment at a time, and what programs shaded. */
  public FragmentCounts counted;

  /** The frames of the samples after the first, which is drawn into this one before the resolve. */
  public final List<Frame> moreSamples = new ArrayList<>();

  /** The lens that its pixels see through, or null. */
  public Lens lens;

  /** Null until a shader reads the frame. Threads may race to set it, since what it needs is final. */
  public Sampler sampler;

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

  /** The stored stencil value. Where no draw uses the buffer, that is what it was cleared to. */
  public int stencil(int x, int y) {
    return stencil != null ? stencil[rowMajor(x, y)] & 255
        : list.passes().stream().mapToInt(Pass::clearStencil).reduce(0, (old, next) -> next < 0 ? old : next);
  }

  /** The id of the element that a pixel shows, or {@link DrawList#NO_ID}. */
  public int id(int x, int y) {
    int index = tiling.index(x, y);
    return hasIds[index / Tiling.AREA] ? ids[index] : DrawList.NO_ID;
  }

  /** A pixel's colour, as 0xRRGGBB. */
  public int color(int x, int y) {
    int index = tiling.index(x, y);
    return colors != null && hasIds[index / Tiling.AREA] ? colors[index] : list.backgroundRgb();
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
    boolean needsIds = next.needs(Draws.Need.COLOR);
    boolean needsColors = needsIds && shading;
    boolean fits =
        next.tiling().equals(tiling)
            && next.format().equals(depth.format())
            && needsIds == (ids != null)
            && next.needs(Draws.Need.STENCIL) == (stencil != null)
            && next.multisampling().samples() == list.multisampling().samples()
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
    counted = new FragmentCounts(0, 0, 0);
    sampler = null;
    lens = null;
    eyeDepths = null;
  }

  /** Adds one thread's counts. */
  public synchronized void count(FragmentCounts counts) {
    counted = counted.plus(counts);
  }

  private void allocate(DrawList next, boolean withIds, boolean withColors) {
    Tiling size = next.tiling();
    boolean withStencil = next.needs(Draws.Need.STENCIL);
    int samples = next.multisampling().samples();
    moreSamples.clear();
    HeapGuard.requirePixels(samples == 1 ? "A frame" : "A frame with " + samples + " samples", size.width(),
        size.height(), samples * (4 + (withIds ? 4 : 0) + (withColors ? 4 : 0) + (withStencil ? 1 : 0)));
    Stream.generate(Frame::new).limit(samples - 1L).forEach(moreSamples::add);
    stencil = withStencil ? new byte[size.width() * size.height()] : null;
    tiling = null;
    depth = DepthBuffer.allocate(next.format(), size);
    ids = withIds ? new int[size.length()] : null;
    hasIds = new boolean[size.tileCount()];
    colors = withColors ? new int[size.length()] : null;
    tiling = size;
  }
}
