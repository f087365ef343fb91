package fathom.io.model.threemf;

import fathom.io.model.builder.Faces;
import fathom.io.model.builder.ModelBuilder;
import fathom.io.model.builder.VertexPool;
import fathom.io.model.threemf.PropertyGroups.Group;
import fathom.io.model.threemf.PropertyGroups.Kind;
import fathom.mesh.Material;
import fathom.mesh.Part;
import fathom.util.IntList;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The vertices and triangles of one object, sorted by material. */
final class ObjectMesh {
  private static final String[] VERTICES = {"v1", "v2", "v3"};
  private static final String[] ENTRIES = {"p1", "p2", "p3"};
  private static final int BYTES_PER_COPY = 96;

  private final ModelBuilder model;
  private final PropertyGroups groups;
  private final int defaultGroup;
  private final int defaultEntry;
  private final VertexPool pool;
  private final Map<Material, Faces> byMaterial = new LinkedHashMap<>();
  /** A mesh has one colour for each vertex, so a vertex is copied for each colour that it has in some triangle. */
  private final Map<Long, Integer> coloredCopies = new HashMap<>();
  private final IntList corners;
  private final IntList uvs;
  private final IntList none;
  private int vertexCount;

  ObjectMesh(Xml object, PropertyGroups groups, ModelBuilder model) {
    this.model = model;
    this.groups = groups;
    defaultGroup = object.whole("pid", -1);
    defaultEntry = object.whole("pindex", 0);
    pool = new VertexPool(model);
    corners = new IntList(model.heap());
    uvs = new IntList(model.heap());
    none = new IntList(model.heap());
  }

  void addVertex(Xml vertex) {
    if (!byMaterial.isEmpty()) {
      throw vertex.error("a <vertex> follows the triangles of its object.");
    }
    pool.addVertex(vertex.number("x"), vertex.number("y"), vertex.number("z"));
    vertexCount++;
  }

  void addTriangle(Xml triangle) {
    int first = triangle.whole("p1", -1);
    int id = first < 0 ? defaultGroup : triangle.whole("pid", defaultGroup);
    Group named = groups.get(id);
    Group group = named != null && named.kind() == Kind.LAYERS ? named.shown() : named;
    int[] entries = new int[3];
    boolean valid = group != null;
    for (int k = 0; k < 3 && valid; k++) {
      entries[k] = first < 0 ? defaultEntry : triangle.whole(ENTRIES[k], first);
      valid = entries[k] < named.size();
      entries[k] = valid && named.kind() == Kind.LAYERS ? (int) named.values().get(entries[k]) : entries[k];
      valid &= entries[k] >= 0 && entries[k] < group.size();
    }
    if (!valid && id >= 0) {
      model.warn("some triangles name a material that is not in the file, and are drawn with none.");
    }
    add(triangle, valid ? group : null, entries);
  }

  /** A part for each material, whose name is what it adds to the object's. */
  List<Part> parts() {
    List<Part> parts = new ArrayList<>();
    byMaterial.forEach((material, faces) -> {
      String name = material.name() == null || material.name().isEmpty() ? "" + (parts.size() + 1) : material.name();
      parts.add(new Part(byMaterial.size() == 1 ? "" : "." + name, pool.extract(faces, material).mesh(), material));
    });
    return parts;
  }

  private void add(Xml triangle, Group group, int[] entries) {
    Kind kind = group == null ? Kind.UNREAD : group.kind();
    corners.clear();
    uvs.clear();
    for (int k = 0; k < 3; k++) {
      int vertex = triangle.whole(VERTICES[k]);
      if (vertex >= vertexCount) {
        throw triangle.error("there is no vertex " + vertex + ": the object has " + vertexCount + ", counted from 0.");
      }
      corners.add(kind == Kind.COLORS ? coloredCopy(vertex, group, entries[k]) : vertex);
      if (kind == Kind.COORDINATES) {
        uvs.add(pool.uvCount());
        pool.addUv(group.values().get(2 * entries[k]), group.values().get(2 * entries[k] + 1));
      }
    }
    Material material = group == null ? Material.NONE : group.materials().get(kind == Kind.MATERIALS ? entries[0] : 0);
    byMaterial.computeIfAbsent(material, unused -> new Faces(model)).add(corners, uvs, none);
  }

  private int coloredCopy(int vertex, Group group, int entry) {
    long key = vertex;
    for (int channel = 0; channel < 3; channel++) {
      key = key << 8 | Math.round(255 * group.values().get(3 * entry + channel));
    }
    return coloredCopies.computeIfAbsent(key, unused -> {
      model.heap().reserve(BYTES_PER_COPY);
      pool.addVertex(pool.coordinate(vertex, 0), pool.coordinate(vertex, 1), pool.coordinate(vertex, 2));
      pool.addColor(group.values().get(3 * entry), group.values().get(3 * entry + 1),
          group.values().get(3 * entry + 2));
      return pool.vertexCount() - 1;
    });
  }
}
