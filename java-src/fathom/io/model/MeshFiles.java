package fathom.io.model;

import fathom.InputException;
import fathom.io.Inputs;
import fathom.io.model.assimp.Assimp;
import fathom.io.model.builder.ModelBuilder;
import fathom.io.model.gltf.GltfFile;
import fathom.io.model.gltf.GltfReader;
import fathom.io.model.ifc.IfcConverter;
import fathom.io.model.obj.ObjReader;
import fathom.io.model.off.OffReader;
import fathom.io.model.ply.PlyReader;
import fathom.io.model.stl.StlReader;
import fathom.io.model.threemf.ThreeMfReader;
import fathom.mesh.Model;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;

/** Reads model files of every format. */
public final class MeshFiles {
  private static final List<String> EXTENSIONS =
      List.of("obj", "ply", "stl", "gltf", "glb", "dae", "fbx", "ifc", "3mf", "off");

  private MeshFiles() {}

  /** Whether the file's extension, in either case, is one that {@link #read} accepts. */
  public static boolean isMeshFile(Path file) {
    return EXTENSIONS.contains(Inputs.extension(file));
  }

  /** The extensions for a message: ".obj, .ply" and so on. */
  public static String extensions() {
    int last = EXTENSIONS.size() - 1;
    return "." + String.join(", .", EXTENSIONS.subList(0, last)) + " or ." + EXTENSIONS.get(last);
  }

  /** The model in a file. Whatever is wrong with the file is an {@link InputException}. */
  public static Model read(Path file) {
    ModelBuilder model = new ModelBuilder(file, Inputs.size(file));
    if (!isMeshFile(file)) {
      throw new InputException(
          file + " is not a kind of mesh file that fathom reads. Export it as one of " + extensions() + ".");
    }
    try {
      switch (Inputs.extension(file)) {
        case "obj" -> ObjReader.read(file, model);
        case "ply" -> PlyReader.read(file, model);
        case "stl" -> StlReader.read(file, model);
        case "off" -> OffReader.read(file, model);
        case "3mf" -> ThreeMfReader.read(file, model);
        default -> GltfReader.read(asGltf(file, model));
      }
      return model.build();
    } catch (IOException e) {
      throw Inputs.unreadable(file, e);
    } catch (OutOfMemoryError e) {
      // The readers ask for their large arrays first; this is for a heap too broken up to give them.
      throw model.heap().exhausted(0);
    }
  }

  /** Opens a glTF or GLB file, or a COLLADA, FBX or IFC file as the glTF that it converts to. */
  public static GltfFile openGltf(Path file) {
    return asGltf(file, new ModelBuilder(file, Inputs.size(file))).portable();
  }

  private static GltfFile asGltf(Path file, ModelBuilder model) {
    ByteBuffer conversion = switch (Inputs.extension(file)) {
      case "dae" -> Assimp.toGlb(file, "COLLADA", model);
      case "fbx" -> Assimp.toGlb(file, "FBX", model);
      case "ifc" -> IfcConverter.toGlb(file, model);
      default -> null;
    };
    return new GltfFile(file, conversion, model);
  }
}
