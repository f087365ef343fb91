package fathom.repair;

import fathom.draw.DrawList;
import fathom.mesh.Model;
import fathom.mesh.Origin;
import fathom.repair.cut.Geometry;
import fathom.repair.edit.Folder;
import fathom.repair.edit.MeshEdit;
import fathom.repair.edit.ModelFile;
import fathom.repair.gltf.GltfModel;
import fathom.repair.gltf.PlainModel;
import fathom.repair.obj.ObjModel;
import fathom.scan.Scan;
import fathom.util.Box;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;

/** One round of a repair: the changes that a scan calls for, and the model with them. */
public final class Repair {
  private final Model model;
  private final Scan scan;
  private final ModelFile file;
  private final Planner planner;
  private List<MeshEdit> edits;

  /** Around the cures that were dropped last. Only those near them need to be judged again. */
  private List<Box> dropped;

  /**
   * Works out the changes, and writes nothing.
   *
   * @param scan of a scene whose surfaces are the model's parts, in order and where the model has them
   */
  public Repair(Model model, Scan scan, Rules rules, Limits limits) {
    this.model = model;
    this.scan = scan;
    file = open(model);
    planner = new Planner(model.parts(), file, scan, rules, limits);
    edits = planner.edits();
  }

  public List<Change> changes() {
    return planner.changes();
  }

  public List<Refusal> refusals() {
    return planner.refusals();
  }

  /** The farthest that the changes move a vertex. */
  public double largestMove() {
    return planner.largestMove();
  }

  /**
   * Drops each change that alters the picture away from its overlap, and returns whether there was any.
   *
   * @param mended draws what {@link #write} wrote, and {@code kept} is what that returned
   */
  public boolean dropHarmful(DrawList mended, int[] kept) {
    CloseUps closeUps = new CloseUps(scan, new Geometry(model.parts()), mended, kept);
    List<Cure> harmful = planner.cures().parallelStream()
        .filter(cure -> dropped == null || dropped.stream().anyMatch(cure.box()::meets))
        .filter(closeUps::showChange).toList();
    dropped = harmful.stream().map(cure -> Box.empty().include(cure.box()).grow(2 * cure.limit())).toList();
    return drop(harmful);
  }

  /** Drops every lift, and returns whether there was any. */
  public boolean dropLifts() {
    dropped = null;
    List<Cure> lifts = planner.cures().stream().filter(Cure::lifts).toList();
    lifts.forEach(lift -> lift.winner().liftsLess = true);
    return drop(lifts);
  }

  private boolean drop(List<Cure> cures) {
    cures.forEach(Cure::drop);
    edits = cures.isEmpty() ? edits : planner.edits();
    return !cures.isEmpty();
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
