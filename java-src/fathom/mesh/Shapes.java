package fathom.mesh;

import fathom.InputException;
import java.util.function.DoubleBinaryOperator;
import java.util.function.IntToDoubleFunction;

/**
 * The built-in meshes. Each is centred on the origin, fits the unit cube, has texture coordinates,
 * and is counter-clockwise seen from outside. The round ones have normals. The closed ones
 * share vertices along every edge.
 */
public final class Shapes {
  private static final int MAX_SEGMENTS = 2048;
  private static final double TORUS_TUBE_RADIUS = 0.15;
  private static final int[] QUAD_CORNERS = {0, 1, 2, 0, 2, 3};
  private static final float[] QUAD_UVS = {0, 0, 1, 0, 1, 1, 0, 0, 1, 1, 0, 1};

  private Shapes() {}

  /** A cube of side 1. */
  public static Mesh cube() {
    double[] positions = new double[24];
    for (int i = 0; i < positions.length; i++) {
      // Bits 0, 1 and 2 of a vertex's index choose its side along x, y and z.
      positions[i] = (((i / 3) >> (i % 3)) & 1) - 0.5;
    }
    return quads(positions, 4, 5, 7, 6, 1, 0, 2, 3, 5, 1, 3, 7, 0, 4, 6, 2, 6, 7, 3, 2, 0, 1, 5, 4);
  }

  /** A square of side 1 in the xz plane, facing +y. */
  public static Mesh plane() {
    return quads(new double[] {-.5, 0, .5, .5, 0, .5, .5, 0, -.5, -.5, 0, -.5}, 0, 1, 2, 3);
  }

  /** A square of side 1 in the xy plane, facing +z. */
  public static Mesh quad() {
    return quads(new double[] {-.5, -.5, 0, .5, -.5, 0, .5, .5, 0, -.5, .5, 0}, 0, 1, 2, 3);
  }

  /** A sphere of diameter 1, with {@code segments} around its equator. */
  public static Mesh sphere(int segments) {
    int bands = Math.max(2, checked(segments) / 2);
    return revolve(segments, bands, false,
        ring -> ring % bands == 0 ? 0 : 0.5 * StrictMath.sin(Math.PI * ring / bands),
        ring -> -0.5 * StrictMath.cos(Math.PI * ring / bands), (band, ring) -> Math.PI * ring / bands - Math.PI / 2);
  }

  /** A capped cylinder along y, of diameter and height 1. */
  public static Mesh cylinder(int segments) {
    return revolve(checked(segments), 3, false,
        ring -> ring % 3 == 0 ? 0 : 0.5, ring -> ring < 2 ? -0.5 : 0.5, (band, ring) -> (band - 1) * Math.PI / 2);
  }

  /** A capped cone of diameter and height 1, with its tip toward +y. */
  public static Mesh cone(int segments) {
    return revolve(checked(segments), 2, false,
        ring -> ring == 1 ? 0.5 : 0, ring -> ring < 2 ? -0.5 : 0.5,
        (band, ring) -> band == 0 ? -Math.PI / 2 : StrictMath.atan(0.5));
  }

  /** A ring around y, of outer diameter 1 and thickness 0.3. */
  public static Mesh torus(int segments) {
    int bands = Math.max(3, checked(segments) / 2);
    double step = 2 * Math.PI / bands;
    return revolve(segments, bands, true,
        ring -> 0.5 - TORUS_TUBE_RADIUS * (1 - StrictMath.cos(step * ring)),
        ring -> TORUS_TUBE_RADIUS * StrictMath.sin(step * ring), (band, ring) -> step * ring);
  }

  private static int checked(int segments) {
    if (segments < 3 || segments > MAX_SEGMENTS) {
      throw new InputException(
          "A shape has from 3 to " + MAX_SEGMENTS + " segments, not " + segments + ".");
    }
    return segments;
  }

  private static Mesh quads(double[] positions, int... corners) {
    int[] triangles = new int[corners.length / 4 * 6];
    float[] uvs = new float[2 * triangles.length];
    for (int i = 0; i < triangles.length; i++) {
      triangles[i] = corners[i / 6 * 4 + QUAD_CORNERS[i % 6]];
      System.arraycopy(QUAD_UVS, 2 * (i % 6), uvs, 2 * i, 2);
    }
    return Mesh.of(positions, triangles).withUvs(uvs);
  }

  /**
   * A profile turned about y. It is a loop, or else it starts and ends on the axis.
   *
   * @param elevation that of the normal, for a band and one of its two rings
   */
  private static Mesh revolve(int segments, int bands, boolean loop, IntToDoubleFunction radius, IntToDoubleFunction y,
      DoubleBinaryOperator elevation) {
    Lathe lathe = new Lathe(segments, bands, loop);
    double[] positions = new double[3 * lathe.vertexCount()];
    for (int ring = 0; ring < (loop ? bands : bands + 1); ring++) {
      for (int segment = 0; segment < segments; segment++) {
        int at = 3 * lathe.vertex(ring, segment);
        double angle = 2 * Math.PI * segment / segments;
        positions[at] = radius.applyAsDouble(ring) * StrictMath.sin(angle);
        positions[at + 1] = y.applyAsDouble(ring);
        positions[at + 2] = radius.applyAsDouble(ring) * StrictMath.cos(angle);
      }
    }
    return lathe.cover(positions, elevation);
  }

  /** The grid of a surface of revolution. A ring on the axis is a single vertex. */
  private record Lathe(int segments, int bands, boolean loop) {
    int vertexCount() {
      return loop ? bands * segments : (bands - 1) * segments + 2;
    }

    int vertex(int ring, int segment) {
      if (loop) {
        return ring % bands * segments + segment % segments;
      }
      return ring == 0 ? 0 : 1 + (ring - 1) * segments + (ring == bands ? 0 : segment % segments);
    }

    Mesh cover(double[] positions, DoubleBinaryOperator elevation) {
      int[] triangles = new int[6 * segments * (loop ? bands : bands - 1)];
      float[] uvs = new float[2 * triangles.length];
      float[] normals = new float[3 * 2 * bands * segments];
      for (int i = 0; i < 2 * bands * segments; i++) {
        int band = i / segments / 2;
        double up = elevation.applyAsDouble(band, band + i / segments % 2);
        double angle = 2 * Math.PI * (i % segments) / segments;
        normals[3 * i] = (float) (StrictMath.cos(up) * StrictMath.sin(angle));
        normals[3 * i + 1] = (float) StrictMath.sin(up);
        normals[3 * i + 2] = (float) (StrictMath.cos(up) * StrictMath.cos(angle));
      }
      int[] normalIndices = new int[triangles.length];
      int next = 0;
      for (int cell = 0; cell < bands * segments; cell++) {
        int band = cell / segments;
        // Beside the axis, one of a cell's two triangles has no area.
        int from = !loop && band == 0 ? 3 : 0;
        int to = !loop && band == bands - 1 ? 3 : 6;
        for (int corner = from; corner < to; corner++) {
          int segment = cell % segments + (int) QUAD_UVS[2 * corner];
          int ring = band + (int) QUAD_UVS[2 * corner + 1];
          uvs[2 * next] = (float) segment / segments;
          uvs[2 * next + 1] = (float) ring / bands;
          normalIndices[next] = (band + ring) * segments + segment % segments;
          triangles[next++] = vertex(ring, segment);
        }
      }
      return Mesh.of(positions, triangles).withUvs(uvs).withNormals(normals, normalIndices);
    }
  }
}
