package fathom.repair.cut;

import java.util.Arrays;
import org.joml.Vector3d;
import org.joml.Vector3dc;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;

/** A triangle as it is seen in the plane of another. Polygons here are arrays of x and y, and convex. */
public final class FlatTriangle {
  public final PartTriangle source;
  /** The corners, in the source's order. */
  final double[] xy = new double[6];

  private final double twiceArea;
  /** Of the edge opposite each corner. */
  private final double[] lengths = new double[3];

  /** {@code source} in the plane of {@code base}, whose own corners run counter-clockwise there from the origin. */
  public FlatTriangle(PartTriangle source, PartTriangle base) {
    this.source = source;
    Vector3dc origin = base.corner(0);
    Vector3d across = base.corner(1).sub(origin, new Vector3d()).normalize();
    Vector3d up = across.cross(base.corner(2).sub(origin, new Vector3d()), new Vector3d()).cross(across).normalize();
    Vector3d offset = new Vector3d();
    for (int corner = 0; corner < 3; corner++) {
      source.corner(corner).sub(origin, offset);
      xy[2 * corner] = offset.dot(across);
      xy[2 * corner + 1] = offset.dot(up);
    }
    twiceArea = twiceArea(xy);
    for (int corner = 0; corner < 3; corner++) {
      int from = 2 * ((corner + 1) % 3);
      int to = 2 * ((corner + 2) % 3);
      lengths[corner] = length(xy[to] - xy[from], xy[to + 1] - xy[from + 1]);
    }
  }

  /** The barycentric weights of a point. */
  public Vector3d weights(double x, double y) {
    return new Vector3d(weight(0, x, y), weight(1, x, y), weight(2, x, y));
  }

  /** The part of this triangle that {@code other} covers, or null if that is no wider than {@code tolerance}. */
  public double[] overlap(FlatTriangle other, double tolerance) {
    double[] common = other.clip(xy);
    return isWider(common, tolerance) ? common : null;
  }

  /**
   * The weights of a point, put onto any edge or corner that is within {@code tolerance} of it. Null if it is farther
   * outside than that.
   */
  Vector3d snappedWeights(double x, double y, double tolerance) {
    for (int corner = 0; corner < 3; corner++) {
      if (length(x - xy[2 * corner], y - xy[2 * corner + 1]) <= tolerance) {
        return new Vector3d().setComponent(corner, 1);
      }
    }
    Vector3d nearest = null;
    double least = tolerance;
    for (int corner = 0; corner < 3; corner++) {
      int from = (corner + 1) % 3;
      int to = (corner + 2) % 3;
      double along = ((x - xy[2 * from]) * (xy[2 * to] - xy[2 * from])
          + (y - xy[2 * from + 1]) * (xy[2 * to + 1] - xy[2 * from + 1])) / (lengths[corner] * lengths[corner]);
      double distance = Math.abs(depth(corner, x, y));
      if (distance <= least && along > 0 && along < 1) {
        least = distance;
        nearest = new Vector3d().setComponent(from, 1 - along).setComponent(to, along);
      }
    }
    return nearest != null ? nearest : contains(x, y) ? weights(x, y) : null;
  }

  boolean contains(double x, double y) {
    return weight(0, x, y) >= 0 && weight(1, x, y) >= 0 && weight(2, x, y) >= 0;
  }

  double area() {
    return Math.abs(twiceArea) / 2;
  }

  /** A corner, counted counter-clockwise. */
  Coordinate coordinate(int turn) {
    int corner = (twiceArea > 0 ? turn : 3 - turn) % 3;
    return new Coordinate(xy[2 * corner], xy[2 * corner + 1]);
  }

  Envelope envelope() {
    Envelope envelope = new Envelope(xy[0], xy[2], xy[1], xy[3]);
    envelope.expandToInclude(xy[4], xy[5]);
    return envelope;
  }

  /** The part of a polygon that lies within this triangle, by Sutherland-Hodgman clipping. */
  double[] clip(double[] polygon) {
    return clip(clip(clip(polygon, 0, 1), 1, 1), 2, 1);
  }

  /** The part of a polygon on the inner side (1) or the outer side (-1) of the edge opposite a corner. */
  double[] clip(double[] polygon, int corner, int side) {
    double[] kept = new double[2 * polygon.length];
    int size = 0;
    for (int i = 0; i < polygon.length; i += 2) {
      int next = (i + 2) % polygon.length;
      double here = side * weight(corner, polygon[i], polygon[i + 1]);
      double there = side * weight(corner, polygon[next], polygon[next + 1]);
      if (here >= 0) {
        kept[size++] = polygon[i];
        kept[size++] = polygon[i + 1];
      }
      if (here * there < 0) {
        double share = here / (here - there);
        kept[size++] = polygon[i] + share * (polygon[next] - polygon[i]);
        kept[size++] = polygon[i + 1] + share * (polygon[next + 1] - polygon[i + 1]);
      }
    }
    return Arrays.copyOf(kept, size);
  }

  /** Whether a polygon is more than a sliver of that width. */
  static boolean isWider(double[] polygon, double width) {
    double perimeter = 0;
    for (int i = 0; i < polygon.length; i += 2) {
      int next = (i + 2) % polygon.length;
      perimeter += length(polygon[next] - polygon[i], polygon[next + 1] - polygon[i + 1]);
    }
    return Math.abs(twiceArea(polygon)) > width * perimeter / 2;
  }

  /** Positive if the polygon runs counter-clockwise. */
  public static double twiceArea(double[] polygon) {
    double sum = 0;
    for (int i = 4; i < polygon.length; i += 2) {
      sum += (polygon[i - 2] - polygon[0]) * (polygon[i + 1] - polygon[1])
          - (polygon[i] - polygon[0]) * (polygon[i - 1] - polygon[1]);
    }
    return sum;
  }

  private double weight(int corner, double x, double y) {
    int from = 2 * ((corner + 1) % 3);
    int to = 2 * ((corner + 2) % 3);
    return ((xy[to] - xy[from]) * (y - xy[from + 1]) - (xy[to + 1] - xy[from + 1]) * (x - xy[from])) / twiceArea;
  }

  /** How far a point is inside the edge opposite a corner. */
  private double depth(int corner, double x, double y) {
    return weight(corner, x, y) * Math.abs(twiceArea) / lengths[corner];
  }

  private static double length(double x, double y) {
    return Math.sqrt(x * x + y * y);
  }
}
