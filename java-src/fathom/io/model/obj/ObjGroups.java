package fathom.io.model.obj;

import fathom.io.model.builder.Faces;
import fathom.io.model.builder.ModelBuilder;
import fathom.io.model.builder.VertexPool;
import fathom.mesh.Material;
import fathom.mesh.Origin;
import fathom.mesh.Part;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Sorts an OBJ file's faces by object, group and material, and names the parts that result. A part
 * takes its object's name, or its group's where the object has several, and then ".material" where
 * the group has several of those.
 */
final class ObjGroups {
  private record NamedObject(String name, Map<String, Map<String, Faces>> groups) {}

  private final ModelBuilder model;
  private final List<NamedObject> objects = new ArrayList<>();
  private String group = "";
  private String material = "";
  private Faces current;
  private boolean groupHasFaces;

  ObjGroups(ModelBuilder model) {
    this.model = model;
    startObject("");
  }

  void startObject(String name) {
    objects.add(new NamedObject(name, new LinkedHashMap<>()));
    // Some exporters write g just before o, and others just after it.
    useGroup(groupHasFaces ? "" : group);
  }

  void useGroup(String name) {
    group = name.equals("default") || name.equals("(null)") ? "" : name;
    groupHasFaces = false;
    current = null;
  }

  void useMaterial(String name) {
    material = name.equals("(null)") ? "" : name;
    current = null;
  }

  /** Where the next face belongs. */
  Faces faces() {
    if (current == null) {
      Map<String, Map<String, Faces>> groups = objects.get(objects.size() - 1).groups();
      groups.putIfAbsent(group, new LinkedHashMap<>());
      groups.get(group).putIfAbsent(material, new Faces(model));
      current = groups.get(group).get(material);
      groupHasFaces = true;
    }
    return current;
  }

  void addParts(VertexPool pool, MtlLibrary library) {
    for (NamedObject object : objects) {
      for (Map.Entry<String, Map<String, Faces>> byGroup : object.groups().entrySet()) {
        boolean groupTells = object.name().isEmpty() || object.groups().size() > 1;
        String base = groupTells && !byGroup.getKey().isEmpty() ? byGroup.getKey() : object.name();
        for (Map.Entry<String, Faces> byMaterial : byGroup.getValue().entrySet()) {
          Material look = library.material(byMaterial.getKey());
          VertexPool.Extract extract = pool.extract(byMaterial.getValue(), look);
          Origin origin = new Origin.Obj(byMaterial.getValue().drainNumbers(), extract.vertices());
          String name = join(base, byGroup.getValue().size() > 1 ? byMaterial.getKey() : "");
          model.add(new Part(name, extract.mesh(), look, origin));
        }
      }
    }
  }

  private String join(String base, String suffix) {
    String name = base.isEmpty() || suffix.isEmpty() ? base + suffix : base + "." + suffix;
    return name.isEmpty() ? model.defaultName() : name;
  }
}
