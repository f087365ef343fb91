package fathom.spatial;

import org.joml.Vector3d;

/** A ray in the space of one tree. Lengths along it are those of the world, whatever that space's scale. */
final class Ray {
  /** Triangles are this much wider than they are, so that no ray slips between two. */
  private static final double SLACK = 1e-9;

  final Vector3d from = new Vector3d();
  final Vector3d direction = new Vector3d();
  double length;

  /** Where {@link #hit} met its triangle, and whether it came at the side from which that winds counter-clockwise. */
  double weight1;

  double weight2;
  boolean hitFront;

  private final double[] start = new double[3];
  private final double[] inverse = new double[3];
  private final Vector3d side1 = new Vector3d();
  private final Vector3d side2 = new Vector3d();
  private final Vector3d offset = new Vector3d();
  private final Vector3d across = new Vector3d();

  void start(double[] origin) {
    for (int axis = 0; axis < 3; axis++) {
      start[axis] = from.get(axis) - origin[axis];
      inverse[axis] = direction.get(axis) == 0 ? 1e200 : 1 / direction.get(axis);
    }
  }

  /** How far along the ray a box begins, or infinity. */
  double entry(float[] boxes, int at) {
    double enter = 0;
    double leave = Double.POSITIVE_INFINITY;
    for (int axis = 0; axis < 3; axis++) {
      double a = (boxes[at + axis] - start[axis]) * inverse[axis];
      double b = (boxes[at + axis + 3] - start[axis]) * inverse[axis];
      double first = a < b ? a : b;
      double last = a < b ? b : a;
      enter = first > enter ? first : enter;
      leave = last < leave ? last : leave;
    }
    return enter <= leave ? enter : Double.POSITIVE_INFINITY;
  }

  /** How far along the ray a triangle is, or infinity, by the test of Moller and Trumbore. */
  double hit(double[] xyz, int a, int b, int c) {
    side1.set(xyz[b] - xyz[a], xyz[b + 1] - xyz[a + 1], xyz[b + 2] - xyz[a + 2]);
    side2.set(xyz[c] - xyz[a], xyz[c + 1] - xyz[a + 1], xyz[c + 2] - xyz[a + 2]);
    from.sub(xyz[a], xyz[a + 1], xyz[a + 2], offset);
    double determinant = side1.dot(direction.cross(side2, across));
    weight1 = offset.dot(across) / determinant;
    weight2 = direction.dot(offset.cross(side1, across)) / determinant;
    hitFront = determinant > 0;
    double along = side2.dot(across) / determinant;
    return weight1 >= -SLACK && weight2 >= -SLACK && weight1 + weight2 <= 1 + SLACK && along > 0
        ? along
        : Double.POSITIVE_INFINITY;
  }
}
