package fathom.spatial;

import fathom.draw.DrawCall;
import fathom.draw.state.Cull;
import fathom.mesh.Material;
import fathom.surface.InputRounding;
import fathom.util.Box;
import org.joml.Matrix4d;
import org.joml.Matrix4dc;
import org.joml.Vector3d;

/** One draw call as a scan sees it: a mesh's tree, and where that stands in the world. It is immutable. */
public final class Instance {
  /** A triangle's sides as bits. It winds counter-clockwise, in the world, when seen from its front. */
  public static final int FRONT = 1;

  public static final int BACK = 2;
  public static final int BOTH = FRONT | BACK;

  public final DrawCall call;

  /** Instances with different layers share no depth buffer, or no camera. */
  public final int layer;

  /** A bit for each level of detail at which it is drawn. */
  public final long levels;

  public final MeshTree tree;
  public final Matrix4dc toWorld;
  public final Matrix4dc toLocal;
  public final boolean mirrored;
  public final Box bounds;
  public final InputRounding rounding;

  /** The sides of its triangles that are not culled. */
  public final int drawnSides;

  /** The side of its triangles that faces out, if they enclose a solid. */
  public final int outside;

  /** The most that rounding of its input adds to the tolerance of a plane. */
  final double tolerance;

  Instance(DrawCall call, int layer, long levels, MeshTree tree, Matrix4dc toWorld) {
    this.levels = levels;
    this.call = call;
    this.layer = layer;
    this.tree = tree;
    this.toWorld = toWorld;
    toLocal = toWorld.invertAffine(new Matrix4d());
    mirrored = toWorld.determinant3x3() < 0;
    bounds = tree.bounds.transformed(toWorld);
    rounding = new InputRounding(call.draw);
    Cull cull = call.draw.faces().cull();
    drawnSides = cull == Cull.NONE ? BOTH : cull == Cull.BACK ? FRONT : BACK;
    Material material = call.draw.material();
    // A reader of a format that states sides has rewound what its nodes mirror.
    boolean rewound = material != null && material.sides() != Material.Sides.UNSTATED;
    outside = cull != Cull.NONE ? drawnSides : mirrored && !rewound ? BACK : FRONT;
    tolerance = greatestTolerance();
  }

  /** The same sides, as seen by a triangle that faces the other way. */
  public static int flip(int sides) {
    return sides >> 1 | (sides & 1) << 1;
  }

  public Vector3d corner(int triangle, int corner, Vector3d point) {
    int at = 3 * tree.triangles[3 * triangle + corner];
    return toWorld.transformPosition(tree.positions[at], tree.positions[at + 1], tree.positions[at + 2], point);
  }

  /** The summed area of its triangles. */
  public double area() {
    Triangle triangle = new Triangle();
    double sum = 0;
    for (int i = 0; i < tree.bvh.size(); i++) {
      sum += triangle.load(this, tree.bvh.item(i)).area;
    }
    return sum;
  }

  private double greatestTolerance() {
    Vector3d reach = call.draw.mesh().bounds().reach();
    double sum = 0;
    for (int axis = 0; axis < 3; axis++) {
      sum += rounding.tolerance(reach, new Vector3d().setComponent(axis, 1)).most();
    }
    return sum;
  }
}
