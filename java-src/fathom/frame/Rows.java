package fathom.frame;

import fathom.buffer.Tiling;

/**
 * Internal. A frame's ids or codes, by rows. It reads a whole row of tiles at a time, since one row of pixels lies in
 * too many cache lines. It is for one thread, until the frame is drawn again.
 */
public final class Rows {
  private final Frame frame;
  private final boolean ofIds;
  private final int[] tile = new int[Tiling.AREA];
  private final int[][] rows;
  private int band = -1;

  private Rows(Frame frame, boolean ofIds) {
    this.frame = frame;
    this.ofIds = ofIds;
    rows = new int[Math.min(Tiling.SIDE, frame.height())][frame.drawList().tiling().columns() * Tiling.SIDE];
  }

  public static Rows ofIds(Frame frame) {
    return new Rows(frame, true);
  }

  static Rows ofCodes(Frame frame) {
    return new Rows(frame, false);
  }

  /** The values of a row, and padding after them. They last until a row of other tiles is asked for. */
  public int[] get(int y) {
    if (band != y >> Tiling.SHIFT) {
      band = y >> Tiling.SHIFT;
      int columns = rows[0].length >> Tiling.SHIFT;
      for (int column = 0; column < columns; column++) {
        if (ofIds) {
          frame.loadIds(band * columns + column, tile);
        } else {
          frame.depth.loadTile(band * columns + column, tile);
        }
        spread(column * Tiling.SIDE);
      }
    }
    return rows[y & (Tiling.SIDE - 1)];
  }

  private void spread(int left) {
    for (int y = 0; y < rows.length; y++) {
      for (int x = 0; x < Tiling.SIDE; x += Tiling.STRIP) {
        System.arraycopy(tile, Tiling.offset(x, y), rows[y], left + x, Tiling.STRIP);
      }
    }
  }
}
