package fathom.io.model.gltf;

import fathom.io.model.builder.ModelBuilder;
import fathom.mesh.Material;
import fathom.mesh.Mesh;
import fathom.mesh.Origin;
import fathom.mesh.Part;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.joml.Matrix4d;

/** Reads the default scene of a glTF 2.0 or GLB file: a part for each primitive of each node. */
public final class GltfReader {
  private static final String INSTANCING = "EXT_mesh_gpu_instancing";
  /** The extensions that are read, and those that change only lighting or the pictures' format. */
  private static final Pattern HARMLESS = Pattern.compile("KHR_mesh_quantization|" + INSTANCING + "|"
      + GltfNodes.VISIBILITY + "|" + DracoPrimitives.EXTENSION
      + "|KHR_animation_pointer|(KHR|EXT|MSFT)_(materials|texture|lights|techniques?)_.*");

  private final GltfFile file;
  private final ModelBuilder model;
  private final GltfNodes nodes;
  private final GltfMaterials materials;
  private final GltfPrimitives primitives;
  private final Map<Integer, List<Piece>> sharedPieces = new HashMap<>();
  private final Map<Mesh, Mesh> rewound = new HashMap<>();
  private boolean hidesMeshes;

  /** A primitive, with what it adds to its node's name. */
  private record Piece(String suffix, int primitive, GltfPrimitives.Geometry geometry, Material material,
      boolean skinned, boolean morphed) {}

  private GltfReader(GltfFile file) {
    this.file = file;
    model = file.model;
    nodes = new GltfNodes(file);
    materials = new GltfMaterials(file);
    primitives = new GltfPrimitives(file);
  }

  public static void read(GltfFile file) {
    ModelBuilder model = file.model;
    for (GltfJson required : file.get("extensionsRequired").items()) {
      if (!HARMLESS.matcher(required.text("")).matches()) {
        throw model.error(
            "it needs the extension " + required.text("") + ", which fathom does not read. Export it without.");
      }
    }
    GltfReader reader = new GltfReader(file);
    for (int node : reader.nodes.inScene()) {
      reader.addCamera(node);
      reader.addParts(node);
    }
    if (model.isEmpty() && reader.hidesMeshes) {
      throw model.error("every mesh of its scene is hidden by " + GltfNodes.VISIBILITY + ". Show at least one.");
    }
  }

  private void addCamera(int index) {
    GltfJson node = file.get("nodes").at(index);
    if (node.get("camera").exists()) {
      model.tolerating("a camera", () -> {
        GltfJson camera = node.get("camera").in(file.get("cameras"));
        model.add(GltfCameras.read(camera, node.name(camera.name("camera-" + index)), nodes.toModel(index)));
      });
    }
  }

  private void addParts(int index) {
    GltfJson node = file.get("nodes").at(index);
    hidesMeshes |= node.get("mesh").exists() && nodes.isHidden(index);
    if (!node.get("mesh").exists() || nodes.isHidden(index)) {
      return;
    }
    GltfJson mesh = node.get("mesh").in(file.get("meshes"));
    List<Piece> pieces = node.get("skin").exists() || node.get("weights").exists()
        ? readPieces(node, mesh)
        : sharedPieces.computeIfAbsent(node.get("mesh").whole(), unused -> readPieces(node, mesh));
    String name = node.name(mesh.name(nodes.parentName(index, model.defaultName())));
    GltfJson instances = node.extension(INSTANCING).get("attributes");
    GltfJson any = instances.get("TRANSLATION").or(instances.get("ROTATION")).or(instances.get("SCALE"));
    int count = any.exists() ? file.accessor(any, "VEC3", "VEC4").count() : 1;
    for (Piece piece : pieces) {
      for (int i = 0; i < count; i++) {
        Matrix4d toModel = piece.skinned() ? new Matrix4d() : nodes.toModel(index).mul(instance(instances, i));
        addPart(name, piece, toModel, index, any.exists() ? i : -1);
      }
    }
  }

  /** A mirror turns counter-clockwise into clockwise, and glTF has the front stay the front. */
  private void addPart(String name, Piece piece, Matrix4d toModel, int node, int instance) {
    if (!toModel.isFinite()) {
      throw model.error("the transform of " + name + " is not finite.");
    }
    // A skin voids its node's transform, but viewers still take the winding from that.
    boolean mirrored = (piece.skinned() ? nodes.toModel(node) : toModel).determinant3x3() < 0;
    Mesh mesh = piece.geometry().mesh();
    GltfJson json = file.get("nodes").at(node);
    Origin origin = new Origin.Gltf(node, json.name(null), json.get("mesh").whole(), piece.primitive(), instance,
        piece.geometry().rows(), mirrored, piece.skinned(), piece.morphed(), nodes.animatedNode(node));
    model.add(new Part(name + piece.suffix(), mirrored ? rewound.computeIfAbsent(mesh, Mesh::rewound) : mesh,
        toModel.get(new double[16]), piece.material(), origin));
  }

  private Matrix4d instance(GltfJson attributes, int index) {
    return GltfNodes.compose(row(attributes.get("TRANSLATION"), index, 0, 0, 0),
        row(attributes.get("ROTATION"), index, 0, 0, 0, 1), row(attributes.get("SCALE"), index, 1, 1, 1));
  }

  private double[] row(GltfJson reference, int index, double... absent) {
    return reference.exists()
        ? file.accessor(reference, "VEC" + absent.length).covering(index + 1, "or more instances").row(index)
        : absent;
  }

  private List<Piece> readPieces(GltfJson node, GltfJson mesh) {
    GltfPose pose = new GltfPose(file, nodes, node, mesh);
    List<GltfJson> all = mesh.get("primitives").items();
    List<Piece> pieces = new ArrayList<>();
    for (int index = 0; index < all.size(); index++) {
      GltfJson primitive = all.get(index);
      GltfMaterials.Binding binding = materials.of(primitive);
      GltfPrimitives.Geometry geometry = primitives.read(primitive, pose, binding);
      if (geometry != null) {
        String name = binding.material().name();
        String suffix = all.size() == 1 ? "" : "." + (name == null || name.isEmpty() ? pieces.size() + 1 : name);
        pieces.add(new Piece(suffix, index, geometry, binding.material(), pose.skins(primitive),
            primitive.get("targets").size() > 0));
      }
    }
    return pieces;
  }
}
