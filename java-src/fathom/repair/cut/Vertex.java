package fathom.repair.cut;

import org.joml.Vector3d;
import org.joml.Vector3dc;

/**
 * A corner of a piece of a triangle.
 *
 * @param weights of the triangle's corners
 * @param point the seam's point here, or null for one of the triangle's corners that is on no seam
 */
record Vertex(Vector3dc weights, SeamPoints.Point point) {
  private static final Vector3dc[] CORNERS = {new Vector3d(1, 0, 0), new Vector3d(0, 1, 0), new Vector3d(0, 0, 1)};

  static Vertex ofCorner(int corner, SeamPoints.Point point) {
    return new Vertex(CORNERS[corner], point);
  }

  /** The triangle's corner that this is, or -1. */
  int corner() {
    return weights.get(weights.maxComponent()) == 1 ? weights.maxComponent() : -1;
  }

  /** Whether the two end up in one place. */
  boolean isWeldedTo(Vertex other) {
    return point != null && other.point != null && point.root().equals(other.point.root());
  }
}
