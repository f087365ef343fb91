package fathom.repair.gltf;

import static fathom.io.model.builder.GlbWriter.object;

import fathom.io.Images;
import fathom.io.model.builder.GlbWriter;
import fathom.mesh.Material;
import fathom.mesh.Mesh;
import fathom.mesh.Part;
import fathom.mesh.Srgb;
import fathom.mesh.Texture;
import fathom.repair.edit.Corner;
import fathom.repair.edit.Folder;
import fathom.repair.edit.MeshEdit;
import fathom.repair.edit.ModelFile;
import fathom.util.Box;
import fathom.util.HeapGuard;
import fathom.util.IntList;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.joml.Matrix3d;
import org.joml.Matrix4d;
import org.joml.Vector3d;

/** A model of a format that is only meshes, such as PLY, STL or 3MF. It is written as GLB from what its parts hold. */
public final class PlainModel implements ModelFile {
  private static final List<Corner> WHOLE = List.of(new Corner(new Vector3d(1, 0, 0), null),
      new Corner(new Vector3d(0, 1, 0), null), new Corner(new Vector3d(0, 0, 1), null));
  /** At so many of its diagonals from the origin, float32 costs a model four bits. */
  private static final double FAR_AWAY = 16;
  // Where each attribute starts among a vertex's values.
  private static final int NORMAL = 3;
  private static final int COLOR = 6;
  private static final int UV = 10;
  private static final int WIDTH = 12;

  private final List<Part> parts;

  public PlainModel(List<Part> parts) {
    this.parts = parts;
  }

  @Override
  public int[] write(List<MeshEdit> edits, Folder folder) throws IOException {
    folder.nameModel("glb");
    GlbWriter glb = new GlbWriter();
    Vector3d origin = origin();
    List<Integer> kept = new ArrayList<>();
    for (int index = 0; index < parts.size(); index++) {
      Part part = parts.get(index);
      if (part.mesh().triangleCount() + edits.get(index).addedTriangles() > 0) {
        kept.add(index);
        Map<String, Object> primitive = primitive(part, edits.get(index), origin, glb);
        primitive.put("material", glb.add("materials", material(part, glb)));
        int mesh = glb.add("meshes", object("name", part.name(), "primitives", List.of(primitive)));
        glb.add("nodes", object("name", part.name(), "mesh", mesh,
            "translation", origin.lengthSquared() == 0 ? null : List.of(origin.x, origin.y, origin.z)));
      }
    }
    glb.json.put("scene", glb.add("scenes", object("nodes", IntStream.range(0, kept.size()).boxed().toList())));
    try (OutputStream out = folder.create(folder.model())) {
      out.write(glb.bytes(new HeapGuard("Writing " + folder.model(), 0)).array());
    }
    return kept.stream().mapToInt(Integer::intValue).toArray();
  }

  /** glTF's positions are float32, so those of a model that lies far away are measured from a corner of it. */
  private Vector3d origin() {
    Vector3d least = new Vector3d(Double.POSITIVE_INFINITY);
    Vector3d most = new Vector3d(Double.NEGATIVE_INFINITY);
    for (Part part : parts) {
      Box box = part.mesh().bounds().transformed(new Matrix4d().set(part.matrix()));
      least.min(box.min);
      most.max(box.max);
    }
    return least.length() > FAR_AWAY * least.distance(most) ? least : new Vector3d();
  }

  private static Map<String, Object> primitive(Part part, MeshEdit edit, Vector3d origin, GlbWriter glb) {
    Mesh mesh = part.mesh();
    Matrix4d transform = new Matrix4d().set(part.matrix()).translateLocal(-origin.x, -origin.y, -origin.z);
    Map<FloatBuffer, Integer> vertices = new LinkedHashMap<>();
    IntList indices = new IntList(new HeapGuard("Mending " + part.name(), 0));
    for (int triangle = 0; triangle < mesh.triangleCount(); triangle++) {
      for (Corner corner : edit.replacement(triangle) == null ? WHOLE : edit.replacement(triangle)) {
        FloatBuffer vertex = FloatBuffer.wrap(vertex(mesh, triangle, corner, transform));
        indices.add(vertices.computeIfAbsent(vertex, key -> vertices.size()));
      }
    }
    List<FloatBuffer> rows = List.copyOf(vertices.keySet());
    boolean hasNormals = rows.stream().allMatch(row -> Float.isFinite(row.get(NORMAL)));
    Map<String, Object> attributes = object("POSITION", accessor(rows, 0, 3, glb),
        "NORMAL", hasNormals ? accessor(rows, NORMAL, 3, glb) : null,
        "COLOR_0", mesh.colors() == null && mesh.alphas() == null ? null : accessor(rows, COLOR, 4, glb),
        "TEXCOORD_0", mesh.uvs() == null ? null : accessor(rows, UV, 2, glb));
    return object("attributes", attributes, "indices", glb.indices(indices.drain()));
  }

  private static float[] vertex(Mesh mesh, int triangle, Corner corner, Matrix4d transform) {
    float[] vertex = new float[WIDTH];
    int[] indices = mesh.triangles();
    Vector3d position = new Vector3d();
    Vector3d normal = new Vector3d();
    for (int i = 0; i < 3; i++) {
      int axis = i;
      position.setComponent(axis, corner.position() != null ? corner.position().get(axis)
          : mesh.positions()[3 * indices[3 * triangle + corner.nearest()] + axis]);
      if (mesh.normals() != null) {
        normal.setComponent(axis, mix(triangle, corner, at -> mesh.normals()[3 * mesh.normalIndices()[at] + axis]));
      }
      vertex[COLOR + axis] = mesh.colors() == null ? 1
          : (float) mix(triangle, corner, at -> Srgb.decode(mesh.colors()[3 * indices[at] + axis]));
    }
    transform.transformPosition(position);
    if (mesh.normals() != null) {
      normal.mul(transform.normal(new Matrix3d()));
    }
    normal.normalize();
    for (int axis = 0; axis < 3; axis++) {
      vertex[axis] = (float) position.get(axis);
      vertex[NORMAL + axis] = (float) normal.get(axis);
    }
    vertex[COLOR + 3] = mesh.alphas() == null ? 1 : (float) mix(triangle, corner, at -> mesh.alphas()[indices[at]]);
    if (mesh.uvs() != null) {
      vertex[UV] = (float) mix(triangle, corner, at -> mesh.uvs()[2 * at]);
      vertex[UV + 1] = (float) (1 - mix(triangle, corner, at -> mesh.uvs()[2 * at + 1]));
    }
    return vertex;
  }

  private static double mix(int triangle, Corner corner, IntToDoubleFunction atCorner) {
    return corner.mix(atCorner.applyAsDouble(3 * triangle), atCorner.applyAsDouble(3 * triangle + 1),
        atCorner.applyAsDouble(3 * triangle + 2));
  }

  private static int accessor(List<FloatBuffer> rows, int first, int width, GlbWriter glb) {
    float[] values = new float[rows.size() * width];
    for (int row = 0; row < rows.size(); row++) {
      rows.get(row).get(first, values, row * width, width);
    }
    return glb.floats(values, width);
  }

  /** Where the format does not say which side of a face is seen, both are. */
  private static Map<String, Object> material(Part part, GlbWriter glb) {
    Material material = part.material();
    float[] color = material.baseColor();
    Map<String, Object> surface = object(
        "baseColorFactor",
        List.of(Srgb.decode(color[0]), Srgb.decode(color[1]), Srgb.decode(color[2]), material.opacity()),
        "metallicFactor", 0,
        "baseColorTexture", part.texture() == null ? null : object("index", addTexture(part.texture(), glb)));
    return object("name", material.name(), "pbrMetallicRoughness", surface, "alphaMode", material.alphaMode().name(),
        "doubleSided", material.sides() != Material.Sides.FRONT);
  }

  private static int addTexture(Texture texture, GlbWriter glb) {
    int view = glb.view(ByteBuffer.wrap(Images.png(texture)));
    int source = glb.add("images", object("bufferView", view, "mimeType", "image/png"));
    return glb.add("textures", object("source", source));
  }
}
