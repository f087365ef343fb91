package fathom.io.model.builder;

import fathom.mesh.Material;
import fathom.mesh.Mesh;
import fathom.util.DoubleList;
import java.util.Arrays;

/** The colours that a file gives its faces. */
public final class TriangleColors {
  private final ModelBuilder model;
  private final DoubleList channels;

  public TriangleColors(ModelBuilder model) {
    this.model = model;
    channels = new DoubleList(model.heap());
  }

  /** Colours the triangles from {@code first} up to {@code end}. Earlier ones that have no colour become white. */
  public void paint(int first, int end, double red, double green, double blue) {
    while (channels.size() < 3 * first) {
      channels.add(1);
    }
    while (channels.size() < 3 * end) {
      channels.add(red);
      channels.add(green);
      channels.add(blue);
    }
  }

  /** A mesh has colours only at vertices, so each triangle gets three of its own. Vertex colours win over these. */
  public Mesh applyTo(Mesh shared) {
    if (shared.colors() != null || channels.size() == 0) {
      return shared;
    }
    paint(shared.triangleCount(), 0, 1, 1, 1);
    int[] corners = new int[model.heap().reserveArray(shared.triangles().length, Integer.BYTES)];
    Arrays.setAll(corners, i -> i);
    double[] xyz = new double[model.heap().reserveArray(3L * corners.length, Double.BYTES + Float.BYTES)];
    float[] rgb = new float[xyz.length];
    for (int i = 0; i < xyz.length; i++) {
      xyz[i] = shared.positions()[3 * shared.triangles()[i / 3] + i % 3];
      rgb[i] = Material.channel(channels.get(i / 9 * 3 + i % 3));
    }
    Mesh mesh = Mesh.of(xyz, corners).withColors(rgb);
    mesh = shared.normals() == null ? mesh : mesh.withNormals(shared.normals(), shared.normalIndices());
    return shared.uvs() == null ? mesh : mesh.withUvs(shared.uvs());
  }
}
