package fathom.io.model.ifc.solid;

import java.util.ArrayList;
import java.util.List;
import org.joml.Matrix4d;
import org.joml.Quaterniond;
import org.joml.Vector3d;

/** Solids that an area sweeps out. An area is its outline in the plane z = 0, and then those of its holes. */
public final class Sweeps {
  /** How many straight pieces stand for a whole circle. */
  public static final int CIRCLE_SEGMENTS = 32;

  private static final int TUBE_SEGMENTS = 12;

  private Sweeps() {}

  public static List<Face> extruded(List<List<Vector3d>> area, Matrix4d place, Vector3d along) {
    return through(area, List.of(place, new Matrix4d(place).translate(along)), true);
  }

  public static List<Face> revolved(List<List<Vector3d>> area, Matrix4d place, Vector3d pivot, Vector3d axis,
      double radians) {
    boolean whole = Math.abs(radians) > 2 * Math.PI - 1e-6;
    int steps = whole ? CIRCLE_SEGMENTS : Math.max(1, segments(radians));
    List<Matrix4d> stations = new ArrayList<>();
    for (int i = 0; i <= steps; i++) {
      double angle = whole ? 2 * Math.PI * (i % steps) / steps : radians * i / steps;
      stations.add(new Matrix4d(place).translate(pivot).rotate(turn(axis, angle))
          .translate(-pivot.x, -pivot.y, -pivot.z));
    }
    return through(area, stations, !whole);
  }

  /** A round bar or pipe along a path of at least two points, no two of which in a row are equal. */
  public static List<Face> tube(List<Vector3d> path, double radius, double innerRadius) {
    List<Matrix4d> stations = new ArrayList<>();
    Quaterniond frame = new Quaterniond();
    Vector3d heading = new Vector3d(0, 0, 1);
    for (int i = 0; i < path.size(); i++) {
      Vector3d in = i == 0 ? new Vector3d() : path.get(i).sub(path.get(i - 1), new Vector3d()).normalize();
      Vector3d out = i + 1 == path.size() ? in : path.get(i + 1).sub(path.get(i), new Vector3d()).normalize();
      Vector3d next = in.add(out, new Vector3d()).normalize();
      // Turning each section by the least that it must keeps the bar from twisting.
      frame = next.isFinite() ? new Quaterniond().rotationTo(heading, next).mul(frame) : frame;
      heading = next.isFinite() ? next : heading;
      stations.add(new Matrix4d().translation(path.get(i)).rotate(frame));
    }
    // Thin bars come by the thousand, and are drawn coarser than pipes.
    return through(innerRadius > 0
        ? List.of(ellipse(radius, radius, CIRCLE_SEGMENTS), ellipse(innerRadius, innerRadius, CIRCLE_SEGMENTS))
        : List.of(ellipse(radius, radius, TUBE_SEGMENTS)), stations, true);
  }

  public static List<Vector3d> ellipse(double alongX, double alongY, int segments) {
    List<Vector3d> points = new ArrayList<>();
    for (int i = 0; i < segments; i++) {
      double angle = 2 * Math.PI * i / segments;
      points.add(new Vector3d(alongX * StrictMath.cos(angle), alongY * StrictMath.sin(angle), 0));
    }
    return points;
  }

  /** How many straight pieces stand for an arc. */
  public static int segments(double radians) {
    return (int) Math.ceil(Math.abs(radians) / (2 * Math.PI) * CIRCLE_SEGMENTS - 1e-9);
  }

  private static Quaterniond turn(Vector3d axis, double angle) {
    Vector3d part = axis.normalize(StrictMath.sin(angle / 2), new Vector3d());
    return new Quaterniond(part.x, part.y, part.z, StrictMath.cos(angle / 2));
  }

  private static List<Face> through(List<List<Vector3d>> area, List<Matrix4d> stations, boolean capped) {
    List<List<Vector3d>> loops = new ArrayList<>();
    for (List<Vector3d> loop : area) {
      loops.add((Face.area(loop).z > 0) == loops.isEmpty() ? loop : Face.reversed(loop));
    }
    List<Face> faces = new ArrayList<>();
    for (List<Vector3d> loop : loops) {
      List<Vector3d> near = placed(loop, stations.get(0));
      for (Matrix4d station : stations.subList(1, stations.size())) {
        List<Vector3d> far = placed(loop, station);
        for (int i = 0; i < loop.size(); i++) {
          int next = (i + 1) % loop.size();
          faces.addAll(Face.covering(List.of(List.of(near.get(i), near.get(next), far.get(next), far.get(i)))));
        }
        near = far;
      }
    }
    for (Face cap : capped ? Face.covering(loops) : List.<Face>of()) {
      faces.addAll(Face.covering(List.of(Face.reversed(placed(cap.points(), stations.get(0))))));
      faces.addAll(Face.covering(List.of(placed(cap.points(), stations.get(stations.size() - 1)))));
    }
    return Face.outward(faces);
  }

  public static List<Vector3d> placed(List<Vector3d> loop, Matrix4d place) {
    return loop.stream().map(point -> place.transformPosition(point, new Vector3d())).toList();
  }
}
