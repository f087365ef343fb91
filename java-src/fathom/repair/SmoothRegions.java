package fathom.repair;

import fathom.mesh.Mesh;
import fathom.util.Box;
import java.util.Arrays;
import java.util.BitSet;
import org.joml.Vector3d;

/**
 * A mesh divided at its creases. Triangles join by the positions of their corners, since files split vertices at
 * every seam of a texture. An edge joins only two of them, the first two that fit, so a duplicate of a face is a
 * region apart.
 */
final class SmoothRegions {
  /** The cosine of the sharpest bend within a region, which is 35 degrees. */
  private static final double SMOOTH = 0.82;

  /** For each triangle, an earlier one of its region, or itself if it is the first. */
  private final int[] parents;
  private final float[] normals;
  private final double[] ownAreas;
  private final double[] areas;
  private final BitSet creased = new BitSet();
  private Box[] boxes;

  SmoothRegions(Mesh mesh) {
    int count = mesh.triangleCount();
    parents = new int[count];
    Arrays.setAll(parents, triangle -> triangle);
    normals = new float[3 * count];
    ownAreas = new double[count];
    areas = new double[count];
    measure(mesh);
    join(mesh.triangles(), weld(mesh.positions()));
    for (int triangle = 0; triangle < count; triangle++) {
      areas[first(triangle)] += ownAreas[triangle];
      creased.set(first(triangle), creased.get(first(triangle)) || creased.get(triangle));
    }
  }

  /** The first triangle of a triangle's region. */
  int first(int triangle) {
    int first = triangle;
    while (parents[first] != first) {
      parents[first] = parents[parents[first]];
      first = parents[first];
    }
    return first;
  }

  /** Whether a triangle's region is joined to no other, as a decal is. */
  boolean isSheet(int triangle) {
    return !creased.get(first(triangle));
  }

  /** The area of a triangle's region over its own. */
  double areaRatio(int triangle) {
    return areas[first(triangle)] / ownAreas[triangle];
  }

  /** The box of a triangle's region, in the mesh's space. */
  Box box(int triangle, Mesh mesh) {
    if (boxes == null) {
      boxes = new Box[parents.length];
      Vector3d point = new Vector3d();
      for (int i = 0; i < 3 * parents.length; i++) {
        int first = first(i / 3);
        int at = 3 * mesh.triangles()[i];
        boxes[first] = (boxes[first] == null ? Box.empty() : boxes[first])
            .include(point.set(mesh.positions()[at], mesh.positions()[at + 1], mesh.positions()[at + 2]));
      }
    }
    return boxes[first(triangle)];
  }

  private void measure(Mesh mesh) {
    double[] xyz = mesh.positions();
    int[] corners = mesh.triangles();
    Vector3d u = new Vector3d();
    Vector3d v = new Vector3d();
    for (int triangle = 0; triangle < parents.length; triangle++) {
      int a = 3 * corners[3 * triangle];
      int b = 3 * corners[3 * triangle + 1];
      int c = 3 * corners[3 * triangle + 2];
      u.set(xyz[b] - xyz[a], xyz[b + 1] - xyz[a + 1], xyz[b + 2] - xyz[a + 2]);
      double length = u.cross(v.set(xyz[c] - xyz[a], xyz[c + 1] - xyz[a + 1], xyz[c + 2] - xyz[a + 2])).length();
      ownAreas[triangle] = length / 2;
      for (int axis = 0; axis < 3; axis++) {
        normals[3 * triangle + axis] = (float) (u.get(axis) / length);
      }
    }
  }

  /** Each vertex keeps a list of the edges that leave it and have no partner yet, with the newest first. */
  private void join(int[] corners, int[] welded) {
    int[] heads = new int[welded.length];
    int[] next = new int[corners.length];
    Arrays.fill(heads, -1);
    for (int edge = 0; edge < corners.length; edge++) {
      int from = welded[corners[edge]];
      int to = welded[corners[end(edge)]];
      int partner = -1;
      int beforePartner = -1;
      for (int other = heads[to], before = -1; other >= 0; before = other, other = next[other]) {
        if (welded[corners[end(other)]] == from && isSmooth(edge / 3, other / 3)) {
          partner = other;
          beforePartner = before;
        } else if (welded[corners[end(other)]] == from) {
          creased.set(edge / 3);
          creased.set(other / 3);
        }
      }
      if (partner < 0) {
        next[edge] = heads[from];
        heads[from] = edge;
        continue;
      }
      if (beforePartner < 0) {
        heads[to] = next[partner];
      } else {
        next[beforePartner] = next[partner];
      }
      int ours = first(edge / 3);
      int theirs = first(partner / 3);
      parents[Math.max(ours, theirs)] = Math.min(ours, theirs);
    }
  }

  private static int end(int edge) {
    return edge % 3 == 2 ? edge - 2 : edge + 1;
  }

  private boolean isSmooth(int a, int b) {
    return normals[3 * a] * normals[3 * b] + normals[3 * a + 1] * normals[3 * b + 1]
        + normals[3 * a + 2] * normals[3 * b + 2] > SMOOTH;
  }

  /** For each vertex, the first that has its position. */
  private static int[] weld(double[] xyz) {
    int[] welded = new int[xyz.length / 3];
    int[] table = new int[4 * Integer.highestOneBit(Math.max(1, welded.length))];
    Arrays.fill(table, -1);
    for (int vertex = 0; vertex < welded.length; vertex++) {
      long hash = 0;
      for (int axis = 0; axis < 3; axis++) {
        // Adding 0 makes -0 the same as 0.
        hash = (hash ^ hash >>> 32 ^ Long.reverse(Double.doubleToLongBits(xyz[3 * vertex + axis] + 0.0)))
            * 0x9E3779B97F4A7C15L;
      }
      int slot = (int) (hash >>> 33) & (table.length - 1);
      while (table[slot] >= 0 && !coincide(xyz, 3 * table[slot], 3 * vertex)) {
        slot = (slot + 1) & (table.length - 1);
      }
      table[slot] = table[slot] < 0 ? vertex : table[slot];
      welded[vertex] = table[slot];
    }
    return welded;
  }

  private static boolean coincide(double[] xyz, int a, int b) {
    return xyz[a] == xyz[b] && xyz[a + 1] == xyz[b + 1] && xyz[a + 2] == xyz[b + 2];
  }
}
