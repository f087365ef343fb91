package fathom.io.model.obj;

import fathom.InputException;
import fathom.io.Inputs;
import fathom.io.TextScanner;
import fathom.io.model.builder.ModelBuilder;
import fathom.mesh.Material;
import fathom.mesh.Texture;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/** The diffuse colours and textures in an OBJ file's MTL files. Whatever is amiss is a warning. */
final class MtlLibrary {
  private final Path objFile;
  private final ModelBuilder model;
  private final Set<String> statements = new HashSet<>();
  private final Map<String, Definition> definitions = new HashMap<>();
  private boolean lacksFile;

  /** A material whose texture is not read until a face uses it. */
  private static final class Definition {
    Path file;
    float[] color;
    MtlMap map;
  }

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

  Material material(String name) {
    Definition definition = definitions.get(name);
    if (definition == null) {
      if (!name.isEmpty() && !lacksFile) {
        model.warn("the material " + name + " is in no material file, and is left out.");
      }
      return Material.NONE;
    }
    float[] color = definition.color;
    Texture texture =
        definition.map == null ? null : model.texture(definition.file, definition.map.file());
    if (texture == null) {
      return new Material.Builder(name).color(color).build();
    }
    // Some exporters write a black Kd to say that the texture replaces it.
    boolean black = color != null && color[0] + color[1] + color[2] == 0;
    return new Material.Builder(name).color(black ? null : color).texture(texture, definition.map.uvMap()).build();
  }

  private boolean tryLoad(String name) {
    Path file = model.find(objFile, name);
    try {
      if (file != null && Inputs.size(file) > 0) {
        read(file);
      }
    } catch (IOException e) {
      model.warn("materials are left out. " + Inputs.unreadable(file, e).getMessage());
    } catch (InputException e) {
      model.warn("materials are left out. " + e.getMessage());
    }
    return file != null;
  }

  private void read(Path file) throws IOException {
    try (TextScanner in = new TextScanner(file, true)) {
      Definition definition = new Definition();
      while (in.nextLine()) {
        in.nextWord();
        if (in.wordIs("newmtl")) {
          definition = new Definition();
          definition.file = file;
          definitions.putIfAbsent(in.rest(), definition);
        } else if (in.wordIs("kd")) {
          definition.color = readColor(in);
        } else if (in.wordIs("map_kd") && in.hasWord()) {
          definition.map = MtlMap.parse(in.rest());
        }
      }
    }
  }

  /** One number stands for a grey. */
  private float[] readColor(TextScanner in) {
    try {
      float red = Material.channel(in.nextNumber());
      return in.hasWord()
          ? new float[] {red, Material.channel(in.nextNumber()), Material.channel(in.nextNumber())}
          : new float[] {red, red, red};
    } catch (InputException e) {
      model.warn("a colour is left out. " + e.getMessage());
      return null;
    }
  }
}
