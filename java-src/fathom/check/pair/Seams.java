package fathom.check.pair;

import fathom.check.exact.ExactTriangle;
import fathom.draw.Pass;
import org.joml.Vector3d;
import org.joml.Vector4d;

/**
 * Tells triangles that only meet from triangles that overlap. Neighbours that do not share their
 * corners can both cover a pixel on the seam, and that is no fight. It is the separating axis test, on screen.
 */
final class Seams {
  /** An overlap is a seam if it is under a hairline wide, and under this share of each triangle. */
  private static final double SLIVER = 0.05;

  // Window x and y times clip w, and clip w: so corners behind the eye need no clipping.
  private final Vector3d[] first = {new Vector3d(), new Vector3d(), new Vector3d()};
  private final Vector3d[] second = {new Vector3d(), new Vector3d(), new Vector3d()};
  private final Vector3d side = new Vector3d();
  private final Vector4d clip = new Vector4d();
  private final double hairline;

  Seams(double hairline) {
    this.hairline = hairline;
  }

  boolean onlyMeet(ExactTriangle a, ExactTriangle b) {
    project(a, first);
    project(b, second);
    return hasPartingSide(first, second) || hasPartingSide(second, first);
  }

  private void project(ExactTriangle triangle, Vector3d[] points) {
    Pass pass = triangle.checked.call.pass;
    for (int i = 0; i < 3; i++) {
      pass.projection().matrix().transform(clip.set(triangle.corners[i], 1));
      points[i].set(clip.x * pass.viewport().width() / 2, clip.y * pass.viewport().height() / 2, clip.w);
    }
  }

  private boolean hasPartingSide(Vector3d[] own, Vector3d[] other) {
    for (int i = 0; i < 3; i++) {
      own[i].cross(own[(i + 1) % 3], side);
      double height = pixelsFromSide(own[(i + 2) % 3]);
      double deepest = Double.NEGATIVE_INFINITY;
      double outermost = Double.POSITIVE_INFINITY;
      for (Vector3d corner : other) {
        double inward = Math.copySign(1, height) * pixelsFromSide(corner);
        deepest = Math.max(deepest, inward);
        outermost = Math.min(outermost, inward);
      }
      if (deepest <= Math.min(hairline, SLIVER * Math.min(Math.abs(height), deepest - outermost))) {
        return true;
      }
    }
    return false;
  }

  private double pixelsFromSide(Vector3d point) {
    // A point level with the eye is infinitely far off on screen, where noise must not count.
    double clipW = Math.abs(point.z) + 1e-7 * (Math.abs(point.x) + Math.abs(point.y));
    return side.dot(point) / (Math.sqrt(side.x * side.x + side.y * side.y) * clipW);
  }
}
