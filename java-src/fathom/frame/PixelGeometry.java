package fathom.frame;

import fathom.draw.DrawCall;
import fathom.draw.DrawList;
import fathom.draw.state.Span;
import fathom.util.HeapGuard;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Internal. What a frame's pixels show, as exact points, normals and labels. */
public final class PixelGeometry {
  private final Frame frame;
  private final Rows rows;
  private final int width;
  private final Span span = new Span();

  private PixelGeometry(Frame frame) {
    this.frame = frame;
    rows = Rows.ofIds(frame);
    width = frame.width();
  }

  /**
   * Three numbers for each pixel, top row first, and NaN where it shows nothing.
   *
   * @param reads {@link Span#POSITION}, or {@link Span#NORMAL} with or without {@link SpanGeometry#FLAT}
   */
  public static double[] vectors(Frame frame, int reads) {
    HeapGuard.requirePixels("Reading back a frame", frame.width(), frame.height(), 3 * Double.BYTES);
    DoubleBuffer xyz = DoubleBuffer.allocate(3 * frame.width() * frame.height());
    rows(frame, reads).forEach(xyz::put);
    return xyz.array();
  }

  /** The same, one row after another in one array. */
  public static Iterable<double[]> rows(Frame frame, int reads) {
    PixelGeometry pixels = new PixelGeometry(frame);
    SpanGeometry geometry = new SpanGeometry();
    double[] xyz = new double[3 * frame.width()];
    return () -> IntStream.range(0, frame.height())
        .mapToObj(row -> pixels.readVectors(geometry, frame.height() - 1 - row, reads, xyz)).iterator();
  }

  /** The label of the surface that each pixel shows, top row first, and 0 for the background. It has 16 bits. */
  public static char[] labels(Frame frame, int[] labelOfSurface) {
    PixelGeometry pixels = new PixelGeometry(frame);
    char[] labels = new char[frame.width() * frame.height()];
    for (int y = 0; y < frame.height(); y++) {
      pixels.readLabels(y, labelOfSurface, labels);
    }
    return labels;
  }

  private double[] readVectors(SpanGeometry geometry, int y, int reads, double[] xyz) {
    boolean normals = reads != Span.POSITION;
    boolean flat = (reads & SpanGeometry.FLAT) != 0;
    int[] ids = rows.get(y);
    for (int x = 0, length; x < width; x += length) {
      length = runAt(ids, x, flat ? width : frame.lens == null ? Span.LONGEST : 1);
      if (ids[x] == DrawList.NO_ID) {
        Arrays.fill(xyz, 3 * x, 3 * (x + length), Double.NaN);
        continue;
      }
      geometry.fill(span, frame.drawList().callOf(ids[x]), ids[x], Lens.rayX(frame.lens, x, y),
          Lens.rayY(frame.lens, x, y), flat ? 1 : length, reads);
      if (flat) {
        repeat(span.normalX[0], span.normalY[0], span.normalZ[0], xyz, 3 * x, 3 * (x + length));
        continue;
      }
      for (int i = 0, at = 3 * x; i < length; i++) {
        xyz[at++] = normals ? span.normalX[i] : span.positionX[i];
        xyz[at++] = normals ? span.normalY[i] : span.positionY[i];
        xyz[at++] = normals ? span.normalZ[i] : span.positionZ[i];
      }
    }
    return xyz;
  }

  private static void repeat(double x, double y, double z, double[] xyz, int from, int to) {
    for (int at = from; at < to; at += 3) {
      xyz[at] = x;
      xyz[at + 1] = y;
      xyz[at + 2] = z;
    }
  }

  private void readLabels(int y, int[] labelOfSurface, char[] labels) {
    int[] ids = rows.get(y);
    int start = frame.rowMajor(0, y);
    for (int x = 0; x < width; ) {
      int from = x++;
      if (ids[from] != DrawList.NO_ID) {
        DrawCall call = frame.drawList().callOf(ids[from]);
        while (x < width && call.holds(ids[x])) {
          x++;
        }
        Arrays.fill(labels, start + from, start + x, (char) labelOfSurface[call.draw.surface()]);
      }
    }
  }

  /** How many pixels from {@code x} on have its id. */
  private int runAt(int[] ids, int x, int longest) {
    int last = Math.min(width, x + longest) - 1;
    int differs = Arrays.mismatch(ids, x, last, ids, x + 1, last + 1);
    return 1 + (differs < 0 ? last - x : differs);
  }
}
