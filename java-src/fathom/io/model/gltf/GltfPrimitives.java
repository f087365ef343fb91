package fathom.io.model.gltf;

import fathom.io.model.builder.ModelBuilder;
import fathom.io.model.builder.Renumbering;
import fathom.mesh.Material;
import fathom.mesh.Mesh;
import fathom.mesh.Srgb;

/** Makes meshes of glTF primitives. */
final class GltfPrimitives {
  private static final int TRIANGLES = 4;
  private static final int STRIP = 5;
  private static final int FAN = 6;

  private final GltfFile file;
  private final ModelBuilder model;
  private final Renumbering renumbering;

  GltfPrimitives(GltfFile file) {
    this.file = file;
    model = file.model;
    renumbering = new Renumbering(model);
  }

  /** A mesh, and the accessor row of each of its vertices. */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  record Geometry(Mesh mesh, int[] rows) {}

  /** The primitive in {@code pose}, or null if it has no triangles. */
  Geometry read(GltfJson primitive, GltfPose pose, GltfMaterials.Binding binding) {
    GltfJson attributes = primitive.get("attributes");
    if (!attributes.get("POSITION").exists()) {
      return null;
    }
    int count = file.accessor(attributes.get("POSITION"), "VEC3").count();
    int[] triangles = triangles(primitive, count);
    if (triangles.length == 0) {
      return null;
    }
    int[] used = renumbering.apply(triangles, count);
    Mesh mesh = Mesh.of(posed(primitive, "POSITION", pose, used, count), triangles);
    double[] normals = attributes.get("NORMAL").exists()
        ? model.orWarn("a set of normals", () -> posed(primitive, "NORMAL", pose, used, count))
        : null;
    if (normals != null) {
      mesh = mesh.withNormals(narrowed(normals), triangles);
    }
    if (attributes.get("COLOR_0").exists()) {
      GltfAccessor colors = file.accessor(attributes.get("COLOR_0"), "VEC3", "VEC4").covering(count, "vertices");
      mesh = withColors(mesh, colors, used, binding.usesAlpha());
    }
    Material material = binding.material();
    if (attributes.get(binding.uvs()).exists()) {
      mesh = mesh.withUvs(uvs(attributes.get(binding.uvs()), material.uvMap(), triangles, used, count));
    }
    String glowUvs = binding.emissionUvs();
    if (glowUvs != null && attributes.get(glowUvs).exists()
        && !(glowUvs.equals(binding.uvs()) && material.emission().uvMap().equals(material.uvMap()))) {
      mesh = mesh.withEmissionUvs(uvs(attributes.get(glowUvs), material.emission().uvMap(), triangles, used, count));
    }
    return new Geometry(mesh, used);
  }

  private double[] posed(GltfJson primitive, String attribute, GltfPose pose, int[] used, int count) {
    GltfAccessor source = file.accessor(primitive.get("attributes").get(attribute), "VEC3").covering(count, "vertices");
    double[] xyz = new double[model.heap().reserveArray(3L * used.length, Double.BYTES)];
    for (int i = 0; i < xyz.length; i++) {
      xyz[i] = source.get(used[i / 3], i % 3);
    }
    pose.apply(primitive, attribute, used, count, xyz);
    return xyz;
  }

  private float[] narrowed(double[] normals) {
    float[] xyz = new float[model.heap().reserveArray(normals.length, Float.BYTES)];
    for (int i = 0; i < xyz.length; i++) {
      xyz[i] = Float.isFinite((float) normals[i]) ? (float) normals[i] : 0;
    }
    return xyz;
  }

  private Mesh withColors(Mesh mesh, GltfAccessor colors, int[] used, boolean usesAlpha) {
    float[] rgb = new float[model.heap().reserveArray(3L * used.length, Float.BYTES)];
    for (int i = 0; i < rgb.length; i++) {
      rgb[i] = Srgb.encode(colors.get(used[i / 3], i % 3));
    }
    if (!usesAlpha || colors.width() < 4) {
      return mesh.withColors(rgb);
    }
    float[] alphas = new float[model.heap().reserveArray(used.length, Float.BYTES)];
    boolean opaque = true;
    for (int i = 0; i < alphas.length; i++) {
      alphas[i] = Material.channel(colors.get(used[i], 3));
      opaque &= alphas[i] == 1;
    }
    return opaque ? mesh.withColors(rgb) : mesh.withColors(rgb).withAlphas(alphas);
  }

  /** Some exporters keep the third component that their modeller has. Viewers ignore it. */
  private float[] uvs(GltfJson reference, Material.UvMap uvMap, int[] triangles, int[] used, int count) {
    GltfAccessor source = file.accessor(reference, "VEC2", "VEC3", "VEC4").covering(count, "vertices");
    if (source.width() > 2) {
      model.warn("some texture coordinates have more than two components. The others are left out.");
    }
    float[] uvs = new float[model.heap().reserveArray(2L * triangles.length, Float.BYTES)];
    for (int i = 0; i < triangles.length; i++) {
      uvMap.put(uvs, i, source.get(used[triangles[i]], 0), source.get(used[triangles[i]], 1));
    }
    return uvs;
  }

  private int[] triangles(GltfJson primitive, int vertexCount) {
    int mode = primitive.get("mode").whole(TRIANGLES);
    if (mode > FAN) {
      throw primitive.get("mode").mustBe("from 0 to 6");
    }
    if (mode < TRIANGLES) {
      model.warn("its points and lines are left out; only faces are drawn.");
      return new int[0];
    }
    GltfJson reference = primitive.get("indices");
    GltfAccessor indices = reference.exists() ? file.accessor(reference, "SCALAR") : null;
    int count = indices == null ? vertexCount : indices.count();
    if (mode == TRIANGLES && count % 3 != 0) {
      throw primitive.error("has " + count + " corners, and triangles need a multiple of 3.");
    }
    long length = mode == TRIANGLES ? count : 3L * Math.max(0, count - 2);
    int[] corners = new int[model.heap().reserveArray(length, Integer.BYTES)];
    for (int i = 0; i < corners.length; i++) {
      int place = placeInSequence(mode, i / 3, i % 3);
      corners[i] = indices == null ? place : indices.index(place, 0, vertexCount, "vertices");
    }
    return corners;
  }

  /** The specification's table of topologies. Every other triangle of a strip is turned. */
  private static int placeInSequence(int mode, int triangle, int corner) {
    return switch (mode) {
      case STRIP -> triangle + (corner == 0 || triangle % 2 == 0 ? corner : 3 - corner);
      case FAN -> corner == 2 ? 0 : triangle + corner + 1;
      default -> 3 * triangle + corner;
    };
  }
}
