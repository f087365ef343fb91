package fathom.check.exact;

import fathom.buffer.Tiling;
import fathom.draw.DrawCall;
import fathom.draw.DrawList;
import fathom.draw.EyeTriangle;
import fathom.raster.Rasterizer;
import fathom.raster.fragment.FragmentObserver;
import java.util.Arrays;
import java.util.Objects;

/**
 * What became of the fragments whose fate the geometry does not tell: those that a scissor, a stencil, depth bounds
 * or a program dropped, those whose depth a program wrote, and those that a see-through surface hid. A frame that has
 * no such draws is not drawn again.
 */
public final class FragmentLog implements FragmentObserver {
  /** A fragment with less alpha than this is clear. */
  public static final double CLEAR = 0.1;

  private static final int INDEX_BITS = 20;

  private final DrawList list;
  private final TileLog[] tiles;
  private int firstWritingBlendedId = Integer.MAX_VALUE;

  /** One thread at a time writes to it. */
  private static final class TileLog {
    /** An id, a pixel, and an index into the depths. */
    long[] keys = new long[16];

    /** NaN for a fragment that was dropped. */
    double[] depths = new double[16];
    int size;

    /** For each pixel: the blended fragment that wrote its depth, the code before that, and the two of a loss. */
    int[] writerIds;
    int[] codesBefore;
    int[] hidingIds;
    int[] hiddenIds;
    final EyeTriangle triangle = new EyeTriangle();

    void add(int id, int x, int y, double depth) {
      if (size == keys.length && size < 1 << INDEX_BITS) {
        keys = Arrays.copyOf(keys, 2 * size);
        depths = Arrays.copyOf(depths, 2 * size);
      }
      if (size < keys.length) {
        depths[size] = depth;
        keys[size] = key(id, x, y) | size;
        size++;
      }
    }

    double alpha(DrawCall call, int id, int x, int y) {
      triangle.load(call, id);
      triangle.moveTo(x + 0.5, y + 0.5);
      return call.blends ? triangle.alpha() : 1;
    }
  }

  FragmentLog(Rasterizer rasterizer, DrawList list) {
    this.list = list;
    tiles = new TileLog[list.tiling().tileCount()];
    for (int i = list.callCount() - 1; i >= 0; i--) {
      DrawCall call = list.call(i);
      firstWritingBlendedId = call.blends && call.writesDepth ? call.firstId : firstWritingBlendedId;
    }
    if (list.anyCall(this::follows)) {
      rasterizer.observe(list, this);
      Arrays.stream(tiles).filter(Objects::nonNull).forEach(tile -> Arrays.sort(tile.keys, 0, tile.size));
    }
  }

  private static boolean mayAlter(DrawCall call) {
    return call.draw.shadingState().isForward()
        || (call.depth.earlierTests() != null && call.depth.earlierTests().mayDrop());
  }

  @Override
  public boolean follows(DrawCall call) {
    return (call.writesColor || call.writesDepth) && (mayAlter(call) || call.firstId >= firstWritingBlendedId);
  }

  @Override
  public boolean runsEveryProgram() {
    return true;
  }

  @Override
  public void wrote(int id, int x, int y, double windowDepth) {
    tile(x, y).add(id, x, y, windowDepth);
  }

  @Override
  public void fragment(
      DrawCall call, int id, int x, int y, double windowDepth, int code, int storedCode, int stencil, Outcome outcome) {
    if (outcome != Outcome.PASSED && outcome != Outcome.FAILED) {
      if (mayAlter(call)) {
        tile(x, y).add(id, x, y, Double.NaN);
      }
    } else if (id >= firstWritingBlendedId) {
      followBlending(call, id, x, y, code, storedCode, outcome == Outcome.PASSED);
    }
  }

  public boolean isDropped(int id, int x, int y) {
    return Double.isNaN(find(id, x, y, 0));
  }

  /** The window depth that a program wrote, or NaN if it left that as it was. */
  public double writtenDepth(int id, int x, int y) {
    return find(id, x, y, Double.NaN);
  }

  /** For each pixel of a tile, the fragment that was lost behind a see-through one; or null. */
  public int[] hiddenIds(int tile) {
    return tiles[tile] == null ? null : tiles[tile].hiddenIds;
  }

  /** The see-through fragment that hides one at a pixel. */
  public int hidingId(int x, int y) {
    return tile(x, y).hidingIds[Tiling.offset(x, y)];
  }

  /** Glass that hides other glass is left alone, since engines draw it so every day. Only a clear texel is a fault. */
  private void followBlending(DrawCall call, int id, int x, int y, int code, int storedCode, boolean passed) {
    TileLog tile = tile(x, y);
    int at = Tiling.offset(x, y);
    if (tile.writerIds == null) {
      tile.writerIds = noIds();
      tile.hidingIds = noIds();
      tile.hiddenIds = noIds();
      tile.codesBefore = new int[Tiling.AREA];
    }
    int writer = tile.writerIds[at];
    if (passed && call.writesDepth) {
      tile.codesBefore[at] = writer == DrawList.NO_ID ? storedCode : tile.codesBefore[at];
      tile.writerIds[at] = call.blends ? id : DrawList.NO_ID;
      tile.hiddenIds[at] = call.writesId ? DrawList.NO_ID : tile.hiddenIds[at];
    } else if (!passed && writer != DrawList.NO_ID && call.writesColor
        && call.compare.passes(code, tile.codesBefore[at])) {
      // The blended fragment left no id, so nothing else could tell what this one lost to.
      tile.add(id, x, y, Double.NaN);
      if (tile.alpha(call, id, x, y) >= CLEAR
          && tile.alpha(list.callOf(writer), writer, x, y) < (call.blends ? CLEAR : 1 - CLEAR)) {
        tile.hidingIds[at] = writer;
        tile.hiddenIds[at] = id;
      }
    }
  }

  private double find(int id, int x, int y, double absent) {
    TileLog tile = tiles[list.tiling().index(x, y) / Tiling.AREA];
    if (tile == null) {
      return absent;
    }
    int at = -Arrays.binarySearch(tile.keys, 0, tile.size, key(id, x, y) | ((1 << INDEX_BITS) - 1)) - 2;
    boolean found = at >= 0 && tile.keys[at] >> INDEX_BITS == key(id, x, y) >> INDEX_BITS;
    return found ? tile.depths[(int) tile.keys[at] & ((1 << INDEX_BITS) - 1)] : absent;
  }

  private TileLog tile(int x, int y) {
    int index = list.tiling().index(x, y) / Tiling.AREA;
    tiles[index] = tiles[index] == null ? new TileLog() : tiles[index];
    return tiles[index];
  }

  private static long key(int id, int x, int y) {
    return ((long) id * Tiling.AREA + Tiling.offset(x, y)) << INDEX_BITS;
  }

  private static int[] noIds() {
    int[] ids = new int[Tiling.AREA];
    Arrays.fill(ids, DrawList.NO_ID);
    return ids;
  }
}
