package fathom.raster.fragment;

import fathom.draw.DrawCall;
import fathom.raster.kernel.Kernel;
import fathom.raster.kernel.Primitive;
import fathom.raster.kernel.Rectangle;
import fathom.raster.kernel.Region;
import java.util.Arrays;

/**
 * Tells where nothing of some rank can pass the depth test, from the codes that a region holds now. A rank is a code,
 * turned round where the greater one wins, so that the lesser rank always does.
 *
 * <p>When things come in the order of their ranks, a block of 8 by 8 pixels that hides one of them hides all the rest.
 * It is then closed, and is never looked at again.
 */
public final class Occlusion {
  /** The rank of what may be in front of anything. */
  public static final int NEAREST = Integer.MIN_VALUE;

  static final int SHIFT = 3;
  static final int SIDE = 1 << SHIFT;

  /**
   * A rectangle within this size is tested pixel by pixel, because whole blocks would take in much that is not in it.
   */
  private static final int SMALL = 40;

  private final Region region;

  /** For each column of blocks, a bit for each closed one, from the bottom. */
  private final int[] closed = new int[Region.MOST_SIDE / SIDE];

  private Kernel kernel;
  private int flip;

  /** No rank that is still to come is less than this. */
  private int front;

  public Occlusion(Region region) {
    this.region = region;
  }

  /** Opens every block, for a run in which no order is promised yet. */
  public void begin(Kernel nextKernel) {
    kernel = nextKernel;
    front = NEAREST;
    Arrays.fill(closed, 0);
  }

  public void load(DrawCall call) {
    flip = call.direction >> 1;
  }

  /** Promises that no lesser rank is to come. */
  public void advanceTo(int rank) {
    front = rank;
  }

  /** The rank of a window depth, for a call whose test has a direction. */
  public int rank(DrawCall call, double windowDepth) {
    return Double.isNaN(windowDepth)
        ? NEAREST
        : region.quantizer.code((float) call.clamp(windowDepth)) ^ (call.direction >> 1);
  }

  /** The least rank in a primitive's box. Rounding never reverses an order, so it is the rank at a corner. */
  public int rank(DrawCall call, Primitive p) {
    boolean wantsLeast = call.direction > 0;
    int x = (p.slopeX > 0) == wantsLeast ? p.minX : p.maxX;
    int y = (p.slopeY > 0) == wantsLeast ? p.minY : p.maxY;
    return p.code(call, region.quantizer, x, y) ^ (call.direction >> 1);
  }

  public boolean hides(Rectangle pixels, int rank) {
    int left = pixels.left;
    int bottom = pixels.bottom;
    int right = pixels.right;
    int top = pixels.top;
    if (!region.isTouched(left, bottom, right, top)
        || shows(region.at((left + right) >> 1, (bottom + top) >> 1), rank)) {
      return false;
    }
    int rows = rows(bottom, top);
    boolean small = right - left < SMALL && top - bottom < SMALL;
    int first = (left - region.bounds.left) >> SHIFT;
    int last = (right - region.bounds.left) >> SHIFT;
    for (int column = first; column <= last; column++) {
      int open = rows & ~closed[column];
      if (open != 0 && small) {
        return hidesExactly(Math.max(left, region.bounds.left + column * SIDE), bottom, right, top, rank);
      }
      for (; open != 0; open &= open - 1) {
        if (!hidesBlock(column, Integer.numberOfTrailingZeros(open), rank)) {
          return false;
        }
      }
    }
    return true;
  }

  /** The bits of the rows of blocks that hold some rows of pixels. */
  int rows(int bottom, int top) {
    return (2 << ((top - region.bounds.bottom) >> SHIFT)) - (1 << ((bottom - region.bounds.bottom) >> SHIFT));
  }

  /** Those of some blocks of a column, all touched, in which the rank may pass. */
  int showing(int column, int rows, int rank) {
    int showing = rows & ~closed[column];
    for (int rest = rank == NEAREST ? 0 : showing; rest != 0; rest &= rest - 1) {
      if (hidesBlock(column, Integer.numberOfTrailingZeros(rest), rank)) {
        showing ^= Integer.lowestOneBit(rest);
      }
    }
    return showing;
  }

  private boolean hidesBlock(int column, int row, int rank) {
    int at = (row * Region.STRIDE + column) * SIDE;
    if (shows(at, rank) || shows(at + (SIDE - 1) * (Region.STRIDE + 1), rank)
        || !kernel.ranksUnder(region.codes, at, SIDE, SIDE, flip, rank)) {
      return false;
    }
    closed[column] |= (rank == front ? 1 : 0) << row;
    return true;
  }

  private boolean hidesExactly(int left, int bottom, int right, int top, int rank) {
    for (int x = left; x <= right; x += Kernel.COLUMN) {
      int width = Math.min(Kernel.COLUMN, right - x + 1);
      if (!kernel.ranksUnder(region.codes, region.at(x, bottom), width, top - bottom + 1, flip, rank)) {
        return false;
      }
    }
    return true;
  }

  private boolean shows(int at, int rank) {
    return (region.codes[at] ^ flip) >= rank;
  }
}
