package fathom.repair.cut;

import fathom.repair.edit.Corner;
import fathom.repair.edit.MeshEdit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import org.joml.Vector3d;
import org.joml.Vector3dc;

/**
 * Closes the T-junctions of cuts. A GPU snaps each corner to a grid of subpixels, so a corner that lies on another
 * triangle's edge leaves it on the screen, and pinholes open. Here every edge, of any part, that runs through a point
 * of a seam gets a corner there.
 */
final class Stitcher {
  private final Geometry geometry;
  private final SeamPoints points;
  private final Map<Long, List<Vertex>> cut;
  private final PointTree tree;
  private final double reach;

  /** A vertex on an edge, and how far along it is. */
  private record Stop(double along, Vertex vertex) {}

  Stitcher(Geometry geometry, SeamPoints points, Map<Long, List<Vertex>> cut) {
    this.geometry = geometry;
    this.points = points;
    this.cut = cut;
    tree = new PointTree(points.list.stream().map(point -> point.place).toList());
    reach = 2 * Cutter.REACH * geometry.greatestTolerance();
  }

  List<MeshEdit> edits(IntPredicate mayChange) {
    Map<Long, List<Vertex>> pieces = new HashMap<>(cut);
    geometry.movedTriangles().forEach(triangle -> pieces.putIfAbsent(triangle.key(), whole()));
    geometry.visitNear(tree, reach, triangle -> {
      if (mayChange.test(triangle.part) && triangle.area > 0) {
        pieces.computeIfAbsent(triangle.key(), key -> whole());
      }
    });
    pieces.forEach(this::markUsed);
    List<MeshEdit> edits = new ArrayList<>();
    geometry.parts().forEach(part -> edits.add(new MeshEdit()));
    pieces.forEach((key, vertices) -> {
      List<Corner> corners = vertices.isEmpty() ? List.of() : stitch(geometry.triangle(key), vertices);
      if (corners.size() != 3 || corners.stream().anyMatch(corner -> corner.position() != null)) {
        edits.get(PartTriangle.part(key)).replace(key.intValue(), corners);
      }
    });
    return edits;
  }

  private static List<Vertex> whole() {
    return new ArrayList<>(List.of(Vertex.ofCorner(0, null), Vertex.ofCorner(1, null), Vertex.ofCorner(2, null)));
  }

  /** Finds the points at a triangle's own corners. A point that is no corner of anything splits nothing. */
  private void markUsed(long key, List<Vertex> vertices) {
    PartTriangle triangle = vertices.isEmpty() ? null : geometry.triangle(key);
    for (int i = 0; i < vertices.size(); i++) {
      Vertex vertex = vertices.get(i);
      if (vertex.point() == null) {
        Vector3dc place = triangle.corner(vertex.corner());
        SeamPoints.Point point = points.find(place, reach);
        boolean here = point != null && point.place.distance(place) <= tolerance(triangle, point);
        vertex = Vertex.ofCorner(vertex.corner(), here ? point : null);
        vertices.set(i, vertex);
      }
      if (vertex.point() != null) {
        vertex.point().root().used = true;
      }
    }
  }

  private List<Corner> stitch(PartTriangle triangle, List<Vertex> vertices) {
    List<Vertex> split = new ArrayList<>();
    for (int i = 0; i < vertices.size(); i += 3) {
      Vertex a = vertices.get(i);
      Vertex b = vertices.get(i + 1);
      Vertex c = vertices.get(i + 2);
      split(a, b, c, stops(triangle, a, b, c), stops(triangle, b, c, a), stops(triangle, c, a, b), split);
    }
    return split.stream().map(vertex -> corner(triangle, vertex)).toList();
  }

  /** The vertices that the edge from {@code a} to {@code b} needs, in order. */
  private List<Vertex> stops(PartTriangle triangle, Vertex a, Vertex b, Vertex opposite) {
    Vector3d from = triangle.at(a.weights());
    Vector3d to = triangle.at(b.weights());
    Vector3d edge = to.sub(from, new Vector3d());
    List<Stop> stops = new ArrayList<>();
    Vector3d offset = new Vector3d();
    tree.search(from.min(to, new Vector3d()), from.max(to, new Vector3d()), reach, index -> {
      SeamPoints.Point point = points.list.get(index);
      double along = point.place.sub(from, offset).dot(edge) / edge.lengthSquared();
      if (along > 0 && along < 1 && point.root().used
          && offset.fma(-along, edge).length() <= Cutter.REACH * tolerance(triangle, point)) {
        Vertex stop = new Vertex(a.weights().lerp(b.weights(), along, new Vector3d()), point);
        if (!stop.isWeldedTo(a) && !stop.isWeldedTo(b) && !stop.isWeldedTo(opposite)) {
          stops.add(new Stop(along, stop));
        }
      }
      return false;
    });
    stops.sort(Comparator.comparingDouble(Stop::along));
    return stops.stream().map(Stop::vertex).toList();
  }

  /** Halves a triangle at the middle stop of an edge until none is left, which makes no triangle without area. */
  private static void split(Vertex a, Vertex b, Vertex c, List<Vertex> ab, List<Vertex> bc, List<Vertex> ca,
      List<Vertex> out) {
    if (!ab.isEmpty()) {
      int middle = ab.size() / 2;
      split(a, ab.get(middle), c, ab.subList(0, middle), List.of(), ca, out);
      split(ab.get(middle), b, c, ab.subList(middle + 1, ab.size()), bc, List.of(), out);
    } else if (!bc.isEmpty() || !ca.isEmpty()) {
      split(b, c, a, bc, ca, ab, out);
    } else if (!a.isWeldedTo(b) && !b.isWeldedTo(c) && !c.isWeldedTo(a)) {
      out.addAll(List.of(a, b, c));
    }
  }

  private Corner corner(PartTriangle triangle, Vertex vertex) {
    SeamPoints.Point root = vertex.point() == null ? null : vertex.point().root();
    int corner = vertex.corner();
    if (corner < 0) {
      return new Corner(vertex.weights(), geometry.toMesh(triangle.part, root.place));
    }
    // Under two transforms, a move within the rounding would bring the corners no closer.
    boolean stays = root == null || (!geometry.shareTransform(triangle.part, root.part)
        && root.place.distance(triangle.corner(corner)) <= tolerance(triangle, root));
    Vector3d position = geometry.toMesh(triangle.part, stays ? triangle.corner(corner) : root.place);
    Vector3d old = geometry.inMesh(triangle.part, triangle.index, corner);
    boolean moves = position.distance(old) > 0x1p-32 * old.length() + 0x1p-12 * triangle.tolerance;
    return new Corner(vertex.weights(), moves ? position : null);
  }

  private double tolerance(PartTriangle triangle, SeamPoints.Point point) {
    return Math.max(point.tolerance, triangle.tolerance + geometry.slack(triangle.part, point.part));
  }
}
