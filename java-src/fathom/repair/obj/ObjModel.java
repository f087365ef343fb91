package fathom.repair.obj;

import fathom.mesh.Part;
import fathom.repair.edit.Folder;
import fathom.repair.edit.MeshEdit;
import fathom.repair.edit.ModelFile;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** An OBJ file. Its text is copied but for the edited faces, their new vertices, and the numbers that these shift. */
public final class ObjModel implements ModelFile {
  /** The statements that refer to vertices, and how many other words come first in each. */
  private static final Map<String, Integer> ELEMENTS = Map.of("f", 0, "fo", 0, "l", 0, "p", 0, "curv", 2, "surf", 4);

  private final Path path;
  private final List<Part> parts;

  public ObjModel(Path path, List<Part> parts) {
    this.path = path;
    this.parts = parts;
  }

  @Override
  public int[] write(List<MeshEdit> edits, Folder folder) throws IOException {
    FaceEditor editor = new FaceEditor(path, parts, edits);
    Libraries libraries = new Libraries(path, folder);
    int[] counts = new int[3];
    int faces = 0;
    boolean changed = !editor.faces.isEmpty();
    try (Statements in = new Statements(path); OutputStream out = folder.create(folder.nameModel("obj"))) {
      while (in.next()) {
        List<VertexList.Reference[]> corners = FaceEditor.isFace(in.keyword()) ? editor.faces.get(faces++) : null;
        if (corners != null) {
          writeTriangles(corners, editor, in, out);
          continue;
        }
        String line = in.keyword().equals("mtllib") ? libraries.attach(in.words.rest())
            : ELEMENTS.containsKey(in.keyword()) && !editor.faces.isEmpty() ? renumbered(in, counts, editor) : null;
        if (line == null) {
          in.copyTo(out);
        } else {
          in.replace(in.keyword() + " " + line, out);
          changed = true;
        }
        int list = FaceEditor.listOf(in.keyword());
        List<String> inserted = list < 0 ? List.of() : editor.lists.get(list).insertedAfter(++counts[list]);
        if (!inserted.isEmpty()) {
          in.finishLine(out);
        }
        for (String vertex : inserted) {
          in.write(vertex, out);
        }
      }
    }
    if (!changed) {
      // What was written is UTF-8 without a byte-order mark, which the input may not be.
      folder.copy(path, folder.model());
    }
    return IntStream.range(0, parts.size())
        .filter(part -> parts.get(part).mesh().triangleCount() + edits.get(part).addedTriangles() > 0).toArray();
  }

  private static void writeTriangles(List<VertexList.Reference[]> corners, FaceEditor editor, Statements in,
      OutputStream out) throws IOException {
    for (int i = 0; i < corners.size(); i += 3) {
      String line = "f " + spell(corners.get(i), editor) + " " + spell(corners.get(i + 1), editor) + " "
          + spell(corners.get(i + 2), editor);
      if (i == 0) {
        in.replace(line, out);
      } else {
        in.write(line, out);
      }
    }
  }

  /** The words of an element with its vertices' new numbers, or null if they are the old ones. */
  private static String renumbered(Statements in, int[] counts, FaceEditor editor) {
    StringBuilder line = new StringBuilder();
    boolean changed = false;
    for (int place = 0; in.words.nextWord(); place++) {
      String word = in.words.word();
      if (place >= ELEMENTS.get(in.keyword())) {
        String old = word;
        word = spell(FaceEditor.references(FaceEditor.numbers(old, counts)), editor);
        changed |= !word.equals(old) && !stillHolds(old, counts, editor);
      }
      line.append(place == 0 ? "" : " ").append(word);
    }
    return changed ? line.toString() : null;
  }

  /** Whether a corner names the same vertices as before. One that counts back does, if none was inserted between. */
  private static boolean stillHolds(String corner, int[] counts, FaceEditor editor) {
    int[] newCounts = new int[3];
    int[] wanted = FaceEditor.numbers(corner, counts);
    for (int list = 0; list < 3; list++) {
      VertexList vertices = editor.lists.get(list);
      newCounts[list] = vertices.newNumber(new VertexList.Reference(counts[list] + 1, 0)) - 1;
      wanted[list] = vertices.newNumber(new VertexList.Reference(wanted[list], 0));
    }
    return Arrays.equals(wanted, FaceEditor.numbers(corner, newCounts));
  }

  private static String spell(VertexList.Reference[] corner, FaceEditor editor) {
    StringBuilder text = new StringBuilder();
    int fields = corner[2] != null ? 3 : corner[1] != null ? 2 : 1;
    for (int list = 0; list < fields; list++) {
      text.append(list == 0 ? "" : "/")
          .append(corner[list] == null ? "" : editor.lists.get(list).newNumber(corner[list]));
    }
    return text.toString();
  }
}
