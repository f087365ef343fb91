package fathom.repair.gltf;

import fathom.io.model.gltf.GltfFile;
import fathom.mesh.Origin;
import fathom.mesh.Part;
import fathom.repair.edit.Corner;
import fathom.repair.edit.MeshEdit;
import fathom.util.HeapGuard;
import fathom.util.IntList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import org.joml.Matrix3d;
import org.joml.Vector3d;
import org.joml.Vector3dc;

/** Applies an edit to the JSON of a primitive, whose indices and attributes become tables. */
final class PrimitiveEditor {
  private final Map<String, Object> primitive;
  private final Part part;
  private final Origin.Gltf origin;
  private final Vertices vertices;

  PrimitiveEditor(GltfFile file, Map<String, Object> primitive, Part part) {
    this.primitive = primitive;
    this.part = part;
    origin = (Origin.Gltf) part.origin();
    vertices = new Vertices(file, primitive);
  }

  /** If the edit leaves nothing, one triangle without area stays, since a primitive cannot be empty. */
  void apply(MeshEdit edit) {
    IntList corners = new IntList(new HeapGuard("Mending " + part.name(), 0));
    for (int triangle = 0; triangle < part.mesh().triangleCount(); triangle++) {
      int[] rows = {row(triangle, 0), row(triangle, 1), row(triangle, 2)};
      List<Corner> replacement = edit.replacement(triangle);
      if (replacement == null) {
        corners.add(rows[0], rows[1], rows[2]);
        continue;
      }
      for (Corner corner : replacement) {
        corners.add(corner.position() == null
            ? rows[corner.nearest()] : vertices.add(rows, corner, unposed(triangle, corner.position())));
      }
    }
    if (corners.size() == 0) {
      corners.add(row(0, 0), row(0, 0), row(0, 0));
    }
    replaceAccessors(corners.drain());
  }

  private void replaceAccessors(int[] indices) {
    BitSet used = new BitSet();
    Arrays.stream(indices).forEach(used::set);
    // An extension may know the vertices by their numbers.
    if (!Tree.object(primitive, "extensions").keySet().stream().allMatch(Document::isUnderstood)) {
      used.set(0, vertices.oldCount());
    }
    int[] kept = used.stream().toArray();
    int[] renumbered = new int[vertices.count()];
    for (int i = 0; i < kept.length; i++) {
      renumbered[kept[i]] = i;
    }
    Arrays.setAll(indices, i -> renumbered[indices[i]]);
    vertices.replaceAttributes(kept);
    primitive.put("indices", Table.ofIndices(indices, kept.length, Tree.index(primitive, "indices")));
    primitive.replace("mode", 4);
  }

  /** The mesh is in its rest pose. The map that takes the posed triangle to the stored one takes a point back too. */
  private Vector3dc unposed(int triangle, Vector3dc position) {
    if (!origin.skinned() && !origin.morphed()) {
      return position;
    }
    Vector3d[] posed = new Vector3d[3];
    Vector3d[] stored = new Vector3d[3];
    for (int corner = 0; corner < 3; corner++) {
      int at = 3 * vertex(triangle, corner);
      posed[corner] = new Vector3d(Arrays.copyOfRange(part.mesh().positions(), at, at + 3));
      stored[corner] = vertices.position(row(triangle, corner));
    }
    Vector3d back = position.sub(posed[0], new Vector3d()).mul(axes(posed).invert()).mul(axes(stored)).add(stored[0]);
    return back.isFinite() ? back : stored[0];
  }

  /** Two edges, and a normal whose length grows as theirs does. */
  private static Matrix3d axes(Vector3d[] corners) {
    Vector3d u = corners[1].sub(corners[0], new Vector3d());
    Vector3d v = corners[2].sub(corners[0], new Vector3d());
    Vector3d normal = u.cross(v, new Vector3d());
    return new Matrix3d(u, v, normal.div(Math.sqrt(normal.length())));
  }

  private int row(int triangle, int corner) {
    return origin.vertices()[vertex(triangle, corner)];
  }

  private int vertex(int triangle, int corner) {
    return part.mesh().triangles()[3 * triangle + (origin.rewound() ? (3 - corner) % 3 : corner)];
  }
}
