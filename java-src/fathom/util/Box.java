package fathom.util;

import org.joml.Matrix4dc;
import org.joml.Vector3d;
import org.joml.Vector3dc;

/** An axis-aligned box. It grows in place, so only its maker may change it. Trees pack theirs into float arrays. */
public final class Box {
  public final Vector3d min = new Vector3d(Double.POSITIVE_INFINITY);
  public final Vector3d max = new Vector3d(Double.NEGATIVE_INFINITY);

  private Box() {}

  /** The box around nothing, which adds nothing to a union. */
  public static Box empty() {
    return new Box();
  }

  /** Takes in a point, unless it is not finite. */
  public Box include(double x, double y, double z) {
    // Most points lie inside, and Math.min is slow until C2 has compiled it.
    boolean inside = x > min.x && x < max.x && y > min.y && y < max.y && z > min.z && z < max.z;
    if (!inside && Double.isFinite(x) && Double.isFinite(y) && Double.isFinite(z)) {
      min.set(Math.min(min.x, x), Math.min(min.y, y), Math.min(min.z, z));
      max.set(Math.max(max.x, x), Math.max(max.y, y), Math.max(max.z, z));
    }
    return this;
  }

  public Box include(Vector3dc point) {
    return include(point.x(), point.y(), point.z());
  }

  public boolean meets(Box other) {
    return min.x <= other.max.x && min.y <= other.max.y && min.z <= other.max.z
        && other.min.x <= max.x && other.min.y <= max.y && other.min.z <= max.z;
  }

  /** From the box to a point; 0 for one inside it. */
  public double distance(Vector3dc point) {
    return new Vector3d(point).max(min).min(max).distance(point);
  }

  public Box include(Box other) {
    min.min(other.min);
    max.max(other.max);
    return this;
  }

  /** Takes in the vertex numbered {@code vertex} of an array of x, y and z. */
  public Box include(double[] xyz, int vertex) {
    return include(xyz[3 * vertex], xyz[3 * vertex + 1], xyz[3 * vertex + 2]);
  }

  public Box grow(double margin) {
    min.sub(margin, margin, margin);
    max.add(margin, margin, margin);
    return this;
  }

  /** False for the empty box too. */
  public boolean isFinite() {
    return min.isFinite() && max.isFinite();
  }

  /** A new box around this one's image. */
  public Box transformed(Matrix4dc affine) {
    Box image = new Box();
    affine.transformAab(min, max, image.min, image.max);
    return image;
  }

  public Vector3d centre() {
    return min.add(max, new Vector3d()).mul(0.5);
  }

  public Vector3d size() {
    return max.sub(min, new Vector3d());
  }

  public double diagonal() {
    return min.distance(max);
  }

  /** On each axis, how far it reaches from the origin. */
  public Vector3d reach() {
    return min.negate(new Vector3d()).max(max);
  }

  /** Corner 0 to 7, whose bits choose the greater x, y and z. */
  public Vector3d corner(int index) {
    return new Vector3d((index & 1) == 0 ? min.x : max.x, (index & 2) == 0 ? min.y : max.y,
        (index & 4) == 0 ? min.z : max.z);
  }
}
