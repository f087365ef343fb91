package fathom.io.model.ifc;

import fathom.io.model.ifc.solid.Face;
import java.util.ArrayList;
import java.util.List;
import org.joml.Vector3d;

/** The shapes that list their faces: faceted B-reps, surface models, and IFC4's face sets. */
final class Shells {
  /** Ear cutting takes quadratic time. */
  private static final int MAX_CORNERS = 10_000;

  private final Context context;

  Shells(Context context) {
    this.context = context;
  }

  private static boolean isFaceSet(Entity item) {
    return item.type.startsWith("IFCTRIANGULATED") || item.is("IFCPOLYGONALFACESET");
  }

  static boolean isSaidToBeClosed(Entity item) {
    return isFaceSet(item) ? ".T.".equals(item.get(item.is("IFCPOLYGONALFACESET") ? 1 : 2))
        : !item.type.endsWith("SURFACEMODEL");
  }

  /** The number of corners in the loops of one face. Throws if it is past the limit. */
  static int countCorners(List<List<Vector3d>> loops) {
    int corners = loops.stream().mapToInt(List::size).sum();
    if (corners > MAX_CORNERS) {
      throw new Entity.Skipped("has a face of more than the limit of " + MAX_CORNERS + " corners");
    }
    return corners;
  }

  List<Face> of(Entity item) {
    List<Face> faces = new ArrayList<>();
    switch (item.type) {
      // A void within a solid cannot be seen.
      case "IFCFACETEDBREP", "IFCFACETEDBREPWITHVOIDS" -> addShell(item.entity(0), faces);
      case "IFCFACEBASEDSURFACEMODEL", "IFCSHELLBASEDSURFACEMODEL" ->
        item.entities(0).forEach(shell -> addShell(shell, faces));
      default -> addFaceSet(item, faces);
    }
    return isSaidToBeClosed(item) || Face.areClosed(faces) ? Face.outward(faces) : faces;
  }

  private void addShell(Entity shell, List<Face> faces) {
    if (shell.list(0).isEmpty()) {
      throw shell.invalid();
    }
    for (Entity face : shell.entities(0)) {
      List<List<Vector3d>> loops = new ArrayList<>();
      for (Entity bound : face.entities(0)) {
        if (!bound.entity(0).is("IFCPOLYLOOP")) {
          throw bound.entity(0).unread();
        }
        List<Vector3d> loop = bound.entity(0).entities(0).stream().map(Placements::point).toList();
        context.make(loop.size());
        loops.add(bound.is("IFCFACEOUTERBOUND") ? 0 : loops.size(),
            ".F.".equals(bound.get(1)) ? Face.reversed(loop) : loop);
      }
      add(face, loops, faces);
    }
  }

  private void addFaceSet(Entity set, List<Face> faces) {
    if (!isFaceSet(set)) {
      throw set.unread();
    }
    boolean polygonal = set.is("IFCPOLYGONALFACESET");
    List<Vector3d> given = Placements.points(set.entity(0));
    context.make(given.size());
    // Before its second addendum, IFC4 had indices of normals in the place of this list of points.
    List<?> order = set.list(polygonal ? 3 : 4);
    List<Vector3d> points = order.isEmpty() || order.get(0) instanceof List ? given
        : order.stream().map(index -> set.pick(given, index)).toList();
    for (Object face : set.list(polygonal ? 2 : 3)) {
      List<Object> indexLists = new ArrayList<>();
      indexLists.add(face instanceof Entity polygon ? polygon.get(0) : face);
      indexLists.addAll(face instanceof Entity polygon ? polygon.list(1) : List.of());
      add(set, indexLists.stream()
          .map(indices -> set.asList(indices).stream().map(index -> set.pick(points, index)).toList()).toList(), faces);
    }
  }

  private void add(Entity owner, List<List<Vector3d>> loops, List<Face> faces) {
    if (loops.isEmpty()) {
      throw owner.invalid();
    }
    context.make(countCorners(loops));
    if (loops.get(0).size() >= 3) {
      faces.addAll(Face.covering(loops.stream().filter(loop -> loop.size() >= 3).toList()));
    }
  }
}
