package fathom.io.model.gltf;

import fathom.io.model.builder.ModelBuilder;
import fathom.io.model.builder.Renumbering;
import fathom.mesh.Material;
import fathom.mesh.Mesh;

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

  /** The primitive in {@code pose}, or null if it has no triangles. */
  Mesh read(GltfJson primitive, GltfPose pose, String uvAttribute, Material.UvMap uvMap) {
    GltfJson attributes = primitive.get("attributes");
    if (!attributes.get("POSITION").exists()) {
      return null;
    }
    GltfAccessor positions = file.accessor(attributes.get("POSITION"), "VEC3");
    int count = positions.count();
    int[] triangles = triangles(primitive, count);
    if (triangles.length == 0) {
      return null;
    }
    int[] used = renumbering.apply(triangles, count);
    double[] xyz = new double[model.heap().reserveArray(3L * used.length, Double.BYTES)];
    for (int i = 0; i < xyz.length; i++) {
      xyz[i] = positions.get(used[i / 3], i % 3);
    }
    pose.apply(primitive, used, count, xyz);
    Mesh mesh = Mesh.of(xyz, triangles);
    if (attributes.get("COLOR_0").exists()) {
      GltfAccessor colors = file.accessor(attributes.get("COLOR_0"), "VEC3", "VEC4").covering(count, "vertices");
      float[] rgb = new float[model.heap().reserveArray(xyz.length, Float.BYTES)];
      for (int i = 0; i < rgb.length; i++) {
        rgb[i] = GltfMaterials.displayed(colors.get(used[i / 3], i % 3));
      }
      mesh = mesh.withColors(rgb);
    }
    if (attributes.get(uvAttribute).exists()) {
      GltfAccessor source = file.accessor(attributes.get(uvAttribute), "VEC2").covering(count, "vertices");
      float[] uvs = new float[model.heap().reserveArray(2L * triangles.length, Float.BYTES)];
      for (int i = 0; i < triangles.length; i++) {
        uvMap.put(uvs, i, source.get(used[triangles[i]], 0), source.get(used[triangles[i]], 1));
      }
      mesh = mesh.withUvs(uvs);
    }
    return mesh;
  }

  /** The same vertices with each triangle wound the other way. */
  Mesh rewound(Mesh mesh) {
    int[] triangles = new int[model.heap().reserveArray(mesh.triangles().length, Integer.BYTES + 2 * Float.BYTES)];
    float[] uvs = mesh.uvs() == null ? null : new float[mesh.uvs().length];
    for (int corner = 0; corner < triangles.length; corner++) {
      int from = corner - corner % 3 + (3 - corner % 3) % 3;
      triangles[corner] = mesh.triangles()[from];
      if (uvs != null) {
        System.arraycopy(mesh.uvs(), 2 * from, uvs, 2 * corner, 2);
      }
    }
    Mesh turned = Mesh.of(mesh.positions(), triangles);
    turned = mesh.colors() == null ? turned : turned.withColors(mesh.colors());
    return uvs == null ? turned : turned.withUvs(uvs);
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
