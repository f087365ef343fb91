package fathom.io.model.gltf;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.joml.Matrix4d;
import org.joml.Quaterniond;

/** A glTF file's nodes: a forest, in which each node has a transform to the model's space. */
final class GltfNodes {
  static final String VISIBILITY = "KHR_node_visibility";

  private static final int NO_PARENT = -1;
  private static final Pattern NODE_POINTER = Pattern.compile("/nodes/(\\d{1,9})/(?!weights).*");

  private final GltfFile file;
  private final GltfJson nodes;
  private final int[] parents;
  private final Matrix4d[] toModel;
  private final boolean[] hidden;
  private final int[] animatedNodes;
  private final List<Integer> roots = new ArrayList<>();

  GltfNodes(GltfFile file) {
    this.file = file;
    nodes = file.get("nodes");
    parents = new int[nodes.size()];
    toModel = new Matrix4d[nodes.size()];
    hidden = new boolean[nodes.size()];
    animatedNodes = new int[nodes.size()];
    findParents();
    Set<Integer> animated = animated();
    for (int node : descendants(roots)) {
      Matrix4d local = localTransform(nodes.at(node));
      toModel[node] = parents[node] == NO_PARENT ? local : new Matrix4d(toModel[parents[node]]).mul(local);
      boolean root = parents[node] == NO_PARENT;
      hidden[node] = nodes.at(node).extension(VISIBILITY).get("visible").isFalse() || (!root && hidden[parents[node]]);
      animatedNodes[node] = animated.contains(node) ? node : root ? -1 : animatedNodes[parents[node]];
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

  /** Whether KHR_node_visibility hides the node, or one above it. */
  boolean isHidden(int node) {
    return hidden[node];
  }

  /** The nearest node at or above {@code node} that an animation moves, shows or hides; or -1. */
  int animatedNode(int node) {
    return animatedNodes[node];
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

  private Set<Integer> animated() {
    Set<Integer> animated = new HashSet<>();
    for (GltfJson animation : file.get("animations").items()) {
      file.model.tolerating("an animation", () -> {
        for (GltfJson channel : animation.get("channels").items()) {
          GltfJson target = channel.get("target");
          Matcher pointer = NODE_POINTER.matcher(target.extension("KHR_animation_pointer").get("pointer").text(""));
          if (pointer.matches()) {
            animated.add(Integer.valueOf(pointer.group(1)));
          } else if (target.get("node").exists() && !target.get("path").is("weights")) {
            animated.add(target.get("node").whole());
          }
        }
      });
    }
    return animated;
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
