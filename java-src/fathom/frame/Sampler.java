package fathom.frame;

import fathom.buffer.DepthFormat;
import fathom.draw.Pass;
import fathom.draw.state.Viewport;
import java.util.function.Supplier;
import org.joml.Matrix4d;
import org.joml.Matrix4dc;
import org.joml.Vector2d;
import org.joml.Vector3d;
import org.joml.Vector4d;
import org.joml.Vector4dc;

/**
 * A finished frame as a shader reads it. No read allocates, and any thread may make one. A position is in pixels from
 * the bottom left, and one outside the frame reads the nearest pixel.
 */
public final class Sampler {
  /** A frame of the public API. */
  public interface Source {
    Frame pixels();

    Sampler sampler();
  }

  private final Frame frame;
  private final int width;
  private final int height;
  private final Supplier<EyeDepths> readBack;
  private final boolean increasing;
  private final boolean float32;
  private final DepthFormat format;
  /** The code of depth 1, or 0 for floats. */
  private final double scale;

  /** From the user's world to window x, y and depth, all times w, through the first pass. */
  private final Matrix4d toWindow;
  /** The eye with a w of 1, or the unit direction toward it with a w of 0. */
  private final Vector4d eye;

  /** Whether w is always 1, as for a sun. */
  private final boolean affine;
  private volatile EyeDepths eyeDepths;

  public Sampler(Frame frame, Supplier<EyeDepths> readBack, double rangeNear, double rangeFar) {
    this.frame = frame;
    this.readBack = readBack;
    width = frame.width();
    height = frame.height();
    Pass pass = frame.drawList().passes().get(0);
    float32 = pass.arithmetic().float32();
    format = frame.depth.format();
    scale = format.floating() ? 0 : format.scale();
    Viewport port = pass.viewport();
    double low = pass.projection().volume().ndcLow();
    double stretch = (rangeFar - rangeNear) / (1 - low);
    increasing = (stretch > 0) != pass.projection().volume().reversed();
    toWindow = new Matrix4d()
        .translation(port.x() + port.width() / 2.0, port.y() + port.height() / 2.0, rangeNear - low * stretch)
        .scale(port.width() / 2.0, port.height() / 2.0, stretch)
        .mul(pass.projection().matrix()).mul(pass.view()).translate(pass.origin().negate(new Vector3d()));
    affine = toWindow.m03() == 0 && toWindow.m13() == 0 && toWindow.m23() == 0 && toWindow.m33() == 1;
    eye = pass.toWorld().transform(
        pass.projection().isPerspective() ? new Vector4d(0, 0, 0, 1) : new Vector4d(0, 0, 1, 0));
    eye.div(eye.w == 0 ? eye.length() : 1);
  }

  public Matrix4dc toWindow() {
    return toWindow;
  }

  public Vector4dc eye() {
    return eye;
  }

  /** Whether window depth grows with the distance. */
  public boolean increases() {
    return increasing;
  }

  /** The cosine between a unit normal at a point and the way from there to the eye. */
  public double facing(double x, double y, double z, double normalX, double normalY, double normalZ) {
    if (eye.w == 0) {
      return eye.x * normalX + eye.y * normalY + eye.z * normalZ;
    }
    return ((eye.x - x) * normalX + (eye.y - y) * normalY + (eye.z - z) * normalZ)
        / Vector3d.length(eye.x - x, eye.y - y, eye.z - z);
  }

  /** Window x, y or depth, for {@code axis} 0, 1 or 2, of a point in the world. It is NaN behind the eye. */
  public double project(int axis, double x, double y, double z) {
    if (frame.lens != null && axis < 2) {
      return frame.lens.distort(new Vector2d(pinhole(0, x, y, z), pinhole(1, x, y, z))).get(axis);
    }
    return pinhole(axis, x, y, z);
  }

  /** The point of the world at a window position and depth. */
  public Vector3d unproject(double x, double y, double windowDepth) {
    Vector2d ray = frame.lens == null ? new Vector2d(x, y) : frame.lens.undistort(new Vector2d(x, y));
    return toWindow.invert(new Matrix4d()).transformProject(new Vector3d(ray, windowDepth));
  }

  private double pinhole(int axis, double x, double y, double z) {
    Matrix4d m = toWindow;
    double w = m.m03() * x + m.m13() * y + m.m23() * z + m.m33();
    double value = axis == 0 ? m.m00() * x + m.m10() * y + m.m20() * z + m.m30()
        : axis == 1 ? m.m01() * x + m.m11() * y + m.m21() * z + m.m31()
        : m.m02() * x + m.m12() * y + m.m22() * z + m.m32();
    return w == 1 ? value : w > 0 ? value / w : Double.NaN;
  }

  public double windowDepth(double x, double y) {
    return frame.windowDepth(column(x), row(y));
  }

  /** It is infinite where nothing was drawn. */
  public double eyeDepth(double x, double y) {
    EyeDepths depths = eyeDepths == null ? readBack() : eyeDepths;
    double depth = depths.at(column(x), row(y));
    return depth == 0 ? Double.POSITIVE_INFINITY : depth;
  }

  /** Red, green or blue, for {@code channel} 0, 1 or 2, from 0 to 1. */
  public double color(int channel, double x, double y) {
    return (frame.color(column(x), row(y)) >> (16 - 8 * channel) & 255) / 255.0;
  }

  /** Whether a window depth would be stored as a code that is farther than a pixel's. */
  public boolean isBehind(double x, double y, double windowDepth) {
    int stored = frame.code(column(x), row(y));
    // Most depths are so far from the stored one that it does not matter how they round.
    long lead = (long) (windowDepth * scale) - Integer.toUnsignedLong(stored);
    boolean plain = scale > 0 && windowDepth >= 0 && windowDepth <= 1 && Math.abs(lead) > 2;
    return plain ? (lead > 0) == increasing : isBehind(code(windowDepth), stored);
  }

  /**
   * 1 where the frame sees a point of the world, and 0 where something nearer hides it. All that is outside the frame
   * counts as seen.
   *
   * @param bias in window depth, toward the frame's eye
   * @param filtered whether to blend the four compares around the point, as a GPU's linear filter does
   */
  public double visibility(double x, double y, double z, double bias, boolean filtered) {
    return visibility(x, y, z, bias, filtered, 0, 0);
  }

  /** The same for a tap that lies some texels to the right and up. */
  public double visibility(double x, double y, double z, double bias, boolean filtered, double right, double up) {
    Matrix4d m = toWindow;
    double windowX = affine ? m.m00() * x + m.m10() * y + m.m20() * z + m.m30() : project(0, x, y, z);
    double windowY = affine ? m.m01() * x + m.m11() * y + m.m21() * z + m.m31() : project(1, x, y, z);
    double depth = affine ? m.m02() * x + m.m12() * y + m.m22() * z + m.m32() : project(2, x, y, z);
    depth -= increasing ? bias : -bias;
    if (!(windowX >= 0 && windowX <= width && windowY >= 0 && windowY <= height
        && (increasing ? depth <= 1 : depth >= 0))) {
      return 1;
    }
    return filtered ? filtered(windowX + right, windowY + up, depth) : isBehind(windowX, windowY, depth) ? 0 : 1;
  }

  /** The share of the four texels around a position that a window depth is not behind. */
  private double filtered(double x, double y, double windowDepth) {
    int code = code(windowDepth);
    double left = Math.floor(x - 0.5);
    double bottom = Math.floor(y - 0.5);
    double across = x - 0.5 - left;
    double up = y - 0.5 - bottom;
    return (1 - up) * ((1 - across) * seen(code, left, bottom) + across * seen(code, left + 1, bottom))
        + up * ((1 - across) * seen(code, left, bottom + 1) + across * seen(code, left + 1, bottom + 1));
  }

  private double seen(int code, double x, double y) {
    return isBehind(code, frame.code(column(x), row(y))) ? 0 : 1;
  }

  private boolean isBehind(int code, int stored) {
    int order = Integer.compareUnsigned(code, stored);
    return increasing ? order > 0 : order < 0;
  }

  /** As the rasterizer would store it, so that a surface is never behind itself. */
  private int code(double windowDepth) {
    double held = windowDepth > 1 ? 1 : windowDepth > 0 ? windowDepth : 0;
    return float32 && (float) held == held ? format.codeInFloat32((float) held) : format.code(held);
  }

  private synchronized EyeDepths readBack() {
    eyeDepths = eyeDepths == null ? readBack.get() : eyeDepths;
    return eyeDepths;
  }

  private int column(double x) {
    return Math.max(0, Math.min(width - 1, (int) x));
  }

  private int row(double y) {
    return Math.max(0, Math.min(height - 1, (int) y));
  }
}
