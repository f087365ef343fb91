package fathom.raster.kernel;

import fathom.buffer.Tiling;
import fathom.draw.DrawCall;
import fathom.draw.state.Viewport;

/** The tile that one thread is working on: where it is, and its pixels while they are drawn. */
public final class Tile {
  public final int[] codes = new int[Tiling.AREA];
  public final int[] ids = new int[Tiling.AREA];

  /** Whether ids are kept even by calls that write no colour, to tell which fragment came last. */
  public boolean ranksById;

  /** Whether a pixel may have taken an id since the tile was last shaded. */
  public boolean hasNewIds;

  public int index;

  /** The bottom left pixel. */
  public int x;

  public int y;

  /** The size, less what lies past the frame. */
  public int width;

  public int height;

  /** For whoever fills the tile to use. */
  public final Coverage coverage = new Coverage();

  public final Primitive small = new Primitive();

  public void moveTo(Tiling tiling, int tileIndex) {
    index = tileIndex;
    x = index % tiling.columns() * Tiling.SIDE;
    y = index / tiling.columns() * Tiling.SIDE;
    width = Math.min(Tiling.SIDE, tiling.width() - x);
    height = Math.min(Tiling.SIDE, tiling.height() - y);
  }

  public int lastX() {
    return x + width - 1;
  }

  public int lastY() {
    return y + height - 1;
  }

  /** The depth test of one fragment of a call that suits a kernel, with no branch on the outcome. */
  public void test(DrawCall call, int at, int code, int id) {
    int difference = code - codes[at];
    boolean withIds = call.writesColor || ranksById;
    int outOfTurn = withIds ? (id - ids[at]) >> 31 & call.kernelCompare.turnAbout : 0;
    int passed = (int) (((long) (difference + outOfTurn + call.kernelCompare.bias) - call.kernelCompare.limit) >> 63);
    if (call.writesDepth) {
      codes[at] += difference & passed;
    }
    if (withIds) {
      ids[at] += (id - ids[at]) & passed;
    }
  }

  public boolean liesWithin(Viewport viewport) {
    return viewport.x() <= x
        && viewport.y() <= y
        && lastX() < viewport.right()
        && lastY() < viewport.top();
  }
}
