package fathom.scan.exposure;

import fathom.spatial.Group;
import fathom.spatial.Instance;
import org.joml.Vector3dc;

/** What lies along a ray from an overlap toward a possible eye. */
final class Sightline implements Group.HitVisitor {
  /** How far off an eye can be before something hides the overlap from it. */
  double clear = Double.POSITIVE_INFINITY;

  /** How far off the first face is, which may be one that the eye sees through because it is culled. */
  double firstFace = Double.POSITIVE_INFINITY;

  /** Whether that face looks back along the ray, as the wall of a room does. */
  boolean facesBack;

  Sightline(Group scene, Vector3dc from, Vector3dc direction) {
    scene.cast(from, direction, this);
  }

  @Override
  public boolean visit(Instance instance, int triangle, double distance, int side) {
    boolean outside = side == instance.outside;
    // Of two faces that touch, the one that looks back counts.
    if (distance * (outside ? 0.9999 : 1) < firstFace) {
      firstFace = distance * (outside ? 0.9999 : 1);
      facesBack = outside;
    }
    boolean hides = (instance.drawnSides & Instance.flip(side)) != 0;
    clear = hides ? Math.min(clear, distance) : clear;
    return hides;
  }

  boolean escapes() {
    return clear == Double.POSITIVE_INFINITY;
  }
}
