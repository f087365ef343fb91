package fathom.scan.exposure;

import fathom.mesh.Material;
import fathom.scan.overlap.Contact;
import fathom.scan.overlap.Patch;
import fathom.scan.overlap.PatchGroup;
import fathom.scan.overlap.Sample;
import fathom.scan.overlap.Viewing;
import fathom.spatial.Group;
import fathom.spatial.Instance;
import fathom.spatial.Triangle;
import java.util.List;
import org.joml.Vector3d;
import org.joml.Vector3dc;

/** Looks for an eye that sees one copy of a cluster: outdoors, or in a room. It is for one thread. */
public final class Exposure {
  /** The first few samples are looked at from many directions, and each of the others from a few new ones. */
  private static final int THOROUGH_SAMPLES = 3;

  private static final int MANY_DIRECTIONS = 12;
  private static final int FEW_DIRECTIONS = 3;

  /** The most points that are asked whether they are in a room, which takes many rays. */
  private static final int MOST_ROOMS = 3;

  /** The tangents of the first and the greatest angle off the normal. Head on, a whole plane rounds alike. */
  private static final double FIRST_TILT = 0.35;

  private static final double GREATEST_TILT = 3.5;

  /** A ray must have others beside it, this far off in radians, so that a crack is not taken for a window. */
  private static final double SPREAD = 0.02;

  /**
   * An eye stands at least this many times as far off as a fight starts, and if it can, where the step is thrice the
   * gap.
   */
  private static final double LEAST_BEYOND = 1.1;

  private static final double BEST_BEYOND = 1.7;

  private final Group scene;
  private final Viewing viewing;
  private final Surroundings surroundings;
  private final Contact contact;
  private final PatchGroup cluster;
  private final Triangle triangle = new Triangle();
  private final Vector3d normal = new Vector3d();
  private final Vector3d across = new Vector3d();
  private final Vector3d along = new Vector3d();
  private Vector3d target;
  private Vector3d start;
  private int directions;
  private int rooms;

  public Exposure(Group scene, Viewing viewing, Surroundings surroundings, Contact contact, PatchGroup cluster) {
    this.scene = scene;
    this.viewing = viewing;
    this.surroundings = surroundings;
    this.contact = contact;
    this.cluster = cluster;
  }

  /** The first sight with an eye, or if there is none, that of the cluster's middle. */
  public Sight find() {
    List<Sample> samples = cluster.samples();
    for (int i = 0; i < samples.size(); i++) {
      Patch patch = samples.get(i).patch();
      for (int side : patch.eachSide()) {
        moveTo(samples.get(i), side);
        double share = 1.0 / Math.max(1, i - 1);
        Vector3dc eye = findEye(patch, i < THOROUGH_SAMPLES ? MANY_DIRECTIONS : FEW_DIRECTIONS, share);
        if (eye != null) {
          return new Sight(patch, side, target, new Vector3d(normal), eye, share);
        }
      }
    }
    Patch middle = samples.get(0).patch();
    moveTo(samples.get(0), middle.eachSide()[0]);
    return new Sight(middle, middle.eachSide()[0], target, new Vector3d(normal), null, 0);
  }

  /** Whether one patch can be seen from one side. */
  public boolean sees(Patch patch, int side) {
    for (int i = 0; i < THOROUGH_SAMPLES; i++) {
      double[] weights = patch.outline().sample(i);
      moveTo(new Sample(patch, weights[0], weights[1]), side);
      if (findEye(patch, MANY_DIRECTIONS, 1) != null) {
        return true;
      }
    }
    return false;
  }

  private void moveTo(Sample sample, int side) {
    Patch patch = sample.patch();
    triangle.load(contact.own(patch.instance()), patch.triangle());
    double sign = side == Instance.FRONT ? 1 : -1;
    triangle.normal.mul(sign, normal);
    // Views lean toward the sky, or on a level surface toward a direction that no model favours.
    Vector3d lean = new Vector3d(surroundings.up()).add(0.61, 0.013, 0.37);
    normal.cross(lean.fma(-lean.dot(normal), normal).normalize(along), across);
    target = triangle.at(sample.weight1(), sample.weight2()).fma(Math.max(0, sign * patch.gap()), normal);
    double size = Math.abs(target.x) + Math.abs(target.y) + Math.abs(target.z);
    start = new Vector3d(target).fma(1.5 * patch.slack() + 1e-14 * size + 1e-9 * patch.width(), normal);
  }

  /**
   * Whether the side is that of the ground under a floor on which something rests. A floor is seen from below only if
   * its model says that it has two sides, and not when that is merely fathom's default.
   */
  private boolean isUnderground(Patch patch) {
    if (!patch.opposed() || surroundings.statesSides() || normal.dot(surroundings.up()) > -0.9) {
      return false;
    }
    boolean ownFacesUp = (triangle.normal.dot(normal) < 0) == (patch.instance().outside == Instance.FRONT);
    Material floor = (ownFacesUp ? patch.instance() : patch.other()).call.draw.material();
    return floor == null || floor.sides() == Material.Sides.UNSTATED;
  }

  private Vector3dc findEye(Patch patch, int count, double share) {
    if (isUnderground(patch)) {
      return fromKnownEye(patch);
    }
    for (int i = 0; i < count; i++) {
      Vector3d direction = direction(i == 0 ? 0 : ++directions);
      double starts = viewing.fromDistance(Math.abs(patch.gap()) / direction.dot(normal));
      double least = Math.max(LEAST_BEYOND * starts, 2 * viewing.near());
      double best =
          Math.max(BEST_BEYOND * starts, Math.max(viewing.closest() / 2, 2.5 * Math.sqrt(share * cluster.area)));
      best = Math.max(least, Math.min(best, starts > 0 ? 0.98 * viewing.far() : 0.7 * viewing.far()));
      if (starts > 1.1 * viewing.distance() || (starts > 0 && least > viewing.far())) {
        continue;
      }
      Sightline line = new Sightline(scene, start, direction);
      if (line.escapes() && isWide(direction)) {
        double roomy = 0.8 * line.firstFace;
        return new Vector3d(target)
            .fma(roomy > Math.max(least, viewing.closest()) ? Math.min(best, roomy) : best, direction);
      }
      double room = 0.9 * line.firstFace;
      if (line.facesBack && room > Math.max(least, viewing.closest()) && rooms++ < MOST_ROOMS
          && OpenSpace.holds(scene, new Vector3d(start).fma(room / 2, direction), surroundings.up())) {
        return new Vector3d(target).fma(Math.min(best, room), direction);
      }
      if (i == 0 && line.clear < cluster.pixel) {
        // A third layer lies right on it.
        return null;
      }
    }
    return fromKnownEye(patch);
  }

  /** The scene's own camera stands in open space, whatever the faces around it say. */
  private Vector3dc fromKnownEye(Patch patch) {
    Vector3dc eye = surroundings.eye();
    if (eye == null) {
      return null;
    }
    double distance = eye.distance(start);
    Vector3d direction = eye.sub(start, new Vector3d()).div(distance);
    double cosine = direction.dot(normal);
    return cosine > 0.1 && distance > viewing.near() && distance < viewing.far()
        && distance > LEAST_BEYOND * viewing.fromDistance(Math.abs(patch.gap()) / cosine)
        && new Sightline(scene, start, direction).clear > distance ? eye : null;
  }

  /** The direction numbered {@code index} of an endless sequence over the side that is looked at. */
  private Vector3d direction(int index) {
    double out = index * 0.7548776662466927 % 1;
    double tilt = index == 0 ? FIRST_TILT : Math.tan(Math.sqrt(out) * Math.atan(GREATEST_TILT));
    double turn = 2 * Math.PI * (index * 0.5698402909980532 % 1);
    return new Vector3d(normal).fma(tilt * Math.cos(turn), along).fma(tilt * Math.sin(turn), across).normalize();
  }

  private boolean isWide(Vector3dc direction) {
    int blocked = 0;
    for (int i = 0; i < 4 && blocked < 2 && i - blocked < 3; i++) {
      Vector3d aside = new Vector3d(i % 2 == 0 ? along : across).mul(i < 2 ? 1 : -1);
      Vector3d from = new Vector3d(start).fma(Math.min(cluster.pixel, Math.sqrt(cluster.area) / 8), aside);
      blocked += new Sightline(scene, from, aside.mul(SPREAD).add(direction).normalize()).escapes() ? 0 : 1;
    }
    return blocked < 2;
  }
}
