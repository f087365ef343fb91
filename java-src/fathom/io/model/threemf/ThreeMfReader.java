package fathom.io.model.threemf;

import fathom.io.model.builder.ModelBuilder;
import fathom.io.model.threemf.ModelEntry.Placement;
import fathom.io.model.threemf.ModelEntry.Resource;
import fathom.mesh.Mesh;
import fathom.mesh.Part;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.joml.Matrix4d;

/**
 * Reads the build of a 3MF file, with its materials and production extensions, in metres and with y up. Assimp's
 * importer drops the names and the unit, and does not follow components into other entries, where slicers put them.
 */
public final class ThreeMfReader {
  private static final String RELATIONSHIPS = "_rels/.rels";
  private static final int MAX_NESTING = 100;

  private final Archive archive;
  private final ModelBuilder model;
  private final Map<String, ModelEntry> entries = new HashMap<>();
  private final Map<Mesh, Mesh> rewound = new HashMap<>();
  private int placements;

  private ThreeMfReader(Archive archive, ModelBuilder model) {
    this.archive = archive;
    this.model = model;
  }

  public static void read(Path file, ModelBuilder model) throws IOException {
    try (Archive archive = new Archive(file, model)) {
      ThreeMfReader reader = new ThreeMfReader(archive, model);
      ModelEntry root = reader.entry(reader.rootName());
      Matrix4d toMetres = new Matrix4d(1, 0, 0, 0, 0, 0, -1, 0, 0, 1, 0, 0, 0, 0, 0, 1).scale(root.metres());
      for (Placement item : root.build) {
        reader.place(item, toMetres, model.defaultName(), 0);
      }
    }
  }

  private String rootName() {
    List<String> targets = new ArrayList<>();
    if (archive.has(RELATIONSHIPS)) {
      Xml.visit(archive, RELATIONSHIPS, model, xml -> {
        if (xml.text("Type", "").endsWith("/3dmodel")) {
          targets.add(xml.text("Target", ""));
        }
      });
    }
    return targets.isEmpty() ? "3D/3dmodel.model" : targets.get(0);
  }

  private ModelEntry entry(String name) {
    return entries.computeIfAbsent(Archive.key(name), unused -> new ModelEntry(archive, name, model));
  }

  private void place(Placement placement, Matrix4d parentToModel, String parentName, int depth) {
    Resource object = entry(placement.entry()).objects.get(placement.id());
    if (object == null) {
      throw model.error("it uses the object " + placement.id() + " of " + placement.entry() + ", which is not there.");
    }
    if (depth == MAX_NESTING) {
      throw model.error("its components hold one another, or nest deeper than the limit of " + MAX_NESTING + ".");
    }
    // Components that hold no mesh add no part, and so are counted here.
    if (++placements > 2 * ModelBuilder.MAX_PARTS) {
      throw model.error("its components unfold to more than the limit of " + ModelBuilder.MAX_PARTS + " parts.");
    }
    Matrix4d toModel = new Matrix4d(parentToModel).mul(placement.transform());
    String name = object.name().isEmpty() ? parentName : object.name();
    if (!toModel.isFinite()) {
      throw model.error("the transform of " + name + " is not finite.");
    }
    for (Part part : object.parts()) {
      // A mirrored solid keeps its outside.
      Mesh mesh = toModel.determinant3x3() < 0 ? rewound.computeIfAbsent(part.mesh(), Mesh::rewound) : part.mesh();
      model.add(new Part(name + part.name(), mesh, toModel.get(new double[16]), part.material(), null));
    }
    for (Placement component : object.components()) {
      place(component, toModel, name, depth + 1);
    }
  }
}
