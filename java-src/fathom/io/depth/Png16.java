package fathom.io.depth;

import fathom.io.Png;
import java.io.IOException;
import java.io.OutputStream;

/** Internal. Distances in a 16-bit PNG, as depth cameras save them: scaled, rounded, and 0 for no data. */
public final class Png16 {
  public static final int MAX_VALUE = 0xFFFF;

  /** Adding this rounds a small double to a whole number, and leaves that in its low bits. */
  private static final double ROUNDER = 0x1p52;

  private final char[] values;
  private final int width;
  private int lost;

  /** Takes the distances in pieces of whole rows. */
  public Png16(Iterable<double[]> pieces, int width, int height, double scale) {
    values = new char[width * height];
    this.width = width;
    int start = 0;
    for (double[] piece : pieces) {
      for (int from = 0; from < piece.length; from += width, start += width) {
        storeRow(piece, from, start, scale);
      }
    }
  }

  /** How many of the distances are too great or too small to be stored at this scale. */
  public int lostCount() {
    return lost;
  }

  public void write(String comment, OutputStream out) throws IOException {
    Png.writeGrey16(values, width, comment, out);
  }

  /** A distance that does not fit becomes no data: clamping it would invent a surface. */
  private void storeRow(double[] distances, int from, int start, double scale) {
    for (int x = 0; x < width; x++) {
      double rounded = distances[from + x] * scale + ROUNDER;
      if (rounded > ROUNDER && rounded <= ROUNDER + MAX_VALUE) {
        values[start + x] = (char) Double.doubleToRawLongBits(rounded);
      } else if (distances[from + x] != 0) {
        lost++;
      }
    }
  }
}
