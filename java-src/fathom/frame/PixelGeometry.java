package fathom.frame;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import fathom.draw.DrawCall;
import fathom.draw.DrawList;
import fathom.draw.Pass;
import fathom.draw.state.Span;
import fathom.io.depth.Grid;
import fathom.util.HeapGuard;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.joml.Matrix4d;
import org.joml.Vector3d;

/** Internal. What a frame's pixels show, as distances along rays, points in the world, and labels. */
public final class PixelGeometry {
  private static final int POINT_BYTES = 3 * Double.BYTES + 3;
  private static final double CENTRE = 0.5;

  private PixelGeometry() {}

  /** The distance along each pixel's ray. Parallel rays start on the plane of the eye. */
  public static Grid rayDistances(EyeDepths depths, Grid eyeDepths) {
    Frame frame = depths.frame();
    Grid distances = eyeDepths.blank();
    for (int y = 0; y < frame.height(); y++) {
      for (int x = 0; x < frame.width(); x++) {
        int pixel = frame.rowMajor(x, y);
        if (eyeDepths.values[pixel] != 0) {
          DrawCall call = depths.writer(x, y);
          distances.values[pixel] = eyeDepths.values[pixel] * Vector3d.length(
              call.rays.directionX.at(x + CENTRE, y + CENTRE), call.rays.directionY.at(x + CENTRE, y + CENTRE), 1);
        }
      }
    }
    return distances;
  }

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
    for (int y = 0; y < frame.height(); y++) {
      for (int x = 0, length; x < frame.width(); x += length) {
        int id = frame.id(x, y);
        for (length = 1; length < Span.LONGEST && x + length < frame.width() && frame.id(x + length, y) == id; ) {
          length++;
        }
        span.count = 0;
        if (id != DrawList.NO_ID) {
          span.x = x + CENTRE;
          span.y = y + CENTRE;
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
      for (int x = 0; x < frame.width(); x++) {
        int surface = frame.surface(x, y);
        labels[frame.rowMajor(x, y)] = surface < 0 ? 0 : labelOfSurface[surface];
      }
    }
    return labels;
  }

  /** Writes a binary PLY file with a coloured point, in world space, for each pixel that has a depth. */
  public static void writePoints(EyeDepths depths, Grid eyeDepths, OutputStream out) throws IOException {
    Frame frame = depths.frame();
    out.write(("ply\nformat binary_little_endian 1.0\nelement vertex " + eyeDepths.span().count()
        + "\nproperty double x\nproperty double y\nproperty double z"
        + "\nproperty uchar red\nproperty uchar green\nproperty uchar blue\nend_header\n").getBytes(ISO_8859_1));
    int[] colors = new int[eyeDepths.values.length];
    frame.copyColors(colors);
    Matrix4d[] toWorld = frame.drawList().passes().stream().map(Pass::toWorld).toArray(Matrix4d[]::new);
    ByteBuffer row = ByteBuffer.allocate(frame.width() * POINT_BYTES).order(ByteOrder.LITTLE_ENDIAN);
    Vector3d point = new Vector3d();
    for (int y = frame.height() - 1; y >= 0; y--) {
      for (int x = 0; x < frame.width(); x++) {
        double eyeDepth = eyeDepths.values[frame.rowMajor(x, y)];
        if (eyeDepth != 0 && Double.isFinite(eyeDepth)) {
          DrawCall call = depths.writer(x, y);
          toWorld[call.passIndex].transformPosition(call.rays.eyeX(x + CENTRE, y + CENTRE, eyeDepth),
              call.rays.eyeY(x + CENTRE, y + CENTRE, eyeDepth), -eyeDepth, point);
          int rgb = colors[frame.rowMajor(x, y)];
          row.putDouble(point.x).putDouble(point.y).putDouble(point.z);
          row.put((byte) (rgb >> 16)).put((byte) (rgb >> 8)).put((byte) rgb);
        }
      }
      out.write(row.array(), 0, row.position());
      row.clear();
    }
  }
}
