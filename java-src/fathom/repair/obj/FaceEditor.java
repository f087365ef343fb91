package fathom.repair.obj;

import fathom.io.Inputs;
import fathom.mesh.Origin;
import fathom.mesh.Part;
import fathom.repair.edit.Corner;
import fathom.repair.edit.MeshEdit;
import fathom.util.HeapGuard;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.joml.Vector3d;

/** Works out the triangles that replace each edited face of an OBJ file, and the new vertices that they need. */
final class FaceEditor {
  /** Far finer than float32, so that a new vertex on an old one is the same number to a GPU. */
  private static final double POSITION_PRECISION = 1e-11;
  private static final double PRECISION = 1e-7;

  /** Positions, texture coordinates and normals, in the order of a corner's fields. */
  final List<VertexList> lists;
  /** By the ordinal of a face, the corners of its new triangles. A corner has a vertex or null for each list. */
  final Map<Integer, List<VertexList.Reference[]>> faces = new HashMap<>();

  private final List<Part> parts;
  private final List<MeshEdit> edits;

  FaceEditor(Path file, List<Part> parts, List<MeshEdit> edits) throws IOException {
    this.parts = parts;
    this.edits = edits;
    HeapGuard heap = new HeapGuard("Mending " + file, 3 * Inputs.size(file));
    lists = List.of(new VertexList("v", heap), new VertexList("vt", heap), new VertexList("vn", heap));
    Map<Integer, Face> edited = editedFaces();
    if (!edited.isEmpty()) {
      read(file, edited);
    }
    edited.keySet().stream().sorted().forEach(ordinal -> faces.put(ordinal, replace(edited.get(ordinal))));
    lists.forEach(VertexList::renumber);
  }

  /** A face that has an edited triangle. */
  private static final class Face {
    int part;
    int firstTriangle;
    /** For each corner, the numbers of its vertices from 1, with 0 for none. */
    final List<int[]> corners = new ArrayList<>();
    /** How many vertices of each list precede it. */
    int[] counts;
  }

  /** The numbers from 1 in a corner such as 7/3/-1, with 0 for a field that is empty or is no number. */
  static int[] numbers(String corner, int[] counts) {
    String[] fields = corner.split("/", -1);
    int[] numbers = new int[3];
    for (int list = 0; list < Math.min(3, fields.length); list++) {
      try {
        int number = fields[list].isEmpty() ? 0 : Integer.parseInt(fields[list]);
        numbers[list] = Math.max(0, number < 0 ? counts[list] + number + 1 : number);
      } catch (NumberFormatException e) {
        numbers[list] = 0;
      }
    }
    return numbers;
  }

  /** The place among {@link #lists} of the one that a statement adds to, or -1. */
  static int listOf(String keyword) {
    return List.of("v", "vt", "vn").indexOf(keyword);
  }

  static boolean isFace(String keyword) {
    return keyword.equals("f") || keyword.equals("fo");
  }

  private Map<Integer, Face> editedFaces() {
    Map<Integer, Face> edited = new HashMap<>();
    for (int part = 0; part < parts.size(); part++) {
      int[] ordinals = origin(part).faces();
      int first = 0;
      for (int triangle = 0; triangle < ordinals.length && !edits.get(part).isEmpty(); triangle++) {
        first = ordinals[triangle] == ordinals[first] ? first : triangle;
        if (edits.get(part).replacement(triangle) != null) {
          Face face = edited.computeIfAbsent(ordinals[triangle], ordinal -> new Face());
          face.part = part;
          face.firstTriangle = first;
        }
      }
    }
    return edited;
  }

  private void read(Path file, Map<Integer, Face> edited) throws IOException {
    try (Statements in = new Statements(file)) {
      for (int ordinal = 0; in.next(); ) {
        Face face = isFace(in.keyword()) ? edited.get(ordinal++) : null;
        if (face != null) {
          face.counts = lists.stream().mapToInt(VertexList::count).toArray();
          while (in.words.nextWord()) {
            face.corners.add(numbers(in.words.word(), face.counts));
          }
        } else if (listOf(in.keyword()) >= 0) {
          lists.get(listOf(in.keyword())).read(in.words);
        }
      }
    }
  }

  private List<VertexList.Reference[]> replace(Face face) {
    Map<Integer, int[]> byPosition = new HashMap<>();
    face.corners.forEach(corner -> byPosition.putIfAbsent(corner[0] - 1, corner));
    List<VertexList.Reference[]> result = new ArrayList<>();
    int[] vertices = parts.get(face.part).mesh().triangles();
    for (int triangle = face.firstTriangle; triangle < face.firstTriangle + face.corners.size() - 2; triangle++) {
      int[][] old = new int[3][];
      for (int k = 0; k < 3; k++) {
        old[k] = byPosition.get(origin(face.part).vertices()[vertices[3 * triangle + k]]);
      }
      List<Corner> replacement = edits.get(face.part).replacement(triangle);
      if (replacement != null) {
        replacement.forEach(corner -> result.add(references(face, old, corner)));
      } else if (old[0][0] != old[1][0] || old[1][0] != old[2][0]) {
        Arrays.stream(old).forEach(corner -> result.add(references(corner)));
      }
    }
    return result;
  }

  static VertexList.Reference[] references(int[] numbers) {
    return Arrays.stream(numbers).mapToObj(number -> number == 0 ? null : new VertexList.Reference(number, 0))
        .toArray(VertexList.Reference[]::new);
  }

  private VertexList.Reference[] references(Face face, int[][] old, Corner corner) {
    VertexList.Reference[] references = references(old[corner.nearest()]);
    for (int list = 0; list < 3 && corner.position() != null; list++) {
      int[] numbers = {old[0][list], old[1][list], old[2][list]};
      boolean same = list > 0 && (corner.isOld() || (numbers[0] == numbers[1] && numbers[1] == numbers[2]));
      double[] values = same ? null : lists.get(list).interpolate(numbers, corner);
      if (values != null) {
        double precision = PRECISION;
        if (list == 0) {
          Arrays.setAll(values, i -> i < 3 ? corner.position().get(i) : values[i]);
          precision = POSITION_PRECISION * size(face.part);
        } else if (list == 2 && values.length == 3) {
          double length = Vector3d.length(values[0], values[1], values[2]);
          Arrays.setAll(values, i -> values[i] / length);
        }
        int after = Math.max(face.counts[list], Arrays.stream(numbers).max().getAsInt());
        references[list] = lists.get(list).insert(after, values, precision);
      }
    }
    return references;
  }

  private double size(int part) {
    return Math.min(1, parts.get(part).mesh().diagonal());
  }

  private Origin.Obj origin(int part) {
    return (Origin.Obj) parts.get(part).origin();
  }
}
