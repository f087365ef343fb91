package fathom.repair.gltf;

import fathom.io.model.gltf.GltfAccessor;
import fathom.io.model.gltf.GltfFile;
import fathom.mesh.Origin;
import fathom.mesh.Part;
import fathom.repair.edit.Motion;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** What moves each vertex of a glTF file. Joints and morph targets count even if no animation uses them. */
final class Motions {
  /** Morph targets that move a point alike, to within this share of their mesh's diagonal, move it together. */
  private static final double MORPH_TOLERANCE = 1e-6;

  private final GltfFile file;
  private final Map<String, Object> json;
  private final int[] parents;
  private final Set<Integer> joints = new HashSet<>();
  private final Map<Integer, String> scenesOfRoots = new HashMap<>();
  private final Map<Integer, Motion> ofNodes = new HashMap<>();
  /** Of the largest primitive of each node, so that all its primitives measure a morph alike. */
  private final Map<Integer, Double> diagonals = new HashMap<>();

  Motions(GltfFile file, List<Part> parts) {
    this.file = file;
    for (Part part : parts) {
      diagonals.merge(((Origin.Gltf) part.origin()).node(), part.mesh().diagonal(), Math::max);
    }
    json = file.json();
    List<Map<String, Object>> nodes = Tree.objects(json, "nodes");
    parents = new int[nodes.size()];
    Arrays.fill(parents, -1);
    for (int node = 0; node < nodes.size(); node++) {
      for (Object child : Tree.array(nodes.get(node), "children")) {
        parents[Tree.index(child)] = node;
      }
    }
    Tree.objects(json, "skins").forEach(skin -> Tree.array(skin, "joints").forEach(j -> joints.add(Tree.index(j))));
    List<Map<String, Object>> scenes = Tree.objects(json, "scenes");
    for (int scene = 0; scene < scenes.size(); scene++) {
      for (Object root : Tree.array(scenes.get(scene), "nodes")) {
        scenesOfRoots.merge(Tree.index(root), " " + scene, String::concat);
      }
    }
  }

  Motion of(Part part, int vertex) {
    Origin.Gltf origin = (Origin.Gltf) part.origin();
    Motion rigid = ofNodes.computeIfAbsent(origin.node(), node -> new Motion(Map.of(mover(origin), 1.0)));
    if (!origin.skinned() && !origin.morphed()) {
      return rigid;
    }
    Map<String, Object> primitive =
        Tree.item(Tree.item(json, "meshes", origin.mesh()), "primitives", origin.primitive());
    Map<String, Double> shares = new HashMap<>(origin.skinned() ? Map.of() : rigid.shares());
    int row = origin.vertices()[vertex];
    if (origin.skinned()) {
      addJoints(origin.node(), Tree.object(primitive, "attributes"), row, shares);
    }
    double unit = diagonals.get(origin.node()) * MORPH_TOLERANCE / Motion.TOLERANCE;
    List<Map<String, Object>> targets = Tree.objects(primitive, "targets");
    for (int target = 0; target < targets.size(); target++) {
      int index = Tree.index(targets.get(target), "POSITION");
      for (int axis = 0; index >= 0 && axis < 3 && row < file.accessor(index).count(); axis++) {
        double shift = file.accessor(index).get(row, axis);
        if (shift != 0) {
          shares.put("target " + target + " of node " + origin.node() + " along " + axis, shift / unit);
        }
      }
    }
    return new Motion(shares);
  }

  /** The nearest joint or animated node at or above a part's own. With none, the scenes that it is in. */
  private String mover(Origin.Gltf origin) {
    int node = origin.node();
    while (node != origin.animatedNode() && !joints.contains(node)) {
      if (parents[node] < 0) {
        return "scenes" + scenesOfRoots.getOrDefault(node, "");
      }
      node = parents[node];
    }
    return "node " + node;
  }

  private void addJoints(int node, Map<String, Object> attributes, int row, Map<String, Double> shares) {
    List<Object> nodes =
        Tree.array(Tree.item(json, "skins", Tree.index(Tree.item(json, "nodes", node), "skin")), "joints");
    for (int set = 0; attributes.containsKey("JOINTS_" + set); set++) {
      GltfAccessor indices = file.accessor(Tree.index(attributes, "JOINTS_" + set));
      GltfAccessor weights = file.accessor(Tree.index(attributes, "WEIGHTS_" + set));
      for (int column = 0; column < 4; column++) {
        if (weights.get(row, column) != 0) {
          int joint = Tree.index(nodes.get((int) indices.get(row, column)));
          shares.merge("node " + joint, weights.get(row, column), Double::sum);
        }
      }
    }
  }
}
