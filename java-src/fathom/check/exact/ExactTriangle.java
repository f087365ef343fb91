package fathom.check.exact;

import fathom.draw.DrawCall;
import fathom.draw.DrawList;
import fathom.draw.EyeTriangle;
import fathom.draw.PixelRays;
import org.joml.Vector3d;

/** A triangle's exact inverse depth over the screen, and how much rounding could change it. */
public final class ExactTriangle {
  /** Snapping moves a corner by less than this many pixels. */
  private static final double SNAP = 1.0 / 128;

  public int id = DrawList.NO_ID;
  public CheckedDraw checked;
  public final Vector3d[] corners = {new Vector3d(), new Vector3d(), new Vector3d()};

  /** One unit long, in eye space, on the side of the eye. */
  public final Vector3d normal = new Vector3d();

  /** Inverse depth is perX * x + perY * y + atOrigin. */
  public double perX;

  public double perY;
  private double atOrigin;
  private double leastInverseDepth;
  private double mostInverseDepth;
  private double twiceArea;
  private boolean edgeOn;

  /** Moving the plane by one unit changes inverse depth by this, times inverse depth in perspective. */
  double inverseDepthPerHeight;

  /** How far the plane may lie from where it was meant to, by the decimals and bits of its input. */
  public double decimalTolerance;

  public double binaryTolerance;

  /** The coefficients of {@link #roundingError}. */
  double error0;

  double error1;
  double error2;

  void load(CheckedDraw owner, int wanted, EyeTriangle source) {
    checked = owner;
    id = wanted;
    source.load(checked.call, id);
    double nearest = Double.POSITIVE_INFINITY;
    double farthest = Double.NEGATIVE_INFINITY;
    for (int i = 0; i < 3; i++) {
      double eyeDepth = -corners[i].set(source.corner(i)).z;
      nearest = eyeDepth < nearest ? eyeDepth : nearest;
      farthest = eyeDepth > farthest ? eyeDepth : farthest;
    }
    boolean passesEye = checked.call.mapping.perspective() && nearest <= 0;
    leastInverseDepth = checked.depthStep.inverseDepth(farthest);
    mostInverseDepth = passesEye ? Double.POSITIVE_INFINITY : checked.depthStep.inverseDepth(nearest);
    twiceArea = source.normal().length();
    source.normal().mul((source.facesEye() ? 1 : -1) / twiceArea, normal);
    project(checked.call);
  }

  /** At a pixel's centre, on the triangle's plane. */
  public double inverseDepth(int x, int y) {
    return perX * (x + 0.5) + perY * (y + 0.5) + atOrigin;
  }

  /** An inverse depth held to what the triangle has, for its plane runs wild beside a sliver. */
  public double held(double inverseDepth) {
    return inverseDepth < leastInverseDepth ? leastInverseDepth
        : inverseDepth > mostInverseDepth ? mostInverseDepth : inverseDepth;
  }

  /** Whether a pixel with this inverse depth is covered only because the corners were snapped. */
  public boolean isSnappedOnto(double inverseDepth) {
    double beyond = Math.abs(inverseDepth - held(inverseDepth));
    return edgeOn || (beyond > 1e-12 * Math.abs(inverseDepth) && beyond <= SNAP * steepness());
  }

  public double steepness() {
    return Math.abs(perX) + Math.abs(perY);
  }

  /** How far float32 arithmetic may be off, in inverse depth. */
  public double roundingError(double inverseDepth) {
    return error0 + Math.abs(inverseDepth) * (error1 + Math.abs(inverseDepth) * error2);
  }

  /** The change in inverse depth from moving the plane by a height along its normal. */
  public double lift(double height, double inverseDepth) {
    return height * inverseDepthPerHeight * (checked.call.mapping.perspective() ? inverseDepth : 1);
  }

  /** This triangle's share of a gap beyond which no comparison can find anything. */
  public double reach(double inverseDepth) {
    return roundingError(inverseDepth)
        + lift(2 * decimalTolerance + binaryTolerance, inverseDepth)
        + checked.depthStep.widestStep * checked.depthStep.rateAt(inverseDepth);
  }

  /** The window depth that an exact pipeline with this triangle's state would give an inverse depth. */
  public double idealWindowDepth(double inverseDepth) {
    DrawCall call = checked.call;
    double windowDepth = checked.depthStep.windowDepth(inverseDepth);
    double rate = checked.depthStep.rateAt(inverseDepth);
    double step = call.format.step(windowDepth);
    return call.clamp(windowDepth + call.draw.depth().offset(perX / rate, perY / rate, step));
  }

  /** The least height of the triangle over any of its sides. */
  public double width() {
    double longest = 0;
    for (int i = 0; i < 3; i++) {
      longest = Math.max(longest, corners[i].distanceSquared(corners[(i + 1) % 3]));
    }
    return twiceArea / Math.sqrt(longest);
  }

  public boolean hasCornersOf(ExactTriangle other) {
    return hasCorner(other.corners[0]) && hasCorner(other.corners[1]) && hasCorner(other.corners[2]);
  }

  /** Writes the greatest size of each coordinate among the corners. */
  void reachInEyeSpace(Vector3d reach) {
    reach.zero();
    for (Vector3d corner : corners) {
      ExactTriangles.widen(reach, corner.x, corner.y, corner.z);
    }
  }

  private boolean hasCorner(Vector3d point) {
    return point.equals(corners[0], 0) || point.equals(corners[1], 0) || point.equals(corners[2], 0);
  }

  private void project(DrawCall call) {
    PixelRays rays = call.rays;
    double height = normal.dot(corners[0]) - normal.x * rays.originX.constant() - normal.y * rays.originY.constant();
    double descent = normal.x * rays.directionX.constant() + normal.y * rays.directionY.constant() - normal.z;
    // A ray meets the plane at eye depth height / descent, of which one part varies on screen.
    boolean perspective = call.mapping.perspective();
    PixelRays.Affine alongX = perspective ? rays.directionX : rays.originX;
    PixelRays.Affine alongY = perspective ? rays.directionY : rays.originY;
    double scale = 1 / (perspective ? height : descent);
    perX = (normal.x * alongX.perX() + normal.y * alongY.perX()) * scale;
    perY = (normal.x * alongX.perY() + normal.y * alongY.perY()) * scale;
    atOrigin = (perspective ? descent : -height) * scale;
    inverseDepthPerHeight = Math.abs(scale);
    edgeOn = !Double.isFinite(perX + perY + atOrigin);
    if (edgeOn) {
      normal.set(0, 0, 1);
      perX = 0;
      perY = 0;
      atOrigin = leastInverseDepth;
      inverseDepthPerHeight = 0;
    }
  }
}
