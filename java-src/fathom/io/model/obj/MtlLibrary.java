package fathom.io.model.obj;

import fathom.io.Inputs;
import fathom.io.TextScanner;
import fathom.io.model.builder.ModelBuilder;
import fathom.mesh.Material;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/** The materials in an OBJ file's MTL files. Whatever is amiss is a warning. */
final class MtlLibrary {
  private final Path objFile;
  private final ModelBuilder model;
  private final Set<String> statements = new HashSet<>();
  private final Map<String, MtlDefinition> definitions = new HashMap<>();
  private final Map<String, Material> materials = new HashMap<>();
  private boolean lacksFile;

  MtlLibrary(Path objFile, ModelBuilder model) {
    this.objFile = objFile;
    this.model = model;
  }

  /** Reads the files of a mtllib statement: one whose name has spaces, or else several. */
  void load(String names) {
    if (names.isEmpty() || !statements.add(names) || tryLoad(MtlMap.unquoted(names))) {
      return;
    }
    for (String name : names.split("(?i)(?<=\\.mtl\"?)\\s+", -1)) {
      if (!tryLoad(MtlMap.unquoted(name))) {
        lacksFile = true;
        model.warn("the material file " + name + " is not among the local files, and is left out.");
      }
    }
  }

  /** The same object for the same name. Its textures are read now, and so only if a face uses them. */
  Material material(String name) {
    return materials.computeIfAbsent(name,
        unused -> definitions.containsKey(name) ? definitions.get(name).toMaterial(name) : missing(name));
  }

  private Material missing(String name) {
    if (name.isEmpty()) {
      return Material.NONE;
    }
    if (!lacksFile) {
      model.warn("the material " + name + " is in no material file, and is left out.");
    }
    return new Material.Builder(name).unread("definition").build();
  }

  private boolean tryLoad(String name) {
    Path file = model.find(objFile, name);
    if (file != null) {
      model.tolerating("a material file", () -> read(file));
    }
    return file != null;
  }

  private void read(Path file) {
    Inputs.size(file);
    try (TextScanner in = new TextScanner(file, true)) {
      MtlDefinition definition = new MtlDefinition(file, model);
      while (in.nextLine()) {
        in.nextWord();
        if (in.wordIs("newmtl")) {
          definition = new MtlDefinition(file, model);
          definitions.putIfAbsent(in.rest(), definition);
        } else {
          definition.readStatement(in);
        }
      }
    } catch (IOException e) {
      throw Inputs.unreadable(file, e);
    }
  }
}
