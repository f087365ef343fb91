package fathom.repair;

import fathom.mesh.Model;
import fathom.mesh.Origin;
import fathom.repair.edit.Folder;
import fathom.repair.edit.MeshEdit;
import fathom.repair.edit.ModelFile;
import fathom.repair.gltf.GltfModel;
import fathom.repair.gltf.PlainModel;
import fathom.repair.obj.ObjModel;
import fathom.scan.Scan;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;

/** One round of a repair: the changes that a scan calls for, and the model with them. */
public final class Repair {
  private final ModelFile file;
  private final List<MeshEdit> edits;
  private final List<Change> changes;

  /**
   * Works out the changes, and writes nothing.
   *
   * @param scan of a scene whose surfaces are the model's parts, in order and where the model has them
   * @param gap how far a lifted surface is to be from what it lies on
   */
  public Repair(Model model, Scan scan, Rules rules, double gap) {
    file = open(model);
    Planner planner = new Planner(model.parts(), file, scan, rules);
    edits = planner.edits(gap);
    changes = planner.changes();
  }

  public List<Change> changes() {
    return changes;
  }

  /** Writes the mended model. Returns, for each of its parts, the part that it was. */
  public int[] write(Folder folder) throws IOException {
    return file.write(edits, folder);
  }

  /** Writes a model as it is. */
  public static int[] writeUnchanged(Model model, Folder folder) throws IOException {
    return open(model).write(Collections.nCopies(model.parts().size(), new MeshEdit()), folder);
  }

  private static ModelFile open(Model model) {
    Path path = model.sources().get(0);
    Origin origin = model.parts().get(0).origin();
    return origin instanceof Origin.Gltf ? new GltfModel(path, model)
        : origin instanceof Origin.Obj ? new ObjModel(path, model.parts()) : new PlainModel(model.parts());
  }
}
