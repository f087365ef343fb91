package fathom.repair.cut;

import java.util.ArrayList;
import java.util.List;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.index.strtree.STRtree;

/**
 * Those of the triangles over a subject that hide a part of it which none above them does. Clipping convex pieces
 * finds them, and tells whether anything is left, far sooner than a polygon overlay would.
 */
final class Covers {
  /** With more pieces than this, clipping is no longer the sooner way, and every other cover is kept. */
  private static final int MAX_PIECES = 64;
  private static final int MAX_UNINDEXED = 16;

  final List<FlatTriangle> list = new ArrayList<>();
  /** For each in the list, about how much of the subject it hides. */
  final List<Double> areas = new ArrayList<>();

  private final double tolerance;
  private List<double[]> pieces;
  private STRtree index;

  Covers(FlatTriangle subject, List<PartTriangle> topFirst, double tolerance) {
    this.tolerance = tolerance;
    pieces = List.of(subject.xy);
    for (int i = 0; i < topFirst.size() && !pieces.isEmpty(); i++) {
      FlatTriangle cover = new FlatTriangle(topFirst.get(i), subject.source);
      double area = pieces.size() > MAX_PIECES ? area(subject.overlap(cover, tolerance)) : subtract(cover);
      if (area > 0) {
        list.add(cover);
        areas.add(area);
      }
    }
  }

  /** Whether the subject is known to be wholly hidden. */
  boolean hideAll() {
    return pieces.isEmpty();
  }

  /** The covers that may come within {@code reach} of a point. */
  @SuppressWarnings("unchecked") // JTS has no generics.
  List<FlatTriangle> near(double x, double y, double reach) {
    if (list.size() <= MAX_UNINDEXED) {
      return list;
    }
    if (index == null) {
      index = new STRtree();
      list.forEach(cover -> index.insert(cover.envelope(), cover));
    }
    return index.query(new Envelope(x - reach, x + reach, y - reach, y + reach));
  }

  private double subtract(FlatTriangle cover) {
    double area = 0;
    List<double[]> left = new ArrayList<>();
    for (double[] piece : pieces) {
      double[] hidden = cover.clip(piece);
      if (!FlatTriangle.isWider(hidden, tolerance)) {
        left.add(piece);
        continue;
      }
      area += area(hidden);
      double[] rest = piece;
      for (int corner = 0; corner < 3; corner++) {
        double[] outside = cover.clip(rest, corner, -1);
        if (FlatTriangle.isWider(outside, tolerance)) {
          left.add(outside);
        }
        rest = cover.clip(rest, corner, 1);
      }
    }
    pieces = left;
    return area;
  }

  private static double area(double[] polygon) {
    return polygon == null ? 0 : Math.abs(FlatTriangle.twiceArea(polygon)) / 2;
  }
}
