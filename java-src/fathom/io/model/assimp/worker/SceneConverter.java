package fathom.io.model.assimp.worker;

import static fathom.io.model.builder.GlbWriter.object;

import fathom.io.model.builder.GlbWriter;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.joml.Matrix4d;
import org.joml.Quaterniond;
import org.joml.Vector3d;

/**
 * Makes a GLB of a COLLADA or FBX file, in metres and with y up. Assimp has an exporter too, but the nodes, units and
 * colours that it writes are those of its own data, and not what a viewer of the original shows.
 */
final class SceneConverter {
  private static final int STEPS = Importer.JOIN_IDENTICAL_VERTICES;
  private static final String NO_SKELETON_MESHES = "IMPORT_NO_SKELETON_MESHES";
  private static final int FLOAT_METADATA = 3;
  private static final int DOUBLE_METADATA = 4;

  private final GlbWriter glb = new GlbWriter();
  private final String format;
  private final List<Struct> nodes = new ArrayList<>();
  private final List<Map<String, Object>> jsonNodes = new ArrayList<>();
  /** Bones and animations name their nodes. */
  private final Map<String, Integer> indexByName = new HashMap<>();

  private SceneConverter(String format) {
    this.format = format;
  }

  static GlbWriter convert(byte[] bytes, String format) {
    Struct named = Importer.read(bytes, format, STEPS, NO_SKELETON_MESHES, "IMPORT_COLLADA_USE_COLLADA_NAMES",
        "AI_CONFIG_IMPORT_FBX_IGNORE_UP_DIRECTION");
    // Assimp gives COLLADA nodes either their names or their ids, and only ids are sure to tell joints apart.
    Struct scene = format.equals("dae") && moves(named)
        ? Importer.read(bytes, format, STEPS, NO_SKELETON_MESHES)
        : named;
    return new SceneConverter(format).convert(scene, named);
  }

  private GlbWriter convert(Struct scene, Struct named) {
    addNode(scene.child("RootNode", "Node"), named.child("RootNode", "Node"));
    MeshConverter meshes = new MeshConverter(scene, named, new MaterialConverter(scene, glb), indexByName, glb);
    int[] targetCounts = new int[nodes.size()];
    for (int node = 0; node < nodes.size(); node++) {
      targetCounts[node] = meshes.attach(meshIndices(nodes.get(node)), node, jsonNodes.get(node));
    }
    AnimationConverter animations = new AnimationConverter(indexByName, targetCounts, glb);
    scene.children("Animations", "Animation").forEach(animations::add);
    for (int node = 0; node < nodes.size(); node++) {
      place(jsonNodes.get(node), nodes.get(node).matrix("Transformation"), animations.moves(node));
    }
    // Assimp has done this itself for COLLADA.
    Map<String, Object> top = object("children", List.of(0));
    place(top, format.equals("fbx") ? fbxToMetres(scene) : new Matrix4d(), false);
    glb.add("scenes", object("nodes", List.of(glb.add("nodes", top))));
    return glb;
  }

  private static boolean moves(Struct scene) {
    return scene.integer("NumAnimations") > 0
        || scene.children("Meshes", "Mesh").stream().anyMatch(mesh -> mesh.integer("NumBones") > 0);
  }

  /** Adds a node and all below it. {@code named} is its twin with the name that a person gave it. */
  private int addNode(Struct node, Struct named) {
    String name = named.text("Name");
    Map<String, Object> json = object("name", name.startsWith("$ColladaAutoName$") ? null : name);
    int index = glb.add("nodes", json);
    nodes.add(node);
    jsonNodes.add(json);
    indexByName.putIfAbsent(node.text("Name"), index);
    List<Struct> children = node.children("Children", "Node");
    List<Struct> twins = named.children("Children", "Node");
    List<Integer> indices = new ArrayList<>();
    for (int i = 0; i < children.size(); i++) {
      indices.add(addNode(children.get(i), twins.get(i)));
    }
    json.putAll(object("children", indices));
    return index;
  }

  private static List<Integer> meshIndices(Struct node) {
    List<Integer> indices = new ArrayList<>();
    for (ByteBuffer stored = node.array("Meshes", 0, 4L * node.integer("NumMeshes")); stored.hasRemaining(); ) {
      indices.add(stored.getInt());
    }
    return indices;
  }

  /** glTF takes no matrix on a node that is animated. */
  private static void place(Map<String, Object> node, Matrix4d matrix, boolean animated) {
    if (animated) {
      Vector3d move = matrix.getTranslation(new Vector3d());
      Vector3d scale = matrix.getScale(new Vector3d()).mul(matrix.determinant3x3() < 0 ? -1 : 1, 1, 1);
      Quaterniond turn = new Matrix4d(matrix).scale(1 / scale.x, 1 / scale.y, 1 / scale.z)
          .getNormalizedRotation(new Quaterniond()).normalize();
      node.putAll(object("translation", numbers(move.x, move.y, move.z), "scale", numbers(scale.x, scale.y, scale.z),
          "rotation", turn.isFinite() ? numbers(turn.x, turn.y, turn.z, turn.w) : null));
    } else {
      GlbWriter.putMatrix(node, matrix);
    }
  }

  private static List<Double> numbers(double... values) {
    return DoubleStream.of(values).boxed().toList();
  }

  /** An FBX file says which of its axes point right, up and to the front, and how many centimetres its unit is. */
  private static Matrix4d fbxToMetres(Struct scene) {
    Map<String, Double> settings = new HashMap<>();
    Struct metadata = scene.child("MetaData", "MetaData");
    int count = metadata == null ? 0 : metadata.integer("NumProperties");
    for (int i = 0; i < count; i++) {
      Struct entry = metadata.elements("Values", "MetaDataEntry", count).get(i);
      String key = Struct.textAt(metadata.elements("Keys", "String", count).get(i).address());
      if (key.matches("\\w+Axis(Sign)?|UnitScaleFactor") && entry.pointer("Data") != 0) {
        settings.put(key, switch (entry.integer("Type")) {
          case FLOAT_METADATA -> (double) entry.array("Data", 0, 4).getFloat();
          case DOUBLE_METADATA -> entry.array("Data", 0, 8).getDouble();
          default -> (double) entry.array("Data", 0, 4).getInt();
        });
      }
    }
    Matrix4d axes = new Matrix4d().zero().m33(1);
    List<String> rows = List.of("CoordAxis", "UpAxis", "FrontAxis");
    for (int row = 0; row < rows.size(); row++) {
      int column = Math.floorMod(settings.getOrDefault(rows.get(row), (double) row).intValue(), 3);
      axes.set(column, row, settings.getOrDefault(rows.get(row) + "Sign", 1.0) < 0 ? -1 : 1);
    }
    return (axes.determinant3x3() == 0 ? axes.identity() : axes)
        .scale(settings.getOrDefault("UnitScaleFactor", 1.0) / 100);
  }
}
