package fathom.raster.kernel;

import fathom.buffer.Tiling;

/** The tile that a visitor is given: where it is, and room for its work. */
public final class Tile {
  public final int[] ids = new int[Tiling.AREA];

  public int index;

  /** The bottom left pixel. */
  public int x;

  public int y;

  /** The size, less what lies past the frame. */
  public int width;

  public int height;

  /** For the visitor to use. */
  public final Coverage coverage = new Coverage();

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
}
