package fathom.raster.kernel;

import fathom.buffer.Quantizer;
import fathom.buffer.Tiling;
import fathom.draw.DrawList;
import java.util.Arrays;

/**
 * The square of tiles that one thread is drawing, with its pixels in rows. They stay in that core's cache through
 * every pass. As on a GPU, a tile is cleared only when something is first drawn in it.
 */
public final class Region {
  public static final int MOST_TILES = 4;
  public static final int MOST_SIDE = MOST_TILES * Tiling.SIDE;

  /** The padding gives a vector room past the last pixel, and spreads a column over the cache's sets. */
  public static final int STRIDE = MOST_SIDE + 16;

  public static final int LENGTH = STRIDE * MOST_SIDE;

  public final int[] codes = new int[LENGTH];
  public final int[] ids = new int[LENGTH];

  /** Valid only in a frame that has a stencil buffer. */
  public final byte[] stencil = new byte[LENGTH];

  /** Its pixels that are in the frame. */
  public final Rectangle bounds = new Rectangle();

  /** How its codes are made. It need not be as in the frame, which then rounds them when it stores them. */
  public Quantizer quantizer;

  private Kernel kernel;
  private boolean keepsIds;
  private int origin;
  private int clearCode;

  /** A bit for each tile that has been cleared, in rows of {@link #MOST_TILES}. */
  private int touched;

  public void begin(Rectangle pixels, Kernel clearer, boolean withIds) {
    bounds.set(pixels.left, pixels.bottom, pixels.right, pixels.top);
    origin = -(pixels.bottom * STRIDE + pixels.left);
    kernel = clearer;
    keepsIds = withIds;
    touched = 0;
  }

  /** A pixel's place in the arrays. */
  public int at(int x, int y) {
    return origin + y * STRIDE + x;
  }

  public void clearDepth(int code) {
    clearCode = code;
    if (touched != 0) {
      Arrays.fill(codes, code);
    }
  }

  /** Makes some pixels ready to be drawn. */
  public void touch(int left, int bottom, int right, int top) {
    for (int rest = tiles(left, bottom, right, top) & ~touched; rest != 0; rest &= rest - 1) {
      int tile = Integer.numberOfTrailingZeros(rest);
      int at = (tile / MOST_TILES * STRIDE + tile % MOST_TILES) * Tiling.SIDE;
      kernel.clearTile(codes, at, clearCode);
      if (keepsIds) {
        kernel.clearTile(ids, at, DrawList.NO_ID);
      }
      touched |= 1 << tile;
    }
  }

  public boolean isTouched(int left, int bottom, int right, int top) {
    return (tiles(left, bottom, right, top) & ~touched) == 0;
  }

  private int tiles(int left, int bottom, int right, int top) {
    int columns = (2 << ((right - bounds.left) >> Tiling.SHIFT)) - (1 << ((left - bounds.left) >> Tiling.SHIFT));
    int rows = (1 << MOST_TILES << (MOST_TILES * ((top - bounds.bottom) >> Tiling.SHIFT)))
        - (1 << (MOST_TILES * ((bottom - bounds.bottom) >> Tiling.SHIFT)));
    return columns * 0x1111 & rows;
  }
}
