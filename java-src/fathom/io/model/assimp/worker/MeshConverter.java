package fathom.io.model.assimp.worker;

import static fathom.io.model.builder.GlbWriter.object;

import fathom.InputException;
import fathom.io.model.builder.GlbWriter;
import fathom.io.model.builder.Polygons;
import fathom.mesh.Material;
import fathom.mesh.Srgb;
import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Makes one glTF mesh of the meshes that a node holds. Nodes that hold the same ones share it. */
final class MeshConverter {
  private final List<Struct> meshes;
  private final List<Struct> named;
  private final MaterialConverter materials;
  private final Map<String, Integer> nodeIndices;
  private final GlbWriter glb;
  private final Map<List<Integer>, Integer> shared = new HashMap<>();
  private final Map<Integer, Map<String, Object>> plainPrimitives = new HashMap<>();

  MeshConverter(Struct scene, Struct namedScene, MaterialConverter materials, Map<String, Integer> nodeIndices,
      GlbWriter glb) {
    meshes = scene.children("Meshes", "Mesh");
    named = namedScene.children("Meshes", "Mesh");
    this.materials = materials;
    this.nodeIndices = nodeIndices;
    this.glb = glb;
  }

  /** Gives the {@code json} of {@code node} its mesh and its skin. Returns how many morph targets that has. */
  int attach(List<Integer> all, int node, Map<String, Object> json) {
    List<Integer> indices = all.stream().filter(index -> !plain(index).isEmpty()).toList();
    if (indices.isEmpty()) {
      return 0;
    }
    List<Struct> held = indices.stream().map(meshes::get).toList();
    int targetCount = held.stream().mapToInt(mesh -> mesh.integer("NumAnimMeshes")).max().orElse(0);
    if (held.stream().anyMatch(mesh -> mesh.integer("NumBones") > 0)) {
      SkinConverter skin = new SkinConverter(node, nodeIndices, glb);
      json.put("mesh", addMesh(indices, targetCount, skin));
      json.put("skin", skin.finish());
    } else {
      json.put("mesh", shared.computeIfAbsent(indices, unused -> addMesh(indices, targetCount, null)));
    }
    return targetCount;
  }

  /** The corners of the mesh's triangles. Assimp's own triangulation gives up on a polygon that touches itself. */
  static int[] triangles(Struct mesh) {
    int stride = Lwjgl.constant("Face", "SIZEOF");
    int countAt = Lwjgl.constant("Face", "MNUMINDICES");
    int indicesAt = Lwjgl.constant("Face", "MINDICES");
    ByteBuffer faces = mesh.array("Faces", 0, (long) stride * mesh.integer("NumFaces"));
    FloatBuffer positions = mesh.array("Vertices", 0, 12L * mesh.integer("NumVertices")).asFloatBuffer();
    IntStream.Builder corners = IntStream.builder();
    for (int at = 0; at < faces.limit(); at += stride) {
      int[] outline = new int[faces.getInt(at + countAt)];
      Lwjgl.memory(faces.getLong(at + indicesAt), 4L * outline.length).asIntBuffer().get(outline);
      int[] cut = outline.length > 3 ? Polygons.cutIfConcave(positions::get, outline, InputException::new) : null;
      for (int i = 0; i < 3 * (outline.length - 2); i++) {
        corners.add(outline[cut != null ? cut[i] : i % 3 == 0 ? 0 : i / 3 + i % 3]);
      }
      if (outline.length < 3) {
        ImportProcess.warn("its points and lines are left out; only faces are drawn.");
      }
    }
    return corners.build().toArray();
  }

  private int addMesh(List<Integer> indices, int targetCount, SkinConverter skin) {
    List<Object> primitives = new ArrayList<>();
    List<String> targetNames = new ArrayList<>();
    for (int index : indices) {
      Map<String, Object> attributes = object();
      ((Map<?, ?>) plain(index).get("attributes")).forEach((name, accessor) -> attributes.put((String) name, accessor));
      if (skin != null) {
        skin.bind(meshes.get(index), attributes);
      }
      Map<String, Object> primitive = object();
      primitive.putAll(plain(index));
      primitive.putAll(object("attributes", attributes, "targets", targets(index, targetCount, targetNames)));
      primitives.add(primitive);
    }
    String name = named.get(indices.get(0)).text("Name");
    return glb.add("meshes", object("name", name.isEmpty() ? null : name, "primitives", primitives,
        "extras", object("targetNames", targetNames)));
  }

  /** A mesh as a primitive with no skin and no targets. It is empty if the mesh has no triangles. */
  private Map<String, Object> plain(int index) {
    return plainPrimitives.computeIfAbsent(index, unused -> {
      Struct mesh = meshes.get(index);
      int[] corners = triangles(mesh);
      if (corners.length == 0) {
        return object();
      }
      int material = mesh.integer("MaterialIndex");
      return object("attributes", attributes(mesh, materials.uvSetCount(material)),
          "indices", glb.indices(corners), "material", materials.index(material));
    });
  }

  private Map<String, Object> attributes(Struct mesh, int uvSetsNeeded) {
    int count = mesh.integer("NumVertices");
    Map<String, Object> attributes = object("POSITION", glb.floats(mesh.floatArray("Vertices", 0, 3 * count), 3));
    float[] normals = mesh.pointer("Normals") == 0 ? null : unit(mesh.floatArray("Normals", 0, 3 * count));
    if (normals != null) {
      attributes.put("NORMAL", glb.floats(normals, 3));
    }
    if (mesh.pointerCount("Colors") > 0) {
      float[] rgba = mesh.floatArray("Colors", 0, 4 * count);
      for (int i = 0; i < rgba.length; i++) {
        rgba[i] = Material.channel(i % 4 == 3 ? rgba[i] : Srgb.decode(rgba[i]));
      }
      attributes.put("COLOR_0", glb.floats(rgba, 4));
    }
    int sets = mesh.pointerCount("TextureCoords");
    for (int set = 0; set < sets; set++) {
      float[] uvw = mesh.floatArray("TextureCoords", set, 3 * count);
      float[] uv = new float[2 * count];
      for (int i = 0; i < count; i++) {
        uv[2 * i] = uvw[3 * i];
        uv[2 * i + 1] = 1 - uvw[3 * i + 1];
      }
      attributes.put("TEXCOORD_" + set, glb.floats(uv, 2));
    }
    // Assimp guesses a COLLADA texture's set from its name, and may name one that the mesh lacks.
    for (int set = sets; sets > 0 && set < uvSetsNeeded; set++) {
      attributes.put("TEXCOORD_" + set, attributes.get("TEXCOORD_0"));
    }
    return attributes;
  }

  /** glTF wants normals of unit length. Null if none of them has a direction. */
  private static float[] unit(float[] xyz) {
    boolean any = false;
    for (int i = 0; i < xyz.length; i += 3) {
      double length = Math.sqrt((double) xyz[i] * xyz[i] + (double) xyz[i + 1] * xyz[i + 1]
          + (double) xyz[i + 2] * xyz[i + 2]);
      boolean valid = length > 0 && Double.isFinite(length);
      for (int axis = 0; axis < 3; axis++) {
        xyz[i + axis] = valid ? (float) (xyz[i + axis] / length) : axis == 1 ? 1 : 0;
      }
      any |= valid;
    }
    return any ? xyz : null;
  }

  /** Assimp holds each target's positions, and glTF how far they move. Every primitive needs as many targets. */
  private List<Object> targets(int index, int targetCount, List<String> names) {
    int count = meshes.get(index).integer("NumVertices");
    List<Struct> shapes = meshes.get(index).children("AnimMeshes", "AnimMesh");
    List<Object> targets = new ArrayList<>();
    for (int target = 0; target < targetCount; target++) {
      float[] shifts = new float[3 * count];
      Struct shape = target < shapes.size() ? shapes.get(target) : null;
      if (shape != null && shape.integer("NumVertices") == count && shape.pointer("Vertices") != 0) {
        float[] rest = meshes.get(index).floatArray("Vertices", 0, shifts.length);
        float[] moved = shape.floatArray("Vertices", 0, shifts.length);
        for (int i = 0; i < shifts.length; i++) {
          shifts[i] = moved[i] - rest[i];
        }
      }
      if (shape != null && names.size() == target) {
        names.add(shape.text("Name"));
      }
      targets.add(object("POSITION", glb.floats(shifts, 3)));
    }
    return targets;
  }
}
