package fathom.spatial;

import fathom.surface.PlaneTolerance;
import org.joml.Vector3d;
import org.joml.Vector3dc;

/** One triangle of an instance, in the world. It is a cursor for one thread. */
public final class Triangle {
  public Instance instance;
  public int index;
  public final Vector3d[] corners = {new Vector3d(), new Vector3d(), new Vector3d()};

  /** Of unit length, on the front side. */
  public final Vector3d normal = new Vector3d();

  public double area;

  /** From the first corner to the second, and to the third. */
  public final Vector3d side1 = new Vector3d();

  public final Vector3d side2 = new Vector3d();

  private final Vector3d scratch = new Vector3d();

  public Triangle load(Instance owner, int triangle) {
    instance = owner;
    index = triangle;
    for (int corner = 0; corner < 3; corner++) {
      owner.corner(triangle, corner, corners[corner]);
    }
    corners[1].sub(corners[0], side1);
    corners[2].sub(corners[0], side2);
    double length = side1.cross(side2, normal).length();
    normal.div(length);
    area = length / 2;
    return this;
  }

  public double longestSide() {
    return Math.sqrt(Math.max(side1.distanceSquared(side2), Math.max(side1.lengthSquared(), side2.lengthSquared())));
  }

  /** Its least height over any of its sides. */
  public double width() {
    return 2 * area / longestSide();
  }

  /** How far the rounding of its input may have moved it along a direction. */
  public PlaneTolerance tolerance(Vector3dc direction) {
    return instance.rounding.tolerance(index, direction);
  }

  /** The barycentric weight of corner 1 or 2 at the point of the plane under {@code point}. */
  public double weight(int corner, Vector3dc point) {
    point.sub(corners[0], scratch);
    return (corner == 1 ? scratch.cross(side2).dot(normal) : -scratch.cross(side1).dot(normal)) / (2 * area);
  }

  public Vector3d at(double weight1, double weight2) {
    return new Vector3d(corners[0]).fma(weight1, side1).fma(weight2, side2);
  }

  public boolean hasCornersOf(Triangle other) {
    for (Vector3d corner : other.corners) {
      if (!corner.equals(corners[0], 0) && !corner.equals(corners[1], 0) && !corner.equals(corners[2], 0)) {
        return false;
      }
    }
    return true;
  }

  /** Whether it is the larger of the two. Of two that are as large, it is the one that is drawn first. */
  public boolean isLargerThan(Triangle other) {
    long order = rank(area) - rank(other.area);
    return order != 0 ? order > 0 : isDrawnBefore(other);
  }

  /** A number that grows with an area, but not with its last bits, which are noise. */
  public static long rank(double area) {
    return (Double.doubleToLongBits(area) + (1L << 35)) >> 36;
  }

  public boolean isDrawnBefore(Triangle other) {
    return instance == other.instance ? index < other.index : instance.call.firstId < other.instance.call.firstId;
  }
}
