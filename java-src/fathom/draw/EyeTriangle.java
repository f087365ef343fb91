package fathom.draw;

import org.joml.Matrix4d;
import org.joml.Matrix4dc;
import org.joml.Vector3d;

/**
 * One element in eye space, from its original vertices and in doubles, to meet with pixel rays. It
 * is a cursor: load an id, then ask. Nothing here is clipped, projected or rounded.
 */
public final class EyeTriangle {
  private final Matrix4d modelView = new Matrix4d();
  private final Vector3d[] corners = {new Vector3d(), new Vector3d(), new Vector3d()};
  private final Vector3d side1 = new Vector3d();
  private final Vector3d side2 = new Vector3d();
  private final Vector3d normal = new Vector3d();
  private final Vector3d gradient = new Vector3d();
  private final double[] planes = new double[9];
  private boolean hasPlanes;
  private DrawCall call;
  private int id;
  private double weight1;
  private double weight2;

  /** Points the cursor at an id of a call. */
  public void load(DrawCall owner, int wanted) {
    if (owner == call && wanted == id) {
      return;
    }
    if (owner != call) {
      owner.pass.view().mul(owner.draw.model(), modelView);
    }
    call = owner;
    id = wanted;
    hasPlanes = false;
    int element = call.element(id);
    double[] positions = call.draw.mesh().positions();
    for (int corner = 0; corner < 3; corner++) {
      int at = 3 * call.draw.vertex(element, corner);
      modelView.transformPosition(
          corners[corner].set(positions[at], positions[at + 1], positions[at + 2]));
    }
    if (call.draw.isLine(element)) {
      widenLine();
    }
    corners[1].sub(corners[0], side1).cross(corners[2].sub(corners[0], side2), normal);
  }

  public DrawCall call() {
    return call;
  }

  /** A corner in eye space. The vector is the cursor's own. */
  public Vector3d corner(int corner) {
    return corners[corner];
  }

  /** The normal of the front face, twice the area long. The vector is the cursor's own. */
  public Vector3d normal() {
    return normal;
  }

  public double cornerDepth(int corner) {
    return -corners[corner].z;
  }

  /** Whether the eye is on the side that the normal points to. */
  public boolean facesEye() {
    return call.mapping.perspective() ? normal.dot(corners[0]) < 0 : normal.z > 0;
  }

  /** Whether it is a front face. A projection that mirrors the picture turns every winding round. */
  public boolean isFront() {
    Matrix4dc lens = call.pass.projection().matrix();
    return call.draw.isLine(call.element(id))
        || call.isFront(facesEye() == (lens.m00() * lens.m11() > lens.m10() * lens.m01()));
  }

  /** The eye depth at which the ray through a window position meets the plane. */
  public double eyeDepth(double x, double y) {
    PixelRays rays = call.rays;
    double height = normal.dot(corners[0]);
    height -= normal.x * rays.originX.at(x, y) + normal.y * rays.originY.at(x, y);
    double descent = normal.x * rays.directionX.at(x, y) + normal.y * rays.directionY.at(x, y);
    return height / (descent - normal.z);
  }

  /** Moves to the point seen at a window position, and gives its eye depth. */
  public double moveTo(double x, double y) {
    return weigh(x, y) ? eyeDepth(x, y) : cornerDepth(0);
  }

  /**
   * Three planes over the window, each as its change with x, with y, and its constant. The first and the second, over
   * the third, are the weights of corners 1 and 2. The array is the cursor's own.
   */
  public double[] weightPlanes() {
    if (!hasPlanes) {
      PixelRays rays = call.rays;
      planes[6] = normal.x * rays.directionX.perX() + normal.y * rays.directionY.perX();
      planes[7] = normal.x * rays.directionX.perY() + normal.y * rays.directionY.perY();
      planes[8] = normal.x * rays.directionX.constant() + normal.y * rays.directionY.constant() - normal.z;
      double inverseArea = 1 / normal.lengthSquared();
      weightPlane(0, side2.cross(normal, gradient).mul(inverseArea));
      weightPlane(3, normal.cross(side1, gradient).mul(inverseArea));
      hasPlanes = true;
    }
    return planes;
  }

  /** Three corner values, interpolated with perspective at the point of {@link #moveTo}. */
  public double blend(double at0, double at1, double at2) {
    return at0 + (at1 - at0) * weight1 + (at2 - at0) * weight2;
  }

  /** The alpha at the point of {@link #moveTo}. */
  public double alpha() {
    return call.draw.alphaAt(call.element(id), weight1, weight2);
  }

  /** Whether an alpha mask discards the fragment of an id at a pixel. It may move the cursor. */
  public boolean isCut(DrawCall owner, int wanted, int x, int y) {
    if (!owner.masks) {
      return false;
    }
    load(owner, wanted);
    weigh(x + 0.5, y + 0.5);
    return call.draw.isCutAt(call.element(id), weight1, weight2);
  }

  /** Sets the weights. False if the triangle has no area, or the ray runs along it. */
  private boolean weigh(double x, double y) {
    double[] p = weightPlanes();
    double inverse = 1 / (p[6] * x + (p[7] * y + p[8]));
    weight1 = (p[0] * x + (p[1] * y + p[2])) * inverse;
    weight2 = (p[3] * x + (p[4] * y + p[5])) * inverse;
    if (!Double.isFinite(weight1 + weight2)) {
      weight1 = 0;
      weight2 = 0;
      return false;
    }
    return true;
  }

  /**
   * A weight is g . (origin - corner 0) + depth * g . direction, and depth is a height over the third plane. Either the
   * origin or the direction is the same for every ray, so the weight times that plane is a plane too.
   */
  private void weightPlane(int at, Vector3d g) {
    PixelRays rays = call.rays;
    PixelRays.Affine fromX = rays.originX;
    PixelRays.Affine fromY = rays.originY;
    double start = g.x * fromX.constant() + g.y * fromY.constant() - g.dot(corners[0]);
    double height = normal.dot(corners[0]) - normal.x * fromX.constant() - normal.y * fromY.constant();
    double along = g.x * rays.directionX.constant() + g.y * rays.directionY.constant() - g.z;
    double perOriginX = g.x * planes[8] - normal.x * along;
    double perOriginY = g.y * planes[8] - normal.y * along;
    planes[at] = start * planes[6] + height * (g.x * rays.directionX.perX() + g.y * rays.directionY.perX())
        + perOriginX * fromX.perX() + perOriginY * fromY.perX();
    planes[at + 1] = start * planes[7] + height * (g.x * rays.directionX.perY() + g.y * rays.directionY.perY())
        + perOriginX * fromX.perY() + perOriginY * fromY.perY();
    planes[at + 2] = start * planes[8] + height * along;
  }

  /** Gives a line a third corner beside its first, so that values follow its major axis on screen. */
  private void widenLine() {
    double clipW0 = call.rays.clipW(cornerDepth(0));
    double clipW1 = call.rays.clipW(cornerDepth(1));
    double alongX = corners[1].x * clipW0 - corners[0].x * clipW1;
    double alongY = corners[1].y * clipW0 - corners[0].y * clipW1;
    boolean level =
        Math.abs(alongX * call.pass.projection().matrix().m00() * call.pass.viewport().width())
            >= Math.abs(alongY * call.pass.projection().matrix().m11() * call.pass.viewport().height());
    corners[2].add(level ? 0 : -alongY, level ? alongX : 0, 0);
  }
}
