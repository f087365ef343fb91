package fathom.frame;

import fathom.draw.DrawList;
import fathom.draw.state.Span;
import fathom.util.HeapGuard;
import java.util.Arrays;

/** Internal. What a frame's pixels show, as exact points, normals and labels. */
public final class PixelGeometry {
  private PixelGeometry() {}

  /**
   * Three numbers for each pixel, top row first, and NaN where it shows nothing.
   *
   * @param reads {@link Span#POSITION}, or {@link Span#NORMAL} with or without {@link SpanGeometry#FLAT}
   */
  public static double[] vectors(Frame frame, int reads) {
    HeapGuard.requirePixels("Reading back a frame", frame.width(), frame.height(), 3 * Double.BYTES);
    double[] xyz = new double[3 * frame.width() * frame.height()];
    Arrays.fill(xyz, Double.NaN);
    SpanGeometry geometry = new SpanGeometry();
    Span span = new Span();
    boolean normals = reads != Span.POSITION;
    int longest = frame.lens == null || (reads & SpanGeometry.FLAT) != 0 ? Span.LONGEST : 1;
    int[] ids = new int[frame.width()];
    for (int y = 0; y < frame.height(); y++) {
      frame.copyIds(y, ids, 0);
      for (int x = 0, length; x < ids.length; x += length) {
        int id = ids[x];
        for (length = 1; length < longest && x + length < ids.length && ids[x + length] == id; ) {
          length++;
        }
        span.count = 0;
        if (id != DrawList.NO_ID) {
          span.x = Lens.rayX(frame.lens, x, y);
          span.y = Lens.rayY(frame.lens, x, y);
          geometry.add(span, frame.drawList().callOf(id), id, length, reads);
          geometry.finish(span, frame.drawList().callOf(id), reads);
        }
        for (int i = 0, at = 3 * frame.rowMajor(x, y); i < span.count; i++) {
          xyz[at++] = normals ? span.normalX[i] : span.positionX[i];
          xyz[at++] = normals ? span.normalY[i] : span.positionY[i];
          xyz[at++] = normals ? span.normalZ[i] : span.positionZ[i];
        }
      }
    }
    return xyz;
  }

  /** The label of the surface that each pixel shows, top row first, and 0 for the background. */
  public static int[] labels(Frame frame, int[] labelOfSurface) {
    int[] labels = new int[frame.width() * frame.height()];
    for (int y = 0; y < frame.height(); y++) {
      frame.copyIds(y, labels, frame.rowMajor(0, y));
    }
    for (int at = 0, id = DrawList.NO_ID, label = 0; at < labels.length; at++) {
      if (labels[at] != id) {
        id = labels[at];
        label = id == DrawList.NO_ID ? 0 : labelOfSurface[frame.drawList().callOf(id).draw.surface()];
      }
      labels[at] = label;
    }
    return labels;
  }
}
