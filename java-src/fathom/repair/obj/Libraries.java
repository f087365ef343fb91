package fathom.repair.obj;

import fathom.io.model.builder.References;
import fathom.repair.edit.Folder;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Copies an OBJ file's MTL files and their textures, and changes only the paths that would no longer hold. */
final class Libraries {
  private static final Pattern TEXTURE = Pattern.compile("map_\\w+|bump|disp|decal|refl|norm");
  /** What precedes a texture's name, which may have spaces. */
  private static final Pattern OPTIONS =
      Pattern.compile("(?:-(?:s|o|t|mm)(?:\\s+[-+.\\deE]+(?=\\s)){1,3}\\s+|-\\p{Alpha}+\\s+\\S+\\s+)++");

  private final Path objFile;
  private final Folder folder;

  Libraries(Path objFile, Folder folder) {
    this.objFile = objFile;
    this.folder = folder;
  }

  /** Copies the files of a mtllib statement. Returns what it should name instead, or null if it holds. */
  String attach(String names) throws IOException {
    boolean one = References.find(objFile, unquoted(names)) != null;
    List<String> references = new ArrayList<>();
    boolean changed = false;
    for (String name : one ? new String[] {names} : names.split("(?i)(?<=\\.mtl\"?)\\s+", -1)) {
      Path library = References.find(objFile, unquoted(name));
      String path = null;
      if (library != null && folder.accepts(library)) {
        copy(library);
        path = folder.newReference(folder.model(), unquoted(name), library);
      }
      references.add(path == null ? name : path);
      changed |= path != null;
    }
    return changed ? String.join(" ", references) : null;
  }

  private void copy(Path library) throws IOException {
    String name = folder.name(library);
    if (folder.has(name)) {
      return;
    }
    try (Statements in = new Statements(library); OutputStream out = folder.create(name)) {
      while (in.next()) {
        String rest = TEXTURE.matcher(in.keyword()).matches() ? in.words.rest() : "";
        String moved = attachTexture(library, rest);
        if (moved == null) {
          in.copyTo(out);
        } else {
          in.write(in.text().strip().replace(rest, moved), out);
        }
      }
    }
  }

  /** Copies the texture of a statement. Returns what the statement should be instead, or null if it holds. */
  private String attachTexture(Path library, String statement) throws IOException {
    Matcher options = OPTIONS.matcher(statement);
    int start = options.lookingAt() ? options.end() : 0;
    String name = unquoted(statement.substring(start));
    Path texture = name.isEmpty() ? null : References.find(library, name);
    String path =
        texture != null && folder.attach(texture) ? folder.newReference(folder.name(library), name, texture) : null;
    return path == null ? null : statement.substring(0, start) + path;
  }

  private static String unquoted(String name) {
    return name.replaceAll("^\"(.*)\"$", "$1");
  }
}
