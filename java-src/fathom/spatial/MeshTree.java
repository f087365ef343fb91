package fathom.spatial;

import fathom.mesh.Mesh;
import java.util.Arrays;

/** A run of a mesh's triangles under a {@link Bvh}, in the mesh's own space. All its instances share one. */
public final class MeshTree {
  /** Beyond this a coordinate overflows the boxes, as it does on any GPU. */
  private static final double LARGEST = 1e37;

  public final Bvh bvh;
  final double[] positions;
  final int[] triangles;

  /** The box around the triangles that are in the tree. One with a corner that is not finite is left out. */
  final double[] bounds = emptyBox();

  MeshTree(Mesh mesh, int first, int end) {
    positions = mesh.positions();
    triangles = mesh.triangles();
    double[] box = new double[6];
    for (int triangle = first; triangle < end; triangle++) {
      if (measure(triangle, box)) {
        widen(bounds, box);
      }
    }
    BvhBuilder builder = new BvhBuilder(end - first, bounds);
    for (int triangle = first; triangle < end; triangle++) {
      if (measure(triangle, box)) {
        builder.add(triangle, box);
      }
    }
    bvh = builder.build();
  }

  private boolean measure(int triangle, double[] box) {
    for (int axis = 0; axis < 3; axis++) {
      double a = positions[3 * triangles[3 * triangle] + axis];
      double b = positions[3 * triangles[3 * triangle + 1] + axis];
      double c = positions[3 * triangles[3 * triangle + 2] + axis];
      if (!(Math.abs(a) + Math.abs(b) + Math.abs(c) < LARGEST)) {
        return false;
      }
      box[axis] = Math.min(a, Math.min(b, c));
      box[axis + 3] = Math.max(a, Math.max(b, c));
    }
    return true;
  }

  static double[] emptyBox() {
    double[] box = new double[6];
    Arrays.fill(box, 0, 3, Double.POSITIVE_INFINITY);
    Arrays.fill(box, 3, 6, Double.NEGATIVE_INFINITY);
    return box;
  }

  static void widen(double[] box, double[] other) {
    for (int axis = 0; axis < 3; axis++) {
      box[axis] = Math.min(box[axis], other[axis]);
      box[axis + 3] = Math.max(box[axis + 3], other[axis + 3]);
    }
  }
}
