package fathom.repair.cut;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.joml.Vector3dc;

/**
 * The points where cut triangles meet their covers. A point of a cut is welded to the point of the cover over it, so
 * that both get one position and no slit is left, even where the two were a little apart.
 */
final class SeamPoints {
  final List<Point> list = new ArrayList<>();

  private final double cellSize;
  private final Map<Cell, List<Point>> cells = new HashMap<>();

  private record Cell(long x, long y, long z) {}

  /** A place on the geometry as it was before the cut. */
  static final class Point {
    final double tolerance;
    Vector3dc place;
    /** The part whose triangle gave the place. */
    int part;
    /** Whether a triangle that is kept has a corner here. It is kept on the root. */
    boolean used;

    private double priority = Double.NEGATIVE_INFINITY;
    private Point weldedTo;

    private Point(double tolerance) {
      this.tolerance = tolerance;
    }

    /** The point whose place all that are welded to this one take. */
    Point root() {
      Point root = this;
      while (root.weldedTo != null) {
        root = root.weldedTo;
      }
      return root;
    }

    void weld(Point other) {
      Point ours = root();
      Point theirs = other.root();
      if (ours.priority > theirs.priority) {
        theirs.weldedTo = ours;
      } else if (!ours.equals(theirs)) {
        ours.weldedTo = theirs;
      }
    }
  }

  SeamPoints(double greatestTolerance) {
    cellSize = 16 * greatestTolerance;
  }

  /** The point at {@code place}, which is new unless one is near enough. The highest priority gives it its place. */
  Point add(Vector3dc place, double tolerance, int part, double priority) {
    Point point = find(place, tolerance);
    if (point == null) {
      point = new Point(tolerance);
      list.add(point);
      Cell cell = new Cell(cell(place.x()), cell(place.y()), cell(place.z()));
      cells.computeIfAbsent(cell, key -> new ArrayList<>(1)).add(point);
    }
    if (point.place == null || priority > point.priority) {
      point.place = place;
      point.part = part;
      point.priority = priority;
    }
    return point;
  }

  /** The nearest point within {@code tolerance}, or null. */
  Point find(Vector3dc place, double tolerance) {
    Point nearest = null;
    double least = tolerance;
    // A point may have left its cell by its tolerance.
    double reach = 2 * tolerance;
    for (long x = cell(place.x() - reach); x <= cell(place.x() + reach); x++) {
      for (long y = cell(place.y() - reach); y <= cell(place.y() + reach); y++) {
        for (long z = cell(place.z() - reach); z <= cell(place.z() + reach); z++) {
          for (Point point : cells.getOrDefault(new Cell(x, y, z), List.of())) {
            if (point.place.distance(place) <= least) {
              least = point.place.distance(place);
              nearest = point;
            }
          }
        }
      }
    }
    return nearest;
  }

  /** Round numbers, which models are full of, lie in the middle of a cell. */
  private long cell(double coordinate) {
    return Math.min(Math.round(coordinate / cellSize), Long.MAX_VALUE - 1);
  }
}
