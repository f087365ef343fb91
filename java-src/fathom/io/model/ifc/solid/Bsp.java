package fathom.io.model.ifc.solid;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.LongConsumer;
import org.joml.Vector3d;

/**
 * A solid as a binary space partition by the planes of its faces (Thibault and Naylor, 1987). What falls behind a
 * leaf is inside. Nothing recurses, since the tree of a convex solid is as deep as the solid has faces.
 */
final class Bsp {
  final List<Face> faces;
  private final double tolerance;
  private final LongConsumer work;
  final Vector3d low = new Vector3d(Double.POSITIVE_INFINITY);
  final Vector3d high = new Vector3d(Double.NEGATIVE_INFINITY);
  private final Node root;

  /** Its children are made when a face first reaches it, so that only the parts near a cut are ever built. */
  private static final class Node {
    List<Face> unsorted;
    Face plane;
    Node ahead;
    Node behind;

    static Node of(List<Face> faces) {
      Node node = new Node();
      node.unsorted = faces;
      return faces.isEmpty() ? null : node;
    }
  }

  private record Descent(Face face, Node node, boolean inside) {}

  /** The pieces of a face on the two sides of a plane. Both are null if it lies in the plane. */
  record Halves(Face ahead, Face behind) {}

  Bsp(List<Face> faces, double tolerance, LongConsumer work) {
    this.faces = faces;
    this.tolerance = tolerance;
    this.work = work;
    work.accept(faces.size());
    faces.forEach(face -> face.points().forEach(point -> {
      low.min(point);
      high.max(point);
    }));
    root = Node.of(faces);
  }

  boolean isNear(Bsp other) {
    work.accept(1);
    return overlaps(List.of(other.low, other.high));
  }

  /**
   * The pieces of {@code others} that are inside this solid, or outside it. Where one lies in this solid's surface,
   * the space on its {@code side} decides: 1 is ahead of it, and -1 behind. A face that loses nothing stays whole.
   */
  List<Face> select(List<Face> others, int side, boolean inside) {
    List<Face> selected = new ArrayList<>();
    Deque<Descent> pending = new ArrayDeque<>();
    for (Face face : others) {
      work.accept(1);
      List<Face> pieces = new ArrayList<>();
      boolean whole = true;
      pending.push(new Descent(face, overlaps(face.points()) ? root : null, false));
      while (!pending.isEmpty()) {
        Descent next = pending.pop();
        if (next.node() != null) {
          descend(next.face(), sorted(next.node()), side, pending);
        } else if (next.inside() == inside) {
          pieces.add(next.face());
        } else {
          whole = false;
        }
      }
      selected.addAll(whole ? List.of(face) : pieces);
    }
    return selected;
  }

  private void descend(Face face, Node node, int side, Deque<Descent> pending) {
    Halves halves = split(face, node.plane);
    if (halves.ahead() == null && halves.behind() == null) {
      halves = side * face.normal().dot(node.plane.normal()) > 0 ? new Halves(face, null) : new Halves(null, face);
    }
    if (halves.ahead() != null) {
      pending.push(new Descent(halves.ahead(), node.ahead, false));
    }
    if (halves.behind() != null) {
      pending.push(new Descent(halves.behind(), node.behind, true));
    }
  }

  /** Splits a node by its largest face, whose plane is the best known. */
  private Node sorted(Node node) {
    if (node.unsorted != null) {
      int chosen = 0;
      double largest = 0;
      for (int i = 0; i < node.unsorted.size(); i++) {
        double size = Face.area(node.unsorted.get(i).points()).lengthSquared();
        chosen = size > largest ? i : chosen;
        largest = Math.max(largest, size);
      }
      node.plane = node.unsorted.get(chosen);
      List<Face> ahead = new ArrayList<>();
      List<Face> behind = new ArrayList<>();
      for (int i = 0; i < node.unsorted.size(); i++) {
        Halves halves = i == chosen ? new Halves(null, null) : split(node.unsorted.get(i), node.plane);
        addIfAny(halves.ahead(), ahead);
        addIfAny(halves.behind(), behind);
      }
      node.ahead = Node.of(ahead);
      node.behind = Node.of(behind);
      node.unsorted = null;
    }
    return node;
  }

  Halves split(Face face, Face plane) {
    work.accept(1);
    List<Vector3d> points = face.points();
    double[] heights = new double[points.size()];
    boolean anyAhead = false;
    boolean anyBehind = false;
    for (int i = 0; i < heights.length; i++) {
      double height = plane.height(points.get(i));
      heights[i] = Math.abs(height) > tolerance ? height : 0;
      anyAhead |= heights[i] > 0;
      anyBehind |= heights[i] < 0;
    }
    return anyAhead && anyBehind
        ? new Halves(half(face, heights, 1), half(face, heights, -1))
        : new Halves(anyAhead ? face : null, anyBehind ? face : null);
  }

  /** A crossing is measured from the end that is ahead, so that both faces along an edge get the same point. */
  private static Face half(Face face, double[] heights, int side) {
    List<Vector3d> points = new ArrayList<>();
    for (int i = 0; i < heights.length; i++) {
      int next = (i + 1) % heights.length;
      if (side * heights[i] >= 0) {
        points.add(face.points().get(i));
      }
      if (heights[i] * heights[next] < 0) {
        int from = heights[i] > 0 ? i : next;
        int to = i + next - from;
        points.add(face.points().get(from)
            .lerp(face.points().get(to), heights[from] / (heights[from] - heights[to]), new Vector3d()));
      }
    }
    return new Face(points, face.normal());
  }

  private boolean overlaps(List<Vector3d> points) {
    for (int axis = 0; axis < 3; axis++) {
      boolean reachesUp = false;
      boolean reachesDown = false;
      for (Vector3d point : points) {
        reachesUp |= point.get(axis) >= low.get(axis) - tolerance;
        reachesDown |= point.get(axis) <= high.get(axis) + tolerance;
      }
      if (!reachesUp || !reachesDown) {
        return false;
      }
    }
    return true;
  }

  static void addIfAny(Face face, List<Face> faces) {
    if (face != null) {
      faces.add(face);
    }
  }
}
