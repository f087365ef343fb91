package fathom.repair.gltf;

import static fathom.io.model.builder.GlbWriter.object;

import fathom.io.model.builder.GlbWriter;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/** Finds room in a glTF file for new accessors. It renumbers nothing, since an unknown extension may hold an index. */
final class Document {
  static final String INSTANCING = "EXT_mesh_gpu_instancing";
  /** The extensions that refer to no accessor and no bufferView, and the one whose references are known. */
  private static final Pattern UNDERSTOOD = Pattern.compile("KHR_(materials|texture)_.*|EXT_texture_.*"
      + "|KHR_lights_punctual|KHR_node_visibility|KHR_xmp_json_ld|" + INSTANCING);

  private final GlbWriter glb;
  private final Map<String, Object> json;

  Document(GlbWriter glb) {
    this.glb = glb;
    json = glb.json;
  }

  static boolean isUnderstood(String extension) {
    return UNDERSTOOD.matcher(extension).matches();
  }

  /** Turns each table in the JSON into an accessor. It takes its predecessor's place if nothing else needs that. */
  void placeTables() {
    List<Map.Entry<String, Object>> uses = new ArrayList<>();
    Tree.visitMembers(json, member -> {
      if (member.getValue() instanceof Table) {
        uses.add(member);
      }
    });
    Set<Integer> unknown = unknownReferences();
    Set<Integer> needed = accessorsInUse(unknown);
    List<Object> accessors = Tree.array(json, "accessors");
    json.put("accessors", accessors);
    Map<Integer, Table> places = new LinkedHashMap<>();
    Map<Integer, Map<String, Object>> replaced = new LinkedHashMap<>();
    for (Map.Entry<String, Object> use : uses) {
      Table table = (Table) use.getValue();
      int index = table.predecessor >= 0 && needed.add(table.predecessor)
          ? table.predecessor : glb.add("accessors", null);
      replaced.put(index, Tree.object(accessors.set(index, null)));
      places.put(index, table);
      use.setValue(index);
    }
    Set<Integer> neededViews = viewsInUse(unknown);
    places.forEach((index, table) -> {
      int oldView = Tree.index(replaced.get(index), "bufferView");
      int view = oldView >= 0 && neededViews.add(oldView) ? oldView : glb.view(table.bytes());
      Map<String, Object> oldJson = Tree.item(json, "bufferViews", view);
      glb.views.set(view, table.bytes());
      Tree.array(json, "bufferViews").set(view, withLabels(table.view(Tree.index(oldJson, "buffer")), oldJson));
      accessors.set(index, withLabels(table.accessor(view), replaced.get(index)));
    });
  }

  private static Map<String, Object> withLabels(Map<String, Object> fresh, Map<String, Object> old) {
    fresh.putAll(object("name", old.get("name"), "extensions", old.get("extensions"), "extras", old.get("extras")));
    return fresh;
  }

  /** Every number in an extension that is not understood, since any may be an index. */
  Set<Integer> unknownReferences() {
    Set<Integer> numbers = new HashSet<>();
    Tree.visitMembers(json, member -> {
      if (member.getKey().equals("extensions")) {
        Tree.object(member.getValue()).forEach((name, extension) -> {
          if (!isUnderstood(name)) {
            addNumbers(extension, numbers);
          }
        });
      }
    });
    return numbers;
  }

  private Set<Integer> accessorsInUse(Set<Integer> unknown) {
    Set<Integer> used = new HashSet<>(unknown);
    DeadData.accessorReferences(json).forEach(use -> addNumbers(use.getValue(), used));
    return used;
  }

  private Set<Integer> viewsInUse(Set<Integer> unknown) {
    Set<Integer> used = new HashSet<>(unknown);
    Tree.visitMembers(json, member -> {
      if (member.getKey().equals("bufferView")) {
        addNumbers(member.getValue(), used);
      }
    });
    return used;
  }

  private static void addNumbers(Object value, Set<Integer> numbers) {
    if (value instanceof Number number) {
      numbers.add(number.intValue());
    } else if (value instanceof List<?> list) {
      list.forEach(item -> addNumbers(item, numbers));
    } else if (value instanceof Map<?, ?> map) {
      map.values().forEach(item -> addNumbers(item, numbers));
    }
  }
}
