package fathom.spatial;

import fathom.util.Box;
import java.util.Arrays;
import java.util.function.IntConsumer;
import java.util.function.IntPredicate;
import java.util.function.Predicate;

/**
 * A bounding volume hierarchy over numbered boxes. It is immutable.
 *
 * <p>A box is six floats, least corner first, measured from the tree's {@link #origin} so that a model at a survey
 * coordinate keeps its detail.
 */
public final class Bvh {
  final double[] origin;
  private final float[] itemBoxes;
  private final int[] items;
  private final float[] nodeBoxes;

  /** For each node: a leaf's first item and its count, or the first of two children and 0. */
  private final int[] links;

  Bvh(double[] origin, float[] itemBoxes, int[] items, float[] nodeBoxes, int[] links) {
    this.origin = origin;
    this.itemBoxes = itemBoxes;
    this.items = items;
    this.nodeBoxes = nodeBoxes;
    this.links = links;
  }

  public int size() {
    return items.length;
  }

  /** The items are in an order that keeps neighbours together. */
  public int item(int index) {
    return items[index];
  }

  /**
   * Gives {@code visitor} each item whose box meets a query, until it returns false. Returns false if it did.
   *
   * <p>The walk dives to a random leaf and then takes up the oldest branch that it passed by, so the first few items
   * are a fair sample of all. That lets a search stop early in a pile, however the pile is sorted.
   */
  public boolean visit(Query query, IntPredicate visitor) {
    query.start(origin);
    if (items.length == 0 || !query.meets(nodeBoxes, 0)) {
      return true;
    }
    query.pending[0] = 0;
    for (int head = 0, tail = 1; head < tail; head++) {
      int node = query.pending[head];
      while (node >= 0 && links[2 * node + 1] == 0) {
        int child = links[2 * node];
        boolean left = query.meets(nodeBoxes, 6 * child);
        boolean right = query.meets(nodeBoxes, 6 * child + 6);
        if (left && right) {
          int turn = query.nextBit();
          if (tail == query.pending.length) {
            query.pending = Arrays.copyOf(query.pending, 2 * tail);
          }
          query.pending[tail++] = child + 1 - turn;
          node = child + turn;
        } else {
          node = left ? child : right ? child + 1 : -1;
        }
      }
      if (node >= 0 && !visitLeaf(node, query, visitor)) {
        return false;
      }
    }
    return true;
  }

  private boolean visitLeaf(int node, Query query, IntPredicate visitor) {
    for (int i = links[2 * node], end = i + links[2 * node + 1]; i < end; i++) {
      if (query.meets(itemBoxes, 6 * i) && !visitor.test(items[i])) {
        return false;
      }
    }
    return true;
  }

  /** Gives {@code action} the items of each leaf whose box, and every box around it, passes a test. */
  void forEach(Predicate<Box> test, IntConsumer action) {
    if (items.length > 0) {
      forEach(0, Box.empty(), test, action);
    }
  }

  private void forEach(int node, Box box, Predicate<Box> test, IntConsumer action) {
    box.min.set(nodeBoxes[6 * node], nodeBoxes[6 * node + 1], nodeBoxes[6 * node + 2]);
    box.max.set(nodeBoxes[6 * node + 3], nodeBoxes[6 * node + 4], nodeBoxes[6 * node + 5]);
    box.min.add(origin[0], origin[1], origin[2]);
    box.max.add(origin[0], origin[1], origin[2]);
    if (!test.test(box)) {
      return;
    }
    int first = links[2 * node];
    if (links[2 * node + 1] == 0) {
      forEach(first, box, test, action);
      forEach(first + 1, box, test, action);
    }
    for (int i = 0; i < links[2 * node + 1]; i++) {
      action.accept(items[first + i]);
    }
  }

  /** Gives {@code action} each item whose box a ray meets, roughly nearest first. It may shorten the ray. */
  void cast(Ray ray, IntConsumer action) {
    ray.start(origin);
    if (items.length > 0 && ray.entry(nodeBoxes, 0) < ray.length) {
      cast(0, ray, action);
    }
  }

  private void cast(int node, Ray ray, IntConsumer action) {
    int first = links[2 * node];
    int count = links[2 * node + 1];
    if (count == 0) {
      double left = ray.entry(nodeBoxes, 6 * first);
      double right = ray.entry(nodeBoxes, 6 * first + 6);
      int nearer = right < left ? 1 : 0;
      if ((nearer == 0 ? left : right) < ray.length) {
        cast(first + nearer, ray, action);
      }
      if ((nearer == 0 ? right : left) < ray.length) {
        cast(first + 1 - nearer, ray, action);
      }
    }
    for (int i = first; i < first + count; i++) {
      if (ray.entry(itemBoxes, 6 * i) < ray.length) {
        action.accept(items[i]);
      }
    }
  }
}
