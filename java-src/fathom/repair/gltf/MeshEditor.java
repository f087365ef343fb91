package fathom.repair.gltf;

import fathom.io.model.builder.GlbWriter;
import fathom.io.model.gltf.GltfAccessor;
import fathom.io.model.gltf.GltfFile;
import fathom.mesh.Origin;
import fathom.mesh.Part;
import fathom.repair.edit.MeshEdit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Applies the parts' edits to the meshes of a document. The copies of a mesh that are edited alike go on sharing it,
 * and each other way to edit it gets a mesh of its own.
 */
final class MeshEditor {
  private static final int NO_MESH = -1;

  private final GltfFile file;
  private final GlbWriter document;
  private final Map<String, Object> json;
  private final List<Part> parts;
  private final List<MeshEdit> edits;
  /** By node, its copies of its mesh: one, or one for each instance. */
  private final Map<Integer, Map<Integer, Copy>> copies = new HashMap<>();
  /** For each part, its copy's place among the nodes that its own node has become. */
  private final int[] places;

  /** One placing of a mesh. Both maps give a primitive's part. */
  private static final class Copy {
    final Map<Integer, Integer> all = new TreeMap<>();
    final Map<Integer, Integer> edited = new TreeMap<>();
    int mesh;
  }

  MeshEditor(GltfFile file, GlbWriter document, List<Part> parts, List<MeshEdit> edits) {
    this.file = file;
    this.parts = parts;
    this.edits = edits;
    this.document = document;
    json = document.json;
    places = new int[parts.size()];
    for (int part = 0; part < parts.size(); part++) {
      Origin.Gltf origin = origin(part);
      Copy copy = copiesOf(origin.node()).computeIfAbsent(origin.instance(), instance -> new Copy());
      copy.all.put(origin.primitive(), part);
      if (!edits.get(part).isEmpty()) {
        copy.edited.put(origin.primitive(), part);
      }
    }
  }

  /** Returns the parts that are left, in the order in which the reader will find them. */
  int[] apply() {
    Map<Integer, List<Integer>> users = new TreeMap<>();
    List<Map<String, Object>> nodes = Tree.objects(json, "nodes");
    for (int node = 0; node < nodes.size(); node++) {
      users.computeIfAbsent(Tree.index(nodes.get(node), "mesh"), mesh -> new ArrayList<>()).add(node);
    }
    users.remove(NO_MESH);
    users.forEach(this::editMesh);
    Map<Integer, Integer> firstParts = new HashMap<>();
    IntStream.range(0, parts.size()).forEach(part -> firstParts.putIfAbsent(origin(part).node(), part));
    return IntStream.range(0, parts.size()).filter(part -> !isGone(part)).boxed()
        .sorted(Comparator.<Integer>comparingInt(part -> firstParts.get(origin(part).node()))
            .thenComparingInt(part -> places[part]))
        .mapToInt(Integer::intValue).toArray();
  }

  private void editMesh(int mesh, List<Integer> nodes) {
    Map<String, Object> original = Tree.item(json, "meshes", mesh);
    // A node that is hidden, or in another scene, was not scanned, and keeps the mesh as it is.
    boolean needed = nodes.stream().anyMatch(node -> copiesOf(node).isEmpty()
        || copiesOf(node).values().stream().anyMatch(copy -> copy.edited.isEmpty()));
    List<Copy> variants = new ArrayList<>();
    for (int node : nodes) {
      for (Copy copy : copiesOf(node).values()) {
        Copy alike = variants.stream().filter(variant -> areAlike(variant, copy)).findFirst().orElse(null);
        if (copy.edited.isEmpty() || alike != null) {
          copy.mesh = alike == null ? mesh : alike.mesh;
          continue;
        }
        variants.add(copy);
        Map<String, Object> variant = edited(original, copy);
        copy.mesh = variant == null ? NO_MESH : needed ? document.add("meshes", variant) : mesh;
        if (copy.mesh == mesh) {
          Tree.array(json, "meshes").set(mesh, variant);
          needed = true;
        }
      }
      assignMeshes(node);
    }
  }

  private boolean areAlike(Copy a, Copy b) {
    return a.edited.keySet().equals(b.edited.keySet()) && a.edited.entrySet().stream()
        .allMatch(entry -> edits.get(entry.getValue()).resembles(edits.get(b.edited.get(entry.getKey()))));
  }

  /** The mesh with a copy's edits, or null if nothing is left of it. */
  private Map<String, Object> edited(Map<String, Object> original, Copy copy) {
    Map<String, Object> mesh = Tree.object(Tree.copy(original));
    List<Object> kept = new ArrayList<>();
    List<Map<String, Object>> primitives = Tree.objects(mesh, "primitives");
    Set<Integer> replaced = copy.edited.keySet().stream()
        .map(index -> Tree.index(primitives.get(index), "attributes", "POSITION")).collect(Collectors.toSet());
    for (int index = 0; index < primitives.size(); index++) {
      // One that shares its vertices with an edited one takes its own out too, or the file would hold them all twice.
      Integer part = replaced.contains(Tree.index(primitives.get(index), "attributes", "POSITION"))
          ? copy.all.get(index) : null;
      if (part == null || !isGone(part)) {
        kept.add(primitives.get(index));
        if (part != null) {
          new PrimitiveEditor(file, primitives.get(index), parts.get(part)).apply(edits.get(part));
        }
      }
    }
    mesh.put("primitives", kept);
    return kept.isEmpty() ? null : mesh;
  }

  /** A primitive with morph targets stays even when it is empty, since an animation of its weights needs it. */
  private boolean isGone(int part) {
    return parts.get(part).mesh().triangleCount() + edits.get(part).addedTriangles() == 0 && !origin(part).morphed();
  }

  /** Instances that no longer share a mesh move into new children of their node, one for each mesh. */
  private void assignMeshes(int index) {
    Map<String, Object> node = Tree.item(json, "nodes", index);
    Map<Integer, List<Integer>> instancesByMesh = new LinkedHashMap<>();
    copiesOf(index).forEach((instance, copy) ->
        instancesByMesh.computeIfAbsent(copy.mesh, mesh -> new ArrayList<>()).add(instance));
    boolean divided = instancesByMesh.size() > 1;
    if (instancesByMesh.remove(NO_MESH) != null && instancesByMesh.isEmpty()) {
      List.of("mesh", "skin", "weights").forEach(node::remove);
      Tree.object(node, "extensions").remove(Document.INSTANCING);
    }
    Object instancing = Tree.object(node, "extensions", Document.INSTANCING);
    List<Object> children = new ArrayList<>();
    int place = 0;
    for (Map.Entry<Integer, List<Integer>> group : instancesByMesh.entrySet()) {
      Map<String, Object> owner = place == 0 ? node
          : GlbWriter.object("name", node.get("name"), "weights", node.get("weights"));
      owner.put("mesh", group.getKey());
      if (divided) {
        owner.putIfAbsent("extensions", GlbWriter.object());
        Tree.object(owner, "extensions").put(Document.INSTANCING, only(group.getValue(), instancing));
      }
      if (place > 0) {
        children.add(document.add("nodes", owner));
      }
      for (int instance : group.getValue()) {
        for (int part : copiesOf(index).get(instance).all.values()) {
          places[part] = place;
        }
      }
      place++;
    }
    if (!children.isEmpty()) {
      children.addAll(Tree.array(node, "children"));
      node.put("children", children);
    }
  }

  private Object only(List<Integer> instances, Object instancing) {
    Object copy = Tree.copy(instancing);
    Tree.object(copy, "attributes").replaceAll((name, index) -> {
      GltfAccessor source = file.accessor(Tree.index(index));
      Table table = new Table(Table.Use.INSTANCES, instances.size(), source.width(), source.componentType(),
          source.normalized(), Tree.index(index));
      for (int row = 0; row < instances.size(); row++) {
        for (int column = 0; column < source.width() && instances.get(row) < source.count(); column++) {
          table.set(row, column, source.get(instances.get(row), column));
        }
      }
      return table;
    });
    return copy;
  }

  private Map<Integer, Copy> copiesOf(int node) {
    return copies.computeIfAbsent(node, key -> new TreeMap<>());
  }

  private Origin.Gltf origin(int part) {
    return (Origin.Gltf) parts.get(part).origin();
  }
}
