package fathom.io.model.ifc;

import static fathom.io.model.builder.GlbWriter.object;

import fathom.io.Text;
import fathom.io.model.builder.GlbWriter;
import fathom.io.model.builder.ModelBuilder;
import fathom.io.model.ifc.Elements.Element;
import fathom.io.model.ifc.Elements.Piece;
import fathom.io.model.ifc.Elements.Style;
import fathom.io.model.ifc.solid.Face;
import fathom.util.IntList;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.joml.Matrix4d;
import org.joml.Vector3d;

/** Makes a GLB of an IFC file, in metres and with y up. An element has a primitive for each of its styles. */
public final class IfcConverter {
  private static final int HEAP_PER_FILE_BYTE = 8;
  /** A mesh that lies more than so many times its size from its origin is moved there, before it becomes floats. */
  private static final int FAR = 16;

  private final ModelBuilder model;
  private final GlbWriter glb = new GlbWriter();
  private final Map<Style, Integer> materials = new HashMap<>();
  private final Map<Map<Style, List<Elements.Body>>, Stored> meshes = new HashMap<>();

  /** A mesh in the GLB, and the point of the element's space that is its origin. */
  private record Stored(int index, Vector3d origin) {}

  private IfcConverter(ModelBuilder model) {
    this.model = model;
  }

  public static ByteBuffer toGlb(Path file, ModelBuilder model) {
    model.heap().reserve(HEAP_PER_FILE_BYTE * model.fileSize());
    Elements elements = new Elements(new StepFile(Text.read(file), model), model);
    IfcConverter converter = new IfcConverter(model);
    Map<String, Object> top = object("children", elements.roots().stream().map(converter::addNode).toList());
    GlbWriter.putMatrix(top, new Matrix4d(1, 0, 0, 0, 0, 0, -1, 0, 0, 1, 0, 0, 0, 0, 0, 1).scale(elements.metres()));
    converter.glb.add("scenes", object("nodes", List.of(converter.glb.add("nodes", top))));
    return converter.glb.bytes(model.heap());
  }

  /** Pieces are placed in the file's space, so only nodes with no children have a matrix. */
  private int addNode(Element element) {
    Map<Matrix4d, Map<Style, List<Elements.Body>>> byPlace = new LinkedHashMap<>();
    for (Piece piece : element.pieces()) {
      byPlace.computeIfAbsent(piece.place(), unused -> new LinkedHashMap<>())
          .computeIfAbsent(piece.style(), unused -> new ArrayList<>()).add(piece.body());
    }
    Map<String, Object> node = object("name", element.name(),
        "extras", object("ifcClass", element.type(), "globalId", element.globalId()));
    boolean alone = byPlace.size() == 1 && element.children().isEmpty();
    List<Integer> children = new ArrayList<>();
    byPlace.forEach((place, byStyle) -> {
      Map<String, Object> holder = alone ? node : object("name", element.name());
      Stored mesh = meshes.computeIfAbsent(byStyle, this::addMesh);
      holder.put("mesh", mesh.index());
      GlbWriter.putMatrix(holder, new Matrix4d(place).translate(mesh.origin()));
      if (!alone) {
        children.add(glb.add("nodes", holder));
      }
    });
    element.children().forEach(child -> children.add(addNode(child)));
    node.putAll(object("children", children));
    return glb.add("nodes", node);
  }

  private Stored addMesh(Map<Style, List<Elements.Body>> byStyle) {
    Vector3d low = new Vector3d(Double.POSITIVE_INFINITY);
    Vector3d high = new Vector3d(Double.NEGATIVE_INFINITY);
    byStyle.values().stream().flatMap(List::stream).flatMap(body -> body.faces.stream())
        .flatMap(face -> face.points().stream()).forEach(point -> {
          low.min(point);
          high.max(point);
        });
    Vector3d origin = low.length() > FAR * low.distance(high) ? low : new Vector3d();
    List<Object> primitives = new ArrayList<>();
    byStyle.forEach((style, bodies) -> primitives.add(primitive(bodies, style, origin)));
    return new Stored(glb.add("meshes", object("primitives", primitives)), origin);
  }

  private Map<String, Object> primitive(List<Elements.Body> bodies, Style style, Vector3d origin) {
    Map<Vector3d, Integer> vertices = new LinkedHashMap<>();
    IntList corners = new IntList(model.heap());
    for (Elements.Body body : bodies) {
      for (Face face : body.faces) {
        int[] outline = face.points().stream()
            .mapToInt(point -> vertices.computeIfAbsent(point, unused -> vertices.size())).toArray();
        for (int i = 2; i < outline.length; i++) {
          corners.add(outline[0], outline[i - 1], outline[i]);
        }
      }
    }
    model.expand(4L * corners.size() + 12L * vertices.size());
    float[] positions = new float[model.heap().reserveArray(3L * vertices.size(), 2 * Float.BYTES)];
    vertices.forEach((point, index) -> {
      for (int axis = 0; axis < 3; axis++) {
        positions[3 * index + axis] = (float) (point.get(axis) - origin.get(axis));
      }
    });
    return object("attributes", object("POSITION", glb.floats(positions, 3)), "indices", glb.indices(corners.drain()),
        "material", materials.computeIfAbsent(style, this::addMaterial));
  }

  private int addMaterial(Style style) {
    List<Double> color = GlbWriter.baseColor(style.red(), style.green(), style.blue(), style.opacity());
    return glb.add("materials", object("name", style.name(), "doubleSided", style.open() ? true : null,
        "alphaMode", color.get(3) < 1 ? "BLEND" : null,
        "pbrMetallicRoughness", object("baseColorFactor", style.name() == null ? null : color, "metallicFactor", 0),
        "extras", object("placeholder", style.name() == null ? true : null)));
  }
}
