package fathom.io.model.threemf;

import fathom.io.model.builder.ModelBuilder;
import fathom.mesh.Part;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.joml.Matrix4d;

/** One .model entry of the archive: its objects, and the items of its build. */
final class ModelEntry {
  private static final Map<String, Double> METRES = Map.of("micron", 1e-6, "millimeter", 1e-3, "centimeter", 1e-2,
      "inch", 0.0254, "foot", 0.3048, "meter", 1.0);
  private static final Map<String, String> UNREAD_SHAPES = Map.of("beamlattice", "beam lattices",
      "booleanshape", "boolean shapes", "displacementmesh", "displacement meshes", "levelset", "level sets");
  private static final int BYTES_PER_RECORD = 512;

  /** A use of the object {@code id} of the entry {@code entry}. */
  record Placement(String entry, int id, Matrix4d transform) {}

  /** An object. Its name may be empty. */
  record Resource(String name, List<Part> parts, List<Placement> components) {}

  final Map<Integer, Resource> objects = new HashMap<>();
  final List<Placement> build = new ArrayList<>();

  private final String name;
  private final ModelBuilder model;
  private final PropertyGroups groups;
  private double metres = Double.NaN;
  private String corePrefix;
  private Resource object;
  private ObjectMesh mesh;

  ModelEntry(Archive archive, String name, ModelBuilder model) {
    this.name = name;
    this.model = model;
    groups = new PropertyGroups(archive, model);
    Xml.visit(archive, name, model, this::read);
    finishObject();
  }

  /** The length of its unit. */
  double metres() {
    return metres;
  }

  private void read(Xml xml) {
    if (Double.isNaN(metres)) {
      readRoot(xml);
    } else if (UNREAD_SHAPES.containsKey(xml.name())) {
      model.warnOfUnread("its " + UNREAD_SHAPES.get(xml.name()) + " are left out; only plain meshes are drawn.");
    } else if (xml.prefix().equals(corePrefix)) {
      readCore(xml);
    } else {
      groups.read(xml);
    }
  }

  private void readRoot(Xml xml) {
    if (!xml.name().equals("model")) {
      throw xml.error("it starts with <" + xml.name() + ">, and not with <model>.");
    }
    if (!METRES.containsKey(xml.text("unit", "millimeter"))) {
      throw xml.mustBe("unit", "micron, millimeter, centimeter, inch, foot or meter");
    }
    corePrefix = xml.prefix();
    metres = METRES.get(xml.text("unit", "millimeter"));
  }

  private void readCore(Xml xml) {
    switch (xml.name()) {
      case "vertex" -> meshAround(xml).addVertex(xml);
      case "triangle" -> meshAround(xml).addTriangle(xml);
      case "object" -> startObject(xml);
      case "component" -> {
        meshAround(xml);
        object.components().add(placement(xml));
      }
      case "item" -> build.add(placement(xml));
      default -> groups.read(xml);
    }
  }

  private ObjectMesh meshAround(Xml xml) {
    if (mesh == null) {
      throw xml.error("<" + xml.name() + "> is not in an <object>.");
    }
    return mesh;
  }

  private void startObject(Xml xml) {
    finishObject();
    model.heap().reserve(BYTES_PER_RECORD);
    object = new Resource(xml.text("name", ""), new ArrayList<>(), new ArrayList<>());
    mesh = new ObjectMesh(xml, groups, model);
    if (objects.put(xml.whole("id"), object) != null) {
      throw xml.error("two objects have the id " + xml.whole("id") + ".");
    }
  }

  private void finishObject() {
    if (mesh != null) {
      object.parts().addAll(mesh.parts());
      mesh = null;
    }
  }

  /** A transform is the images of the three axes, and then of the origin. */
  private Placement placement(Xml xml) {
    model.heap().reserve(BYTES_PER_RECORD);
    Matrix4d transform = new Matrix4d();
    if (!xml.text("transform", "").isEmpty()) {
      String[] words = xml.text("transform", "").split("\\s+", -1);
      double[] columns = transform.get(new double[16]);
      for (int i = 0; i < Math.min(12, words.length); i++) {
        columns[i + i / 3] = xml.number("transform", words[i]);
      }
      if (words.length != 12 || !transform.set(columns).isFinite()) {
        throw xml.mustBe("transform", "12 finite numbers");
      }
    }
    return new Placement(xml.text("path", name), xml.whole("objectid"), transform);
  }
}
