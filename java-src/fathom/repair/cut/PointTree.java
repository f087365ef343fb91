package fathom.repair.cut;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntPredicate;
import org.joml.Vector3d;
import org.joml.Vector3dc;

/** A k-d tree over points, which it knows by their places in a list. */
public final class PointTree {
  private static final int LEAF = 8;

  private final List<? extends Vector3dc> points;
  private final Integer[] order;
  private final Node root;

  private record Node(Vector3dc least, Vector3dc most, int from, int to, Node left, Node right) {}

  public PointTree(List<? extends Vector3dc> points) {
    this.points = points;
    order = new Integer[points.size()];
    Arrays.setAll(order, i -> i);
    root = build(0, order.length);
  }

  boolean isAnyIn(Vector3dc least, Vector3dc most, double margin) {
    return search(root, least, most, margin, point -> true);
  }

  /** Offers each point within {@code margin} of a box to {@code ends}, until it returns true. */
  public boolean search(Vector3dc least, Vector3dc most, double margin, IntPredicate ends) {
    return search(root, least, most, margin, ends);
  }

  private boolean search(Node node, Vector3dc least, Vector3dc most, double margin, IntPredicate ends) {
    if (!meet(node.least, node.most, least, most, margin)) {
      return false;
    }
    if (node.left != null) {
      return search(node.left, least, most, margin, ends) || search(node.right, least, most, margin, ends);
    }
    for (int i = node.from; i < node.to; i++) {
      Vector3dc point = points.get(order[i]);
      if (meet(point, point, least, most, margin) && ends.test(order[i])) {
        return true;
      }
    }
    return false;
  }

  private Node build(int from, int to) {
    Vector3d least = new Vector3d(Double.POSITIVE_INFINITY);
    Vector3d most = new Vector3d(Double.NEGATIVE_INFINITY);
    for (int i = from; i < to; i++) {
      least.min(points.get(order[i]));
      most.max(points.get(order[i]));
    }
    if (to - from <= LEAF) {
      return new Node(least, most, from, to, null, null);
    }
    int axis = most.sub(least, new Vector3d()).maxComponent();
    Arrays.sort(order, from, to, Comparator.comparingDouble(point -> points.get(point).get(axis)));
    int middle = (from + to) >>> 1;
    return new Node(least, most, from, to, build(from, middle), build(middle, to));
  }

  private static boolean meet(Vector3dc leastA, Vector3dc mostA, Vector3dc leastB, Vector3dc mostB, double margin) {
    return leastA.x() <= mostB.x() + margin && leastB.x() <= mostA.x() + margin
        && leastA.y() <= mostB.y() + margin && leastB.y() <= mostA.y() + margin
        && leastA.z() <= mostB.z() + margin && leastB.z() <= mostA.z() + margin;
  }
}
