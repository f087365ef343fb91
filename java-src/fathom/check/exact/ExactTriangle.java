package fathom.check.exact;

import fathom.draw.DrawCall;
import fathom.draw.DrawList;
import fathom.draw.EyeTriangle;
import fathom.draw.PixelRays;
import fathom.draw.state.DepthState;
import fathom.surface.InputRounding;
import fathom.surface.PlaneTolerance;
import org.joml.Vector3d;
import org.joml.Vector3dc;

/** A triangle's exact inverse depth over the screen, and how much rounding could change it. */
public final class ExactTriangle {
  /** A triangle is edge-on if its whole range of depth lies within this many snaps on screen. */
  private static final double EDGE_ON = 8;

  private static final double COLLINEAR = 1e-10;

  public int id = DrawList.NO_ID;
  public CheckedDraw checked;
  public final Vector3d[] corners = {new Vector3d(), new Vector3d(), new Vector3d()};

  /** One unit long, in eye space, on the side of the eye. */
  public final Vector3d normal = new Vector3d();

  /** Whether that is the side from which its corners run counter-clockwise. */
  public boolean facesEye;

  /** Inverse depth is perX * x + perY * y + atOrigin. */
  public double perX;

  public double perY;
  private double atOrigin;

  /** The slopes that the rasterizer sees. They are the same, unless the near plane is tilted. */
  double slopeX;

  double slopeY;
  private double leastInverseDepth;
  private double mostInverseDepth;
  private double twiceArea;
  private boolean edgeOn;

  /** Moving the plane by one unit changes inverse depth by this, times inverse depth in perspective. */
  double inverseDepthPerHeight;

  public PlaneTolerance tolerance;

  public final Snapping snapping = new Snapping();

  /** Whether most of its rounding error comes of large coordinates that cancel. */
  public boolean farFromOrigin;

  /** The coefficients of {@link #roundingError}. */
  double error0;

  double error1;
  double error2;

  /** One unit of polygon offset, in window depth. In a float buffer it is the step at the greatest depth. */
  private double offsetUnit;

  void load(CheckedDraw owner, int wanted, EyeTriangle source) {
    checked = owner;
    id = wanted;
    DrawCall call = checked.call;
    source.load(call, id);
    double nearest = Double.POSITIVE_INFINITY;
    double farthest = Double.NEGATIVE_INFINITY;
    for (int i = 0; i < 3; i++) {
      double eyeDepth = -corners[i].set(source.corner(i)).z;
      nearest = eyeDepth < nearest ? eyeDepth : nearest;
      farthest = eyeDepth > farthest ? eyeDepth : farthest;
    }
    boolean passesEye = call.mapping.perspective() && nearest <= 0;
    leastInverseDepth = checked.depthStep.inverseDepth(farthest);
    mostInverseDepth = passesEye ? Double.POSITIVE_INFINITY : checked.depthStep.inverseDepth(nearest);
    twiceArea = source.normal().length();
    facesEye = source.facesEye();
    source.normal().mul((facesEye ? 1 : -1) / twiceArea, normal);
    project(call);
    snapping.load(call, corners, checked.rounding().snap * Math.sqrt(slopeX * slopeX + slopeY * slopeY));
    if (call.depth.hasOffset()) {
      double deepest = call.mapping.increasing() ? farthest : Math.max(nearest, call.mapping.near());
      offsetUnit = call.format.step(call.clamp(call.mapping.windowDepth(deepest)));
    }
  }

  /** At a pixel's centre, on the triangle's plane. */
  public double inverseDepth(int x, int y) {
    return inverseDepthAt(x + 0.5, y + 0.5);
  }

  /** At a window position, on the triangle's plane. */
  public double inverseDepthAt(double x, double y) {
    return perX * x + perY * y + atOrigin;
  }

  /** An inverse depth held to what the triangle has, for its plane runs wild beside a sliver. */
  public double held(double inverseDepth) {
    return inverseDepth < leastInverseDepth ? leastInverseDepth
        : inverseDepth > mostInverseDepth ? mostInverseDepth : inverseDepth;
  }

  /** The eye depth at a pixel. It never lies outside the triangle's own range. */
  public double eyeDepth(int x, int y) {
    return checked.depthStep.eyeDepth(held(inverseDepth(x, y)));
  }

  /** Writes the point in eye space that is at that depth on the pixel's ray. */
  public Vector3d eyePoint(int x, int y, Vector3d point) {
    double eyeDepth = eyeDepth(x, y);
    PixelRays rays = checked.call.rays;
    return point.set(rays.eyeX(x + 0.5, y + 0.5, eyeDepth), rays.eyeY(x + 0.5, y + 0.5, eyeDepth), -eyeDepth);
  }

  /** Whether the triangle has no depth of its own at a pixel, which it covers only because its corners were snapped. */
  public boolean isSnappedOnto(int x, int y) {
    double inverseDepth = inverseDepth(x, y);
    double beyond = Math.abs(inverseDepth - held(inverseDepth));
    return edgeOn || (beyond > 1e-12 * Math.abs(inverseDepth) && beyond <= 4 * checked.rounding().snap * steepness());
  }

  public double steepness() {
    return Math.abs(perX) + Math.abs(perY);
  }

  /** Whether it is square to the view axis. Every GPU then gives all its pixels one depth. */
  public boolean isHeadOn() {
    return mostInverseDepth - leastInverseDepth <= 1e-12 * Math.abs(leastInverseDepth);
  }

  /** How far float32 arithmetic may be off, in inverse depth. */
  public double roundingError(double inverseDepth) {
    return error0 + Math.abs(inverseDepth) * (error1 + Math.abs(inverseDepth) * error2);
  }

  /** The change in inverse depth from moving the plane by a height along its normal. */
  public double lift(double height, double inverseDepth) {
    return height * inverseDepthPerHeight * (checked.call.mapping.perspective() ? inverseDepth : 1);
  }

  /** The inverse depth that polygon offset adds, on a GPU whose offset unit is {@code steps} steps. */
  public double offset(double inverseDepth, int steps) {
    DepthState state = checked.call.depth;
    return state.hasOffset()
        ? -checked.away() * state.offset(slopeX, slopeY, steps * offsetUnit * checked.depthStep.rateAt(inverseDepth))
        : 0;
  }

  /** This triangle's share of a gap beyond which no comparison can find anything. */
  public double reach(double inverseDepth) {
    return roundingError(inverseDepth)
        + snapping.most(inverseDepth)
        + Math.max(Math.abs(offset(inverseDepth, 1)), Math.abs(offset(inverseDepth, 2)))
        + lift(tolerance.most(), inverseDepth)
        + checked.depthStep.widestStep * checked.depthStep.rateAt(inverseDepth);
  }

  /** The window depth that an exact pipeline with this triangle's state would give an inverse depth at a pixel. */
  public double idealWindowDepth(double inverseDepth, int x, int y) {
    DepthStep depthStep = checked.depthStep;
    double offset = -checked.away() * offset(inverseDepth, 1) / depthStep.rateAt(inverseDepth);
    return checked.call.clamp(depthStep.windowDepth(inverseDepth, x, y) + offset);
  }

  /** The tolerance of its corners along another normal than its own. */
  public PlaneTolerance toleranceAlong(Vector3dc otherNormal) {
    return checked.rounding().tolerance(id, otherNormal);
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
  Vector3d reachInEyeSpace(Vector3d reach) {
    return reach.set(
        InputRounding.greatest(corners[0].x, corners[1].x, corners[2].x),
        InputRounding.greatest(corners[0].y, corners[1].y, corners[2].y),
        InputRounding.greatest(corners[0].z, corners[1].z, corners[2].z));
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
    double snap = checked.rounding().snap;
    double range = Math.min(mostInverseDepth, checked.depthStep.inverseDepth(call.mapping.near())) - leastInverseDepth;
    edgeOn = !Double.isFinite(perX + perY + atOrigin)
        || isCollinear()
        || (isGrazed(perspective) && EDGE_ON * snap * steepness() > Math.abs(range));
    if (edgeOn) {
      // Its plane says nothing of where a ray meets it, so it stands for its farthest point.
      normal.set(0, 0, 1);
      perX = 0;
      perY = 0;
      atOrigin = leastInverseDepth;
      inverseDepthPerHeight = 0;
    }
    slopeX = perX - checked.away() * checked.depthStep.tiltX * checked.depthStep.rate0;
    slopeY = perY - checked.away() * checked.depthStep.tiltY * checked.depthStep.rate0;
  }

  /** Whether its corners lie so nearly in a row that its normal is only the noise of doubles. */
  private boolean isCollinear() {
    double sides = corners[0].distanceSquared(corners[1]) + corners[0].distanceSquared(corners[2]);
    return twiceArea * twiceArea < COLLINEAR * COLLINEAR * sides * (sides + corners[0].lengthSquared());
  }

  /** Whether the eye looks along it, to within a few degrees. A triangle that is merely small has a sound plane. */
  private boolean isGrazed(boolean perspective) {
    double sine = perspective ? normal.dot(corners[0]) / corners[0].length() : normal.z;
    return Math.abs(sine) < 0.1;
  }
}
