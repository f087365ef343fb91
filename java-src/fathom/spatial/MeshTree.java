package fathom.spatial;

import fathom.mesh.Mesh;
import fathom.util.Box;

/** A run of a mesh's triangles under a {@link Bvh}, in the mesh's own space. All its instances share one. */
public final class MeshTree {
  /** Beyond this a coordinate overflows the boxes, as it does on any GPU. */
  private static final double LARGEST = 1e37;

  public final Bvh bvh;
  final double[] positions;
  final int[] triangles;

  /** The box around the triangles that are in the tree. One with a corner that is not finite is left out. */
  final Box bounds = Box.empty();

  MeshTree(Mesh mesh, int first, int end) {
    positions = mesh.positions();
    triangles = mesh.triangles();
    Box box = Box.empty();
    for (int triangle = first; triangle < end; triangle++) {
      if (measure(triangle, box)) {
        bounds.include(box);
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

  private boolean measure(int triangle, Box box) {
    for (int axis = 0; axis < 3; axis++) {
      double a = positions[3 * triangles[3 * triangle] + axis];
      double b = positions[3 * triangles[3 * triangle + 1] + axis];
      double c = positions[3 * triangles[3 * triangle + 2] + axis];
      if (!(Math.abs(a) + Math.abs(b) + Math.abs(c) < LARGEST)) {
        return false;
      }
      box.min.setComponent(axis, Math.min(a, Math.min(b, c)));
      box.max.setComponent(axis, Math.max(a, Math.max(b, c)));
    }
    return true;
  }
}
