package fathom.frame;

import fathom.draw.Pass;
import fathom.draw.PixelRays;
import fathom.io.depth.Grid;
import fathom.util.HeapGuard;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.joml.Matrix4d;
import org.joml.Vector3d;

/** Internal. A picture of distances as points in the world. Its pixels count from the top left, as a grid's do. */
public final class Points {
  private static final int POINT_BYTES = 3 * Double.BYTES;

  private final Grid eyeDepths;
  private final Lens lens;
  private final PixelRays[] rays;
  private final Matrix4d[] toWorld;
  private final IntUnaryOperator passOfPixel;

  /** The lens may be null. */
  public Points(Grid eyeDepths, List<Pass> passes, Lens lens, IntUnaryOperator passOfPixel) {
    this.eyeDepths = eyeDepths;
    this.lens = lens;
    this.passOfPixel = passOfPixel;
    rays = passes.stream().map(PixelRays::new).toArray(PixelRays[]::new);
    toWorld = passes.stream().map(Pass::toWorld).toArray(Matrix4d[]::new);
  }

  public static Points of(EyeDepths depths, Grid eyeDepths) {
    Frame frame = depths.frame();
    return new Points(eyeDepths, frame.drawList().passes(), frame.lens,
        at -> depths.writer(at % frame.width(), frame.height() - 1 - at / frame.width()).passIndex);
  }

  /** Each value times the length of its ray at a depth of 1, to a {@code power}: 1 gives ray distances, -1 depths. */
  public Grid alongRays(int power) {
    Grid result = eyeDepths.blank();
    Vector3d far = new Vector3d();
    Vector3d origin = new Vector3d();
    for (int at = 0; at < result.values.length; at++) {
      if (eyeDepths.values[at] != 0) {
        double length = inEyeSpace(at, 1, far).distance(inEyeSpace(at, 0, origin));
        result.values[at] =
            Double.isNaN(length) ? 0 : power > 0 ? eyeDepths.values[at] * length : eyeDepths.values[at] / length;
      }
    }
    return result;
  }

  /**
   * Three numbers for each pixel: the unit normal of the surface through its neighbours, toward the eye, or 0. Along
   * each axis it takes the neighbour that is the nearer in depth, so that an outline does not bend it.
   */
  public double[] normals() {
    HeapGuard.requirePixels("Normals", eyeDepths.width, eyeDepths.height, POINT_BYTES);
    double[] xyz = new double[3 * eyeDepths.values.length];
    Vector3d point = new Vector3d();
    Vector3d across = new Vector3d();
    Vector3d down = new Vector3d();
    for (int at = 0; at < eyeDepths.values.length; at++) {
      int x = at % eyeDepths.width;
      int beside = closer(at, x > 0 ? at - 1 : -1, x + 1 < eyeDepths.width ? at + 1 : -1);
      int below = closer(at, at - eyeDepths.width, at + eyeDepths.width);
      if (has(at) && beside >= 0 && below >= 0) {
        inWorld(at, point);
        inWorld(beside, across).sub(point).cross(inWorld(below, down).sub(point)).normalize();
        toWorld[passOfPixel.applyAsInt(at)].transformPosition(inEyeSpace(at, 0, down)).sub(point);
        across.mul(across.dot(down) < 0 ? -1 : 1);
        for (int axis = 0; axis < 3 && across.isFinite(); axis++) {
          xyz[3 * at + axis] = across.get(axis);
        }
      }
    }
    return xyz;
  }

  /** Writes a binary PLY file with a point for each pixel that has a depth. The colours may be null. */
  public void write(int[] colors, OutputStream out) throws IOException {
    out.write(("ply\nformat binary_little_endian 1.0\nelement vertex "
        + IntStream.range(0, eyeDepths.values.length).filter(this::has).count()
        + "\nproperty double x\nproperty double y\nproperty double z"
        + (colors == null ? "" : "\nproperty uchar red\nproperty uchar green\nproperty uchar blue")
        + "\nend_header\n").getBytes(StandardCharsets.ISO_8859_1));
    ByteBuffer bytes = ByteBuffer.allocate(POINT_BYTES + 3).order(ByteOrder.LITTLE_ENDIAN);
    Vector3d point = new Vector3d();
    for (int at = 0; at < eyeDepths.values.length; at++) {
      if (has(at)) {
        inWorld(at, point);
        bytes.clear().putDouble(point.x).putDouble(point.y).putDouble(point.z);
        if (colors != null) {
          bytes.put((byte) (colors[at] >> 16)).put((byte) (colors[at] >> 8)).put((byte) colors[at]);
        }
        out.write(bytes.array(), 0, bytes.position());
      }
    }
  }

  private boolean has(int at) {
    return at >= 0 && at < eyeDepths.values.length && eyeDepths.values[at] != 0 && Double.isFinite(eyeDepths.values[at])
        && !Double.isNaN(Lens.rayX(lens, at % eyeDepths.width, eyeDepths.height - 1 - at / eyeDepths.width));
  }

  private int closer(int at, int one, int other) {
    double[] depths = eyeDepths.values;
    if (has(one) && has(other)) {
      return Math.abs(depths[one] - depths[at]) < Math.abs(depths[other] - depths[at]) ? one : other;
    }
    return has(one) ? one : has(other) ? other : -1;
  }

  private Vector3d inWorld(int at, Vector3d point) {
    return toWorld[passOfPixel.applyAsInt(at)].transformPosition(inEyeSpace(at, eyeDepths.values[at], point));
  }

  private Vector3d inEyeSpace(int at, double eyeDepth, Vector3d point) {
    int column = at % eyeDepths.width;
    int row = eyeDepths.height - 1 - at / eyeDepths.width;
    double x = Lens.rayX(lens, column, row);
    double y = Lens.rayY(lens, column, row);
    PixelRays own = rays[passOfPixel.applyAsInt(at)];
    return point.set(own.eyeX(x, y, eyeDepth), own.eyeY(x, y, eyeDepth), -eyeDepth);
  }
}
