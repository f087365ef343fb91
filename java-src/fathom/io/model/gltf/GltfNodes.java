package fathom.io.model.gltf;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import org.joml.Matrix4d;
import org.joml.Quaterniond;

/** A glTF file's nodes: a forest, in which each node has a transform to the model's space. */
final class GltfNodes {
  private static final int NO_PARENT = -1;

  private final GltfFile file;
  private final GltfJson nodes;
  private final int[] parents;
  private final Matrix4d[] toModel;
  private final List<Integer> roots = new ArrayList<>();

  GltfNodes(GltfFile file) {
    this.file = file;
    nodes = file.get("nodes");
    parents = new int[nodes.size()];
    toModel = new Matrix4d[nodes.size()];
    findParents();
    for (int node : descendants(roots)) {
      Matrix4d local = localTransform(nodes.at(node));
      toModel[node] = parents[node] == NO_PARENT ? local : new Matrix4d(toModel[parents[node]]).mul(local);
    }
    for (int node = 0; node < toModel.length; node++) {
      if (toModel[node] == null) {
        throw nodes.at(node).error("is in a cycle of children, or below one. Nodes must form trees.");
      }
    }
  }

  Matrix4d toModel(int node) {
    return new Matrix4d(toModel[node]);
  }

  /** The nodes of the file's default scene, depth first; all of them if it has no scenes. */
  List<Integer> inScene() {
    GltfJson scenes = file.get("scenes");
    if (scenes.size() == 0) {
      return descendants(roots);
    }
    GltfJson scene = file.get("scene").exists() ? file.get("scene").in(scenes) : scenes.at(0);
    return descendants(scene.get("nodes").items().stream().map(node -> node.indexIn(nodes)).toList());
  }

  /** The name of the parent of {@code node}. Exporters often put a mesh in an unnamed child. */
  String parentName(int node, String unnamed) {
    int parent = parents[node];
    return parent == NO_PARENT ? unnamed : nodes.at(parent).name(unnamed);
  }

  /** The transform that scales, then rotates by a quaternion, then translates. */
  static Matrix4d compose(double[] translation, double[] rotation, double[] scale) {
    Quaterniond turn = new Quaterniond(rotation[0], rotation[1], rotation[2], rotation[3]);
    return new Matrix4d().translation(translation[0], translation[1], translation[2])
        .rotate(turn.lengthSquared() > 0 ? turn.normalize() : turn.identity())
        .scale(scale[0], scale[1], scale[2]);
  }

  private void findParents() {
    Arrays.fill(parents, NO_PARENT);
    for (int node = 0; node < parents.length; node++) {
      for (GltfJson reference : nodes.at(node).get("children").items()) {
        int child = reference.indexIn(nodes);
        if (parents[child] != NO_PARENT) {
          throw reference.error("is " + child + ", which is already a child of nodes[" + parents[child]
              + "]. Nodes must form trees, with no cycle and one parent each.");
        }
        parents[child] = node;
      }
    }
    for (int node = 0; node < parents.length; node++) {
      if (parents[node] == NO_PARENT) {
        roots.add(node);
      }
    }
  }

  /** Each node once, parents first. It does not recurse, since a chain may be of any length. */
  private List<Integer> descendants(List<Integer> tops) {
    List<Integer> order = new ArrayList<>();
    boolean[] seen = new boolean[parents.length];
    Deque<Integer> pending = new ArrayDeque<>(tops);
    while (!pending.isEmpty()) {
      int node = pending.pop();
      if (!seen[node]) {
        seen[node] = true;
        order.add(node);
        GltfJson children = nodes.at(node).get("children");
        for (int i = children.size() - 1; i >= 0; i--) {
          pending.push(children.at(i).whole());
        }
      }
    }
    return order;
  }

  private static Matrix4d localTransform(GltfJson node) {
    if (node.get("matrix").exists()) {
      return new Matrix4d().set(node.get("matrix").numbers(new double[16]));
    }
    return compose(node.get("translation").numbers(0, 0, 0), node.get("rotation").numbers(0, 0, 0, 1),
        node.get("scale").numbers(1, 1, 1));
  }
}
