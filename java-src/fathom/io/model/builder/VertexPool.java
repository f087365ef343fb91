package fathom.io.model.builder;

import fathom.mesh.Material;
import fathom.mesh.Mesh;
import fathom.util.DoubleList;

/** The positions, colours and texture coordinates that all the faces of a file index. */
public final class VertexPool {
  private final ModelBuilder model;
  private final DoubleList positions;
  private final DoubleList colors;
  private final DoubleList uvs;
  private final Renumbering renumbering;
  private boolean colorsReach255;

  public VertexPool(ModelBuilder model) {
    this.model = model;
    positions = new DoubleList(model.heap());
    colors = new DoubleList(model.heap());
    uvs = new DoubleList(model.heap());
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

  public int vertexCount() {
    return positions.size() / 3;
  }

  public int uvCount() {
    return uvs.size() / 2;
  }

  public double coordinate(int vertex, int axis) {
    return positions.get(3 * vertex + axis);
  }

  /** The mesh of {@code faces}, which are used up. Their vertices must be within the pool. */
  public Mesh mesh(Faces faces, Material.UvMap uvMap) {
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
    int[] cornerUvs = faces.drainUvs();
    return cornerUvs.length == 0 ? mesh : mesh.withUvs(uvsOf(cornerUvs, uvMap));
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
      if (corners[i] != Faces.NO_UV && corners[i] < uvCount()) {
        uvMap.put(mapped, i, uvs.get(2 * corners[i]), uvs.get(2 * corners[i] + 1));
      }
    }
    return mapped;
  }
}
