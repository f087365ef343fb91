package fathom.repair.cut;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.LineSegment;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.geom.PrecisionModel;
import org.locationtech.jts.noding.NodedSegmentString;
import org.locationtech.jts.noding.Noder;
import org.locationtech.jts.noding.SegmentString;
import org.locationtech.jts.noding.snap.SnappingNoder;
import org.locationtech.jts.noding.snapround.SnapRoundingNoder;
import org.locationtech.jts.operation.polygonize.Polygonizer;
import org.locationtech.jts.triangulate.polygon.ConstrainedDelaunayTriangulator;
import org.locationtech.jts.triangulate.tri.Tri;

/**
 * What is left of a triangle under its covers. The outlines of all of them divide the plane into faces, and those
 * that are in the subject and in no cover are triangulated. That takes one noding, where a union of the covers would
 * take one for each.
 */
final class Difference {
  private static final GeometryFactory FACTORY = new GeometryFactory();

  private Difference() {}

  /** Counter-clockwise triangles, as x and y of each corner, or null if JTS finds none that add up. */
  static List<double[]> of(FlatTriangle subject, Covers covers, double tolerance) {
    // Snapping keeps the corners where they are. Rounding to a grid does not, but it always gives valid faces.
    for (Noder noder : List.of(new SnappingNoder(tolerance),
        new SnapRoundingNoder(new PrecisionModel(1 / tolerance)))) {
      try {
        List<double[]> left = uncovered(faces(outlines(subject, covers, tolerance), noder), subject, covers, tolerance);
        if (left != null) {
          return left;
        }
      } catch (RuntimeException e) {
        // JTS has no one exception for an outline that it cannot handle. The next noder may do better.
      }
    }
    return null;
  }

  /** The subject's edges, and those of the covers that are near it and are not between two of them. */
  private static List<SegmentString> outlines(FlatTriangle subject, Covers covers, double tolerance) {
    Set<LineSegment> edges = new LinkedHashSet<>();
    Set<LineSegment> twice = new LinkedHashSet<>();
    for (FlatTriangle cover : covers.list) {
      for (int turn = 0; turn < 3; turn++) {
        LineSegment edge = new LineSegment(cover.coordinate(turn), cover.coordinate(turn + 1));
        if (!edges.remove(new LineSegment(edge.p1, edge.p0)) && !edges.add(edge)) {
          twice.add(edge);
        }
      }
    }
    edges.addAll(twice);
    List<SegmentString> outlines = new ArrayList<>();
    outlines.add(line(subject.coordinate(0), subject.coordinate(1), subject.coordinate(2), subject.coordinate(0)));
    Envelope near = subject.envelope();
    near.expandBy(tolerance);
    for (LineSegment edge : edges) {
      if (near.intersects(edge.p0, edge.p1)) {
        outlines.add(line(edge.p0, edge.p1));
      }
    }
    return outlines;
  }

  private static SegmentString line(Coordinate... points) {
    return new NodedSegmentString(points, null);
  }

  private static Collection<?> faces(List<SegmentString> outlines, Noder noder) {
    noder.computeNodes(outlines);
    Set<LineSegment> segments = new LinkedHashSet<>();
    for (Object noded : noder.getNodedSubstrings()) {
      Coordinate[] points = ((SegmentString) noded).getCoordinates();
      for (int i = 1; i < points.length; i++) {
        LineSegment segment = new LineSegment(points[i - 1], points[i]);
        segment.normalize();
        segments.add(segment);
      }
    }
    Polygonizer polygonizer = new Polygonizer();
    segments.forEach(segment -> polygonizer.add(segment.toGeometry(FACTORY)));
    // JTS gives them in an order that differs from run to run.
    Collection<?> faces = polygonizer.getPolygons();
    return faces.stream().map(face -> ((Polygon) face).norm()).sorted().toList();
  }

  private static List<double[]> uncovered(Collection<?> faces, FlatTriangle subject, Covers covers, double tolerance) {
    List<double[]> left = new ArrayList<>();
    double area = 0;
    double perimeter = 0;
    for (Object each : faces) {
      Polygon face = (Polygon) each;
      Coordinate within = face.getInteriorPoint().getCoordinate();
      if (!subject.contains(within.x, within.y)) {
        continue;
      }
      perimeter += face.getLength();
      if (covers.near(within.x, within.y, 0).stream().anyMatch(cover -> cover.contains(within.x, within.y))) {
        area += face.getArea();
        continue;
      }
      for (Tri tri : new ConstrainedDelaunayTriangulator(face).getTriangles()) {
        double[] triangle = counterClockwise(tri);
        area += tri.getArea();
        if (FlatTriangle.isWider(triangle, tolerance / 2)) {
          left.add(triangle);
        }
      }
    }
    return Math.abs(area - subject.area()) <= tolerance * perimeter ? left : null;
  }

  private static double[] counterClockwise(Tri tri) {
    Coordinate a = tri.getCoordinate(0);
    Coordinate b = tri.getCoordinate(1);
    Coordinate c = tri.getCoordinate(2);
    double[] triangle = {a.x, a.y, b.x, b.y, c.x, c.y};
    return FlatTriangle.twiceArea(triangle) > 0 ? triangle : new double[] {a.x, a.y, c.x, c.y, b.x, b.y};
  }
}
