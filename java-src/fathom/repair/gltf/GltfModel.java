package fathom.repair.gltf;

import fathom.io.Inputs;
import fathom.io.model.MeshFiles;
import fathom.io.model.builder.GlbWriter;
import fathom.io.model.gltf.GltfFile;
import fathom.mesh.Model;
import fathom.mesh.Origin;
import fathom.mesh.Part;
import fathom.repair.edit.Folder;
import fathom.repair.edit.MeshEdit;
import fathom.repair.edit.ModelFile;
import fathom.repair.edit.Motion;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** A glTF or GLB file, or a file that is read by way of one. */
public final class GltfModel implements ModelFile {
  private final Path path;
  private final Model model;
  private final List<Part> parts;
  private final GltfFile file;
  private final Motions motions;

  public GltfModel(Path path, Model model) {
    this.path = path;
    this.model = model;
    parts = model.parts();
    file = MeshFiles.openGltf(path);
    motions = new Motions(file, parts);
  }

  @Override
  public Motion motion(int part, int vertex) {
    return motions.of(parts.get(part), vertex);
  }

  @Override
  public boolean mayTurnSeeThrough(int part) {
    Origin.Gltf origin = (Origin.Gltf) parts.get(part).origin();
    Object primitive = Tree.item(Tree.item(file.json(), "meshes", origin.mesh()), "primitives", origin.primitive());
    return Tree.objects(primitive, "extensions", "KHR_materials_variants", "mappings").stream()
        .map(mapping -> Tree.item(file.json(), "materials", Tree.index(mapping, "material")))
        .anyMatch(material -> !material.getOrDefault("alphaMode", "OPAQUE").equals("OPAQUE")
            || Tree.object(material, "extensions").containsKey("KHR_materials_transmission"));
  }

  @Override
  public int[] write(List<MeshEdit> edits, Folder folder) throws IOException {
    String extension = Inputs.extension(path).equals("gltf") ? "gltf" : "glb";
    folder.nameModel(extension);
    Map<String, Object> json = Tree.object(Tree.copy(file.json()));
    int viewCount = Tree.array(json, "bufferViews").size();
    GlbWriter document = new GlbWriter(json, IntStream.range(0, viewCount).mapToObj(file::view).toList());
    DocumentWriter writer = new DocumentWriter(document, folder, file::find);
    if (!file.converted() && edits.stream().allMatch(MeshEdit::isEmpty) && writer.urisHold()) {
      folder.copy(path, folder.model());
      writer.attachFiles();
      // The JSON of a compressed file no longer names all its buffers.
      for (Path source : model.sources().subList(1, model.sources().size())) {
        folder.attach(source);
      }
      return IntStream.range(0, parts.size()).toArray();
    }
    if (file.converted()) {
      folder.note("Its cameras and lights are not carried over.");
    }
    if (!file.decompressed().isEmpty()) {
      folder.note("The model is written without its compression (" + String.join(", ", file.decompressed())
          + "). Compress it again if you need to.");
    }
    DeadData dead = new DeadData(document);
    int[] kept = new MeshEditor(file, document, parts, edits).apply();
    Document tables = new Document(document);
    tables.placeTables();
    dead.remove(tables.unknownReferences());
    writer.write(extension.equals("glb"));
    return kept;
  }
}
