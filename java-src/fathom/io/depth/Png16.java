package fathom.io.depth;

import fathom.io.Png;
import java.io.IOException;
import java.io.OutputStream;

/** Internal. Distances in a 16-bit PNG, as depth cameras save them: scaled, rounded, and 0 for no data. */
public final class Png16 {
  public static final int MAX_VALUE = 0xFFFF;

  private Png16() {}

  /** How many of the distances are too great or too small to be stored at this scale. */
  public static int lostCount(Grid distances, double scale) {
    int lost = 0;
    for (double distance : distances.values) {
      lost += distance != 0 && stored(distance, scale) == 0 ? 1 : 0;
    }
    return lost;
  }

  public static void write(Grid distances, double scale, String comment, OutputStream out) throws IOException {
    Png.writeGrey16(distances.width, distances.height, (row, y) -> {
      for (int x = 0; x < row.length; x++) {
        row[x] = stored(distances.values[y * row.length + x], scale);
      }
    }, comment, out);
  }

  /** A distance that does not fit becomes no data: clamping it would invent a surface. */
  private static int stored(double distance, double scale) {
    double value = Math.rint(distance * scale);
    return value >= 1 && value <= MAX_VALUE ? (int) value : 0;
  }
}
