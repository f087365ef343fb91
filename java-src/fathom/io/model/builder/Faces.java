package fathom.io.model.builder;

import fathom.util.DoubleList;
import fathom.util.IntList;

/**
 * The polygons of one part, as triangles. Each is stored as a fan, and cut again at the end if it
 * is concave, because a file may give a face before its vertices.
 */
public final class Faces {
  static final int NO_UV = -1;

  private final ModelBuilder model;
  private final IntList vertices;
  /** The index of each corner's texture coordinates. Empty until a face has some. */
  private final IntList uvs;
  /** The first corner and the corner count of each polygon that is not a triangle. */
  private final IntList polygons;

  public Faces(ModelBuilder model) {
    this.model = model;
    vertices = new IntList(model.heap());
    uvs = new IntList(model.heap());
    polygons = new IntList(model.heap());
  }

  public void addTriangle(int a, int b, int c) {
    vertices.add(a, b, c);
  }

  /** Adds a polygon of three or more corners. {@code cornerUvs} is as long, or is empty. */
  public void add(IntList corners, IntList cornerUvs) {
    if (corners.size() > 3) {
      polygons.add(vertices.size());
      polygons.add(corners.size());
    }
    if (cornerUvs.size() > 0) {
      padUvs();
      addFan(cornerUvs, uvs);
    }
    addFan(corners, vertices);
  }

  public int triangleCount() {
    return vertices.size() / 3;
  }

  /** Replaces each fan that spills outside its polygon with as many triangles that do not. */
  void cutConcave(DoubleList positions) {
    if (uvs.size() > 0) {
      padUvs();
    }
    for (int i = 0; i < polygons.size(); i += 2) {
      int start = polygons.get(i);
      int count = polygons.get(i + 1);
      int[] outline = outline(vertices, start, count);
      int[] cut = Polygons.cutIfConcave(positions, outline, model);
      if (cut != null) {
        replace(vertices, start, outline, cut);
        if (uvs.size() > 0) {
          replace(uvs, start, outline(uvs, start, count), cut);
        }
      }
    }
  }

  int[] drainVertices() {
    return vertices.drain();
  }

  int[] drainUvs() {
    return uvs.drain();
  }

  private void padUvs() {
    while (uvs.size() < vertices.size()) {
      uvs.add(NO_UV);
    }
  }

  private static void addFan(IntList outline, IntList triangles) {
    for (int i = 2; i < outline.size(); i++) {
      triangles.add(outline.get(0), outline.get(i - 1), outline.get(i));
    }
  }

  private static int[] outline(IntList fan, int start, int count) {
    int[] outline = new int[count];
    for (int i = 0; i < count; i++) {
      outline[i] = fan.get(start + (i < 2 ? i : 3 * i - 4));
    }
    return outline;
  }

  private static void replace(IntList fan, int start, int[] outline, int[] cut) {
    for (int i = 0; i < cut.length; i++) {
      fan.set(start + i, outline[cut[i]]);
    }
  }
}
