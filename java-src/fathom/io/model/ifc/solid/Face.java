package fathom.io.model.ifc.solid;

import earcut4j.Earcut;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.joml.Vector3d;

/** A convex polygon, counter-clockwise seen from the side that its unit normal points to. Nobody may change a point. */
public record Face(List<Vector3d> points, Vector3d normal) {
  /** Convex faces that cover the first of {@code loops} less the others, wound as it is. None if it has no area. */
  public static List<Face> covering(List<List<Vector3d>> loops) {
    List<Vector3d> outer = loops.get(0);
    Vector3d normal = area(outer).normalize();
    if (!normal.isFinite()) {
      return List.of();
    }
    if (loops.size() == 1 && outer.size() <= 4 && isConvex(outer, normal)) {
      return List.of(new Face(outer, normal));
    }
    List<Vector3d> points = loops.stream().flatMap(List::stream).toList();
    int across = normal.maxComponent();
    double[] flat = new double[2 * points.size()];
    for (int i = 0; i < flat.length; i++) {
      int axis = (across + 1 + i % 2) % 3;
      flat[i] = points.get(i / 2).get(axis) - outer.get(0).get(axis);
    }
    int[] holeStarts = new int[loops.size() - 1];
    for (int i = 0; i < holeStarts.length; i++) {
      holeStarts[i] = (i == 0 ? 0 : holeStarts[i - 1]) + loops.get(i).size();
    }
    List<Integer> ears = Earcut.earcut(flat, holeStarts, 2);
    List<Face> faces = new ArrayList<>();
    for (int i = 0; i < ears.size(); i += 3) {
      List<Vector3d> ear = ears.subList(i, i + 3).stream().map(points::get).toList();
      faces.add(new Face(area(ear).dot(normal) < 0 ? reversed(ear) : ear, normal));
    }
    return faces;
  }

  /** The normal of a loop, twice as long as its area. */
  static Vector3d area(List<Vector3d> loop) {
    Vector3d sum = new Vector3d();
    for (int i = 2; i < loop.size(); i++) {
      sum.add(loop.get(i - 1).sub(loop.get(0), new Vector3d()).cross(loop.get(i).sub(loop.get(0), new Vector3d())));
    }
    return sum;
  }

  public static List<Vector3d> reversed(List<Vector3d> loop) {
    List<Vector3d> reversed = new ArrayList<>(loop);
    Collections.reverse(reversed);
    return reversed;
  }

  /** The faces of a closed solid, turned inside out if that is how they came. */
  public static List<Face> outward(List<Face> faces) {
    double volume = 0;
    for (Face face : faces) {
      volume += area(face.points).dot(face.points.get(0).sub(faces.get(0).points.get(0), new Vector3d()));
    }
    return volume < 0 ? faces.stream().map(Face::flipped).toList() : faces;
  }

  /** Whether faces enclose a volume: each edge is also gone along the other way. */
  public static boolean areClosed(List<Face> faces) {
    Map<List<Vector3d>, Integer> balance = new HashMap<>();
    for (Face face : faces) {
      for (int i = 0; i < face.points.size(); i++) {
        // Adding 0 makes -0 the same as 0.
        Vector3d from = face.points.get(i).add(0, 0, 0, new Vector3d());
        Vector3d to = face.points.get((i + 1) % face.points.size()).add(0, 0, 0, new Vector3d());
        balance.merge(List.of(from, to), 1, Integer::sum);
        balance.merge(List.of(to, from), -1, Integer::sum);
      }
    }
    return balance.values().stream().allMatch(count -> count == 0);
  }

  /** The solid that {@code move}, which may mirror, makes of another. */
  public static List<Face> moved(List<Face> faces, UnaryOperator<Vector3d> move) {
    return outward(faces.stream().map(face -> face.points.stream().map(move).toList())
        .map(points -> new Face(points, area(points).normalize())).filter(face -> face.normal.isFinite()).toList());
  }

  Face flipped() {
    return new Face(reversed(points), normal.negate(new Vector3d()));
  }

  /** How far {@code point} is in front of this face's plane. */
  double height(Vector3d point) {
    Vector3d on = points.get(0);
    return normal.dot(point.x - on.x, point.y - on.y, point.z - on.z);
  }

  private static boolean isConvex(List<Vector3d> loop, Vector3d normal) {
    for (int i = 0; i < loop.size(); i++) {
      if (area(List.of(loop.get(i), loop.get((i + 1) % loop.size()), loop.get((i + 2) % loop.size())))
          .dot(normal) < 0) {
        return false;
      }
    }
    return true;
  }
}
