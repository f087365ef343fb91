package fathom.io.model.builder;

import fathom.mesh.Emission;
import fathom.mesh.Material;
import fathom.mesh.Mesh;
import fathom.util.DoubleList;
import java.util.Arrays;

/** The positions, colours, normals and texture coordinates that all the faces of a file index. */
public final class VertexPool {
  private final ModelBuilder model;
  private final DoubleList positions;
  private final DoubleList colors;
  private final DoubleList uvs;
  private final DoubleList normals;
  private final Renumbering renumbering;
  private boolean colorsReach255;

  public VertexPool(ModelBuilder model) {
    this.model = model;
    positions = new DoubleList(model.heap());
    colors = new DoubleList(model.heap());
    uvs = new DoubleList(model.heap());
    normals = new DoubleList(model.heap());
    renumbering = new Renumbering(model);
  }

  public void addVertex(double x, double y, double z) {
    positions.add(x);
    positions.add(y);
    positions.add(z);
  }

  /** Colours the last vertex. A file's colours run from 0 to 1, or else to 255. */
  public void addColor(double red, double green, double blue) {
    while (colors.size() < positions.size() - 3) {
      colors.add(Double.NaN);
    }
    colors.add(red);
    colors.add(green);
    colors.add(blue);
    colorsReach255 |= red >= 2 || green >= 2 || blue >= 2;
  }

  public void addUv(double u, double v) {
    uvs.add(u);
    uvs.add(v);
  }

  public void addNormal(double x, double y, double z) {
    boolean finite = Double.isFinite(x + y + z);
    normals.add(finite ? x : 0);
    normals.add(finite ? y : 0);
    normals.add(finite ? z : 0);
  }

  public int normalCount() {
    return normals.size() / 3;
  }

  public int vertexCount() {
    return positions.size() / 3;
  }

  public int uvCount() {
    return uvs.size() / 2;
  }

  public double coordinate(int vertex, int axis) {
    return positions.get(3 * vertex + axis);
  }

  /** A mesh, and the index in the pool of each of its vertices. */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  public record Extract(Mesh mesh, int[] vertices) {}

  /** The mesh of {@code faces}, which are used up. Their vertices must be within the pool. */
  public Extract extract(Faces faces, Material material) {
    faces.cutConcave(positions);
    int[] triangles = faces.drainVertices();
    int[] used = renumbering.apply(triangles, vertexCount());
    double[] xyz = new double[model.heap().reserveArray(3L * used.length, Double.BYTES)];
    boolean colored = false;
    for (int i = 0; i < used.length; i++) {
      for (int axis = 0; axis < 3; axis++) {
        xyz[3 * i + axis] = coordinate(used[i], axis);
      }
      colored |= !Double.isNaN(color(3 * used[i]));
    }
    Mesh mesh = Mesh.of(xyz, triangles);
    mesh = colored ? mesh.withColors(colorsOf(used)) : mesh;
    return new Extract(withNormals(withUvs(mesh, faces.drainUvs(), material), faces.drainNormals()), used);
  }

  private Mesh withUvs(Mesh mesh, int[] corners, Material material) {
    if (corners.length == 0) {
      return mesh;
    }
    Mesh mapped = mesh.withUvs(uvsOf(corners, material.uvMap()));
    Emission glow = material.emission();
    return glow == null || glow.texture() == null || glow.uvMap().equals(material.uvMap())
        ? mapped
        : mapped.withEmissionUvs(uvsOf(corners, glow.uvMap()));
  }

  private Mesh withNormals(Mesh mesh, int[] corners) {
    int none = normalCount();
    if (corners.length == 0 || none == 0) {
      return mesh;
    }
    for (int i = 0; i < corners.length; i++) {
      corners[i] = corners[i] == Faces.ABSENT ? none : Math.min(none, corners[i]);
    }
    int[] used = renumbering.apply(corners, none + 1);
    float[] xyz = new float[model.heap().reserveArray(3L * used.length, Float.BYTES)];
    for (int i = 0; i < xyz.length; i++) {
      xyz[i] = used[i / 3] == none ? 0 : (float) normals.get(3 * used[i / 3] + i % 3);
    }
    return mesh.withNormals(xyz, Arrays.equals(corners, mesh.triangles()) ? mesh.triangles() : corners);
  }

  private double color(int index) {
    return index < colors.size() ? colors.get(index) : Double.NaN;
  }

  private float[] colorsOf(int[] vertices) {
    float[] rgb = new float[model.heap().reserveArray(3L * vertices.length, Float.BYTES)];
    for (int i = 0; i < rgb.length; i++) {
      rgb[i] = Material.channel(color(3 * vertices[i / 3] + i % 3) / (colorsReach255 ? 255 : 1));
    }
    return rgb;
  }

  private float[] uvsOf(int[] corners, Material.UvMap uvMap) {
    float[] mapped = new float[model.heap().reserveArray(2L * corners.length, Float.BYTES)];
    for (int i = 0; i < corners.length; i++) {
      if (corners[i] != Faces.ABSENT && corners[i] < uvCount()) {
        uvMap.put(mapped, i, uvs.get(2 * corners[i]), uvs.get(2 * corners[i] + 1));
      }
    }
    return mapped;
  }
}
