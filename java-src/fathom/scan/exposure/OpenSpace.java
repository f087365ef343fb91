package fathom.scan.exposure;

import fathom.spatial.Group;
import fathom.spatial.Instance;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.joml.Vector3d;
import org.joml.Vector3dc;

/**
 * Tells a point in a room from a point inside a solid. The faces around a room look at it, and those around a solid
 * look away. Models are seldom watertight or well wound, so rays in all directions vote.
 */
final class OpenSpace {
  private static final int RAYS = 24;
  private static final double GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));

  /** The share of rays that must leave a solid. A room of sheets that are wound at random has about half. */
  private static final double SOLID = 0.7;

  /** Nobody is meant to stand where this share of what is around is culled. */
  private static final double SEE_THROUGH = 0.3;

  private record Crossing(double distance, boolean leaves, boolean culled) {}

  private OpenSpace() {}

  static boolean holds(Group scene, Vector3dc point, Vector3dc up) {
    int votes = 0;
    int inside = 0;
    int culled = 0;
    for (int i = 0; i < RAYS; i++) {
      double z = 1 - (2 * i + 1.0) / RAYS;
      double radius = Math.sqrt(1 - z * z);
      Vector3d direction =
          new Vector3d(radius * Math.cos(0.3 + GOLDEN_ANGLE * i), radius * Math.sin(0.3 + GOLDEN_ANGLE * i), z);
      List<Crossing> crossings = new ArrayList<>();
      scene.cast(point, direction, (instance, triangle, distance, side) ->
          !crossings.add(new Crossing(distance, side != instance.outside, instance.drawnSides != Instance.BOTH)));
      crossings.sort(Comparator.comparingDouble(Crossing::distance));
      int exit = firstExit(crossings);
      inside += exit >= 0 ? 1 : 0;
      culled += exit == 0 && crossings.get(0).culled ? 1 : 0;
      // A floor is no sign of a room: many solids have no bottom of their own.
      votes += exit >= 0 || direction.dot(up) > -0.2 ? 1 : 0;
    }
    return inside < SOLID * votes && culled < SEE_THROUGH * RAYS;
  }

  /** Where a ray first has left more solids than it entered, or -1. Faces that touch are crossed together. */
  private static int firstExit(List<Crossing> crossings) {
    int depth = 0;
    for (int i = 0; i < crossings.size(); i++) {
      depth += crossings.get(i).leaves ? 1 : -1;
      boolean touchesNext =
          i + 1 < crossings.size() && crossings.get(i + 1).distance < crossings.get(i).distance * 1.0001;
      if (depth > 0 && !touchesNext) {
        return i;
      }
    }
    return -1;
  }
}
