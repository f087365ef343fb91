package fathom.scan.overlap;

import fathom.draw.Draw;
import fathom.spatial.Triangle;
import fathom.surface.Appearance;
import fathom.surface.ColorDifference;
import org.joml.Vector3d;
import org.joml.Vector3dc;

/** Compares two overlapping triangles point by point, by the rule that a check uses. It is for one thread. */
final class Looks {
  /** What there is at one point. */
  enum Point {
    /** A mask cuts one of the two away. */
    HOLE,
    SAME,
    DIFFERENT
  }

  private final Appearance first = new Appearance();
  private final Appearance second = new Appearance();
  private final Vector3d side = new Vector3d();
  private Triangle a;
  private Triangle b;

  void load(Triangle nextA, Triangle nextB) {
    a = nextA;
    b = nextB;
    Draw drawA = a.instance.call.draw;
    Draw drawB = b.instance.call.draw;
    first.load(drawA, drawA.model(), a.index, a.normal);
    second.load(drawB, drawB.model(), b.index, b.normal.mul(Math.signum(a.normal.dot(b.normal)), side));
  }

  /** Whether one point tells of all. */
  boolean isUniform() {
    return first.isUniform() && second.isUniform() && !a.instance.call.masks && !b.instance.call.masks;
  }

  Point at(Vector3dc point) {
    if (!move(first, a, point) || !move(second, b, point)) {
      return Point.HOLE;
    }
    return ColorDifference.differ(first, second, a.instance == b.instance) ? Point.DIFFERENT : Point.SAME;
  }

  private static boolean move(Appearance appearance, Triangle triangle, Vector3dc point) {
    double weight1 = triangle.weight(1, point);
    double weight2 = triangle.weight(2, point);
    appearance.moveTo(weight1, weight2);
    return !triangle.instance.call.draw.isCutAt(triangle.index, weight1, weight2);
  }
}
