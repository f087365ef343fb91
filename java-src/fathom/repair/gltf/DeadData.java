package fathom.repair.gltf;

import fathom.io.model.builder.GlbWriter;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Removes the meshes, accessors, views and bytes that a document used before its edits, and uses no longer. */
final class DeadData {
  private static final List<String> KINDS = List.of("meshes", "accessors", "bufferViews");

  private final GlbWriter glb;
  private final Map<String, Set<Integer>> usedBefore = new HashMap<>();

  /** Give it the document before it is edited. */
  DeadData(GlbWriter glb) {
    this.glb = glb;
    KINDS.forEach(kind -> usedBefore.put(kind, used(kind)));
  }

  /** Nothing is renumbered where an unknown extension may refer to it. */
  void remove(Set<Integer> unknownReferences) {
    if (!unknownReferences.isEmpty()) {
      return;
    }
    for (String kind : KINDS) {
      Set<Integer> dead = new HashSet<>(usedBefore.get(kind));
      dead.removeAll(used(kind));
      // An animation names a mesh by its number, in a string.
      if (!kind.equals("meshes") || !Tree.array(glb.json, "extensionsUsed").contains("KHR_animation_pointer")) {
        remove(kind, dead);
      }
    }
    Map<Integer, List<Map<String, Object>>> byView = Tree.objects(glb.json, "accessors").stream()
        .collect(Collectors.groupingBy(accessor -> Tree.index(accessor, "bufferView")));
    Map<Integer, Long> uses = references("bufferViews").stream()
        .collect(Collectors.groupingBy(use -> Tree.index(use.getValue()), Collectors.counting()));
    byView.forEach((view, accessors) -> {
      if (view >= 0 && uses.get(view) == accessors.size()) {
        compact(view, accessors);
      }
    });
  }

  private void remove(String kind, Set<Integer> dead) {
    List<Object> items = Tree.array(glb.json, kind);
    int[] numbers = new int[items.size()];
    for (int i = 0, next = 0; i < numbers.length; i++) {
      numbers[i] = dead.contains(i) ? -1 : next++;
    }
    references(kind).stream().filter(use -> Tree.index(use.getValue()) < numbers.length)
        .forEach(use -> use.setValue(numbers[Tree.index(use.getValue())]));
    dead.stream().filter(index -> index < numbers.length).sorted(Comparator.reverseOrder()).forEach(index -> {
      items.remove(index.intValue());
      if (kind.equals("bufferViews")) {
        glb.views.remove(index.intValue());
      }
    });
  }

  /** Keeps only the stretches of a view that its accessors read, each at its old alignment. */
  private void compact(int view, List<Map<String, Object>> accessors) {
    Map<String, Object> json = Tree.item(glb.json, "bufferViews", view);
    ByteBuffer old = glb.views.get(view).duplicate().rewind();
    ByteBuffer bytes = GlbWriter.allocate(old.limit());
    accessors.sort(Comparator.comparingInt(DeadData::offset));
    int shift = 0;
    int end = 0;
    for (Map<String, Object> accessor : accessors) {
      int start = offset(accessor);
      int size = elementBytes(accessor);
      long last = start + (Tree.index(accessor, "count") - 1L) * Math.max(size, Tree.index(json, "byteStride")) + size;
      int length = (int) Math.max(0, Math.min(last, old.limit()) - start);
      shift += length == 0 ? 0 : Math.max(0, start - end) & -4;
      bytes.put(length == 0 ? 0 : start - shift, old, length == 0 ? 0 : start, length);
      end = Math.max(end, length == 0 ? 0 : start + length);
      accessor.replace("byteOffset", start - shift);
    }
    // Some loaders read a whole stride for the last vertex.
    int length = Math.min(old.limit() - shift, end - shift + Math.max(0, Tree.index(json, "byteStride")));
    glb.views.set(view, bytes.limit(length));
    json.put("byteLength", length);
  }

  private static int offset(Map<String, Object> accessor) {
    return Math.max(0, Tree.index(accessor, "byteOffset"));
  }

  private static int elementBytes(Map<String, Object> accessor) {
    String type = String.valueOf(accessor.get("type"));
    int side = type.equals("SCALAR") ? 1 : Math.max(1, Character.digit(type.charAt(type.length() - 1), 10));
    int column = side * Table.componentBytes(Tree.index(accessor, "componentType"));
    return type.startsWith("MAT") ? side * ((column + 3) & -4) : column;
  }

  private Set<Integer> used(String kind) {
    return references(kind).stream().map(use -> Tree.index(use.getValue())).collect(Collectors.toSet());
  }

  private List<Map.Entry<String, Object>> references(String kind) {
    return switch (kind) {
      case "meshes" -> members(Tree.objects(glb.json, "nodes").stream(), "mesh").toList();
      case "accessors" -> accessorReferences(glb.json);
      default -> {
        List<Map.Entry<String, Object>> all = new ArrayList<>();
        Tree.visitMembers(glb.json, all::add);
        yield all.stream().filter(use -> use.getKey().equals("bufferView") && Tree.index(use.getValue()) >= 0).toList();
      }
    };
  }

  /** Every member whose value is the index of an accessor. */
  static List<Map.Entry<String, Object>> accessorReferences(Map<String, Object> json) {
    List<Map<String, Object>> primitives = within(json, "meshes", "primitives").toList();
    return Stream.of(
        members(primitives.stream(), "indices"),
        members(primitives.stream().map(primitive -> Tree.object(primitive, "attributes"))),
        members(primitives.stream().flatMap(primitive -> Tree.objects(primitive, "targets").stream())),
        members(Tree.objects(json, "nodes").stream()
            .map(node -> Tree.object(node, "extensions", Document.INSTANCING, "attributes"))),
        members(Tree.objects(json, "skins").stream(), "inverseBindMatrices"),
        members(within(json, "animations", "samplers"), "input", "output")).flatMap(uses -> uses).toList();
  }

  private static Stream<Map<String, Object>> within(Map<String, Object> json, String outer, String inner) {
    return Tree.objects(json, outer).stream().flatMap(item -> Tree.objects(item, inner).stream());
  }

  /** The members that hold an index: those with one of the {@code keys}, or all if none is given. */
  private static Stream<Map.Entry<String, Object>> members(Stream<Map<String, Object>> objects, String... keys) {
    return objects.flatMap(object -> object.entrySet().stream()).filter(member ->
        Tree.index(member.getValue()) >= 0 && (keys.length == 0 || List.of(keys).contains(member.getKey())));
  }
}
