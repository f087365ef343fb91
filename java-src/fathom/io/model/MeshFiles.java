package fathom.io.model;

import fathom.InputException;
import fathom.io.Inputs;
import fathom.io.model.builder.ModelBuilder;
import fathom.io.model.gltf.GltfReader;
import fathom.io.model.obj.ObjReader;
import fathom.io.model.ply.PlyReader;
import fathom.io.model.stl.StlReader;
import fathom.mesh.Model;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** Reads OBJ, PLY, STL, glTF and GLB files. */
public final class MeshFiles {
  private static final List<String> EXTENSIONS = List.of("obj", "ply", "stl", "gltf", "glb");

  private MeshFiles() {}

  /** Whether the file's extension, in either case, is one that {@link #read} accepts. */
  public static boolean isMeshFile(Path file) {
    return EXTENSIONS.contains(Inputs.extension(file));
  }

  /** The model in a file. Whatever is wrong with the file is an {@link InputException}. */
  public static Model read(Path file) {
    ModelBuilder model = new ModelBuilder(file, Inputs.size(file));
    try {
      switch (Inputs.extension(file)) {
        case "obj" -> ObjReader.read(file, model);
        case "ply" -> PlyReader.read(file, model);
        case "stl" -> StlReader.read(file, model);
        case "gltf", "glb" -> GltfReader.read(file, model);
        default -> throw new InputException(file + " is not a kind of mesh file that fathom reads."
            + " Export it as one of ." + String.join(" .", EXTENSIONS));
      }
      return model.build();
    } catch (IOException e) {
      throw Inputs.unreadable(file, e);
    } catch (OutOfMemoryError e) {
      // The readers ask for their large arrays first; this is for a heap too broken up to give them.
      throw model.heap().exhausted(0);
    }
  }
}
