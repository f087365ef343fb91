package fathom.mesh;

import fathom.InputException;
import fathom.util.Box;

/**
 * Triangles, and optionally lines, over one array of vertices.
 *
 * <p>A mesh takes ownership of the arrays that it is given and hands out the same arrays, so that
 * ten million triangles are never copied. Nobody may write to them. Meshes are equal only when they
 * are identical, which makes them cheap keys.
 */
@SuppressWarnings("ArrayRecordComponent") // The private records are never compared.
public final class Mesh {
  private static final int[] NO_LINES = {};

  private final double[] positions;
  private final int[] triangles;
  private final int[] lines;
  private final Colors colors;
  private final Uvs uvs;
  private final Normals normals;
  private volatile Box bounds;

  private record Colors(float[] rgb, float[] alphas) {}

  private record Uvs(float[] base, float[] emission) {}

  private record Normals(float[] xyz, int[] indices) {}

  private Mesh(double[] positions, int[] triangles, int[] lines, Colors colors, Uvs uvs, Normals normals) {
    this.positions = positions;
    this.triangles = triangles;
    this.lines = lines;
    this.colors = colors;
    this.uvs = uvs;
    this.normals = normals;
  }

  /** A mesh of x, y, z for each vertex and three indices, counted from 0, for each triangle. */
  public static Mesh of(double[] positions, int[] triangles) {
    if (positions.length % 3 != 0) {
      throw new InputException(
          "A mesh has " + positions.length + " coordinates; it needs 3 for each vertex.");
    }
    checkIndices("Triangle", triangles, 3, positions.length / 3);
    return new Mesh(positions, triangles, NO_LINES, new Colors(null, null), new Uvs(null, null), null);
  }

  /** This mesh with red, green and blue, from 0 to 1, for each vertex. */
  public Mesh withColors(float[] rgbPerVertex) {
    checkLength("colour values", rgbPerVertex, positions.length, "3 for each vertex");
    return new Mesh(positions, triangles, lines, new Colors(rgbPerVertex, alphas()), uvs, normals);
  }

  /** This mesh with an alpha, from 0 to 1, for each vertex. */
  public Mesh withAlphas(float[] alphaPerVertex) {
    checkLength("alpha values", alphaPerVertex, vertexCount(), "1 for each vertex");
    return new Mesh(positions, triangles, lines, new Colors(colors(), alphaPerVertex), uvs, normals);
  }

  /** This mesh with u and v for each corner of each triangle; v points up, as in OpenGL. */
  public Mesh withUvs(float[] uvPerCorner) {
    checkLength("texture coordinates", uvPerCorner, 2L * triangles.length, "6 for each triangle");
    return new Mesh(positions, triangles, lines, colors, new Uvs(uvPerCorner, uvs.emission), normals);
  }

  /** This mesh with texture coordinates of its own for the emission texture. */
  public Mesh withEmissionUvs(float[] uvPerCorner) {
    checkLength("texture coordinates", uvPerCorner, 2L * triangles.length, "6 for each triangle");
    return new Mesh(positions, triangles, lines, colors, new Uvs(uvs.base, uvPerCorner), normals);
  }

  /** This mesh with normals: x, y, z for each, and the index of one for each corner of each triangle. */
  public Mesh withNormals(float[] xyz, int[] indexPerCorner) {
    if (indexPerCorner.length != triangles.length) {
      throw new InputException(
          "A mesh has " + indexPerCorner.length + " normal indices; it needs " + triangles.length + ".");
    }
    checkIndices("Triangle", indexPerCorner, 3, xyz.length / 3);
    return new Mesh(positions, triangles, lines, colors, uvs, new Normals(xyz, indexPerCorner));
  }

  /** This mesh with the second and third corners of each triangle swapped. */
  public Mesh rewound() {
    return new Mesh(positions, swapped(triangles), lines, colors, new Uvs(swapped(uvs.base), swapped(uvs.emission)),
        normals == null ? null : new Normals(normals.xyz, swapped(normals.indices)));
  }

  /** This mesh with a point subtracted from each vertex. */
  public Mesh minus(double x, double y, double z) {
    double[] point = {x, y, z};
    double[] moved = new double[positions.length];
    for (int i = 0; i < moved.length; i++) {
      moved[i] = positions[i] - point[i % 3];
    }
    return new Mesh(moved, triangles, lines, colors, uvs, normals);
  }

  /** This mesh with a line between each pair of vertices. */
  public Mesh withLines(int[] vertexPairs) {
    checkIndices("Line", vertexPairs, 2, vertexCount());
    return new Mesh(positions, triangles, vertexPairs, colors, uvs, normals);
  }

  public double[] positions() {
    return positions;
  }

  public int[] triangles() {
    return triangles;
  }

  /** Pairs of vertex indices; empty when there are no lines. */
  public int[] lines() {
    return lines;
  }

  /** Three values for each vertex, or null. */
  public float[] colors() {
    return colors.rgb;
  }

  /** One value for each vertex, or null if all are opaque. */
  public float[] alphas() {
    return colors.alphas;
  }

  /** Six values for each triangle, or null. */
  public float[] uvs() {
    return uvs.base;
  }

  /** Where the emission texture is sampled: six values for each triangle, or null. Usually it is {@link #uvs}. */
  public float[] emissionUvs() {
    return uvs.emission == null ? uvs.base : uvs.emission;
  }

  /**
   * The file's normals in the mesh's space, x, y, z for each, or null. They need not be of unit length, and a corner
   * that has none has 0, 0, 0.
   */
  public float[] normals() {
    return normals == null ? null : normals.xyz;
  }

  /** For each corner of each triangle, which of the {@link #normals} it has; or null. */
  public int[] normalIndices() {
    return normals == null ? null : normals.indices;
  }

  public int vertexCount() {
    return positions.length / 3;
  }

  public int triangleCount() {
    return triangles.length / 3;
  }

  public int lineCount() {
    return lines.length / 2;
  }

  /** The box around the finite vertices. */
  public Box bounds() {
    Box box = bounds;
    if (box == null) {
      box = Box.empty();
      for (int vertex = 0; vertex < vertexCount(); vertex++) {
        box.include(positions, vertex);
      }
      bounds = box;
    }
    return box;
  }

  public double diagonal() {
    return bounds().diagonal();
  }

  @Override
  public String toString() {
    String lineText = lines.length == 0 ? "" : ", " + lineCount() + " lines";
    return "Mesh[" + vertexCount() + " vertices, " + triangleCount() + " triangles" + lineText + "]";
  }

  private static int[] swapped(int[] perCorner) {
    int[] swapped = new int[perCorner.length];
    for (int corner = 0; corner < swapped.length; corner++) {
      swapped[corner] = perCorner[partner(corner)];
    }
    return swapped;
  }

  private static float[] swapped(float[] uvPerCorner) {
    if (uvPerCorner == null) {
      return null;
    }
    float[] swapped = new float[uvPerCorner.length];
    for (int i = 0; i < swapped.length; i++) {
      swapped[i] = uvPerCorner[2 * partner(i / 2) + i % 2];
    }
    return swapped;
  }

  private static int partner(int corner) {
    return corner - corner % 3 + (3 - corner % 3) % 3;
  }

  private static void checkIndices(String kind, int[] indices, int corners, int vertexCount) {
    if (indices.length % corners != 0) {
      throw new InputException(
          kind + "s need " + corners + " indices each, but there are " + indices.length + ".");
    }
    for (int i = 0; i < indices.length; i++) {
      if (indices[i] < 0 || indices[i] >= vertexCount) {
        throw new InputException(kind + " " + i / corners + " uses vertex " + indices[i]
            + ", but the mesh has " + vertexCount + " vertices, counted from 0.");
      }
    }
  }

  private static void checkLength(String what, float[] values, long expected, String rule) {
    if (values.length != expected) {
      throw new InputException(
          "A mesh has " + values.length + " " + what + "; it needs " + expected + ", " + rule + ".");
    }
  }
}
