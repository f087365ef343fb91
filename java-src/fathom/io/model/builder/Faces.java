package fathom.io.model.builder;

import fathom.util.DoubleList;
import fathom.util.IntList;
import java.util.List;
import java.util.stream.Stream;

/**
 * The polygons of one part, as triangles. Each is stored as a fan, and cut again at the end if it
 * is concave, because a file may give a face before its vertices.
 */
public final class Faces {
  static final int ABSENT = -1;

  private final ModelBuilder model;
  private final IntList vertices;
  /** The index of each corner's texture coordinates. Empty until a face has some. */
  private final IntList uvs;
  /** The same for normals. */
  private final IntList normals;
  /** For each triangle, the number that its reader gave its face. Empty if it gives none. */
  private final IntList numbers;
  /** The first corner and the corner count of each polygon that is not a triangle. */
  private final IntList polygons;

  public Faces(ModelBuilder model) {
    this.model = model;
    vertices = new IntList(model.heap());
    uvs = new IntList(model.heap());
    normals = new IntList(model.heap());
    numbers = new IntList(model.heap());
    polygons = new IntList(model.heap());
  }

  public void addTriangle(int a, int b, int c) {
    vertices.add(a, b, c);
  }

  /** Adds a polygon of three or more corners. Each of the other lists is as long, or is empty. */
  public void add(IntList corners, IntList cornerUvs, IntList cornerNormals) {
    if (corners.size() > 3) {
      polygons.add(vertices.size());
      polygons.add(corners.size());
    }
    addAttribute(cornerUvs, uvs);
    addAttribute(cornerNormals, normals);
    addFan(corners, vertices);
  }

  /** Notes that the polygon last added is the file's face {@code number}. */
  public void numberLast(int number) {
    while (numbers.size() < triangleCount()) {
      numbers.add(number);
    }
  }

  /** The face number of each triangle. */
  public int[] drainNumbers() {
    return numbers.drain();
  }

  public int triangleCount() {
    return vertices.size() / 3;
  }

  /** Replaces each fan that spills outside its polygon with as many triangles that do not. */
  void cutConcave(DoubleList positions) {
    List<IntList> present = Stream.of(vertices, uvs, normals).filter(list -> list.size() > 0).toList();
    present.forEach(this::pad);
    for (int i = 0; i < polygons.size(); i += 2) {
      int start = polygons.get(i);
      int count = polygons.get(i + 1);
      int[] cut = Polygons.cutIfConcave(positions::get, outline(vertices, start, count), model::error);
      if (cut != null) {
        present.forEach(list -> replace(list, start, outline(list, start, count), cut));
      }
    }
  }

  int[] drainVertices() {
    return vertices.drain();
  }

  int[] drainUvs() {
    return uvs.drain();
  }

  int[] drainNormals() {
    return normals.drain();
  }

  private void addAttribute(IntList outline, IntList attribute) {
    if (outline.size() > 0) {
      pad(attribute);
      addFan(outline, attribute);
    }
  }

  private void pad(IntList attribute) {
    while (attribute.size() < vertices.size()) {
      attribute.add(ABSENT);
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
