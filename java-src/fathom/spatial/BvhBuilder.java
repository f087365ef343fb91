package fathom.spatial;

import fathom.util.Box;
import fathom.util.HeapGuard;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;

/**
 * Builds a {@link Bvh} by halving each node where its items spread most: along x, y or z, or in size. Parting large
 * items from small ones keeps one floor from widening the boxes of all that stands on it.
 */
final class BvhBuilder {
  private static final int LEAF_SIZE = 4;
  private static final int SIZE_AXIS = 3;
  private static final int LEAST_SHARED = 1 << 15;
  private static final int BYTES_PER_ITEM = 120;

  /** Below this depth nodes are halved by count, which bounds the depth of every recursion. */
  private static final int DEEPEST = 60;

  private final double[] origin = new double[3];
  private final float[] boxes;
  private final int[] items;
  private final AtomicInteger nodeCount = new AtomicInteger(1);
  private int size;
  private float[] nodeBoxes;
  private int[] links;

  /** Makes room for {@code capacity} items within {@code bounds}. */
  BvhBuilder(int capacity, Box bounds) {
    HeapGuard.require("Scanning " + capacity + " triangles", (long) BYTES_PER_ITEM * capacity);
    boxes = new float[6 * capacity];
    items = new int[capacity];
    for (int axis = 0; axis < 3; axis++) {
      origin[axis] = bounds.min.get(axis) / 2 + bounds.max.get(axis) / 2;
    }
  }

  void add(int item, Box box) {
    for (int axis = 0; axis < 3; axis++) {
      boxes[6 * size + axis] = Math.nextDown((float) (box.min.get(axis) - origin[axis]));
      boxes[6 * size + axis + 3] = Math.nextUp((float) (box.max.get(axis) - origin[axis]));
    }
    items[size++] = item;
  }

  Bvh build() {
    nodeBoxes = new float[12 * size + 6];
    links = new int[4 * size + 2];
    split(0, 0, size, 0);
    return new Bvh(origin, boxes, Arrays.copyOf(items, size), Arrays.copyOf(nodeBoxes, 6 * nodeCount.get()),
        Arrays.copyOf(links, 2 * nodeCount.get()));
  }

  private void split(int node, int from, int to, int depth) {
    if (to - from <= LEAF_SIZE) {
      links[2 * node] = from;
      links[2 * node + 1] = to - from;
      enclose(node, boxes, from, to);
      return;
    }
    int parted = depth < DEEPEST ? partition(from, to) : from;
    int middle = parted == from || parted == to ? (from + to) >>> 1 : parted;
    int child = nodeCount.getAndAdd(2);
    links[2 * node] = child;
    if (to - from < LEAST_SHARED) {
      split(child, from, middle, depth + 1);
      split(child + 1, middle, to, depth + 1);
    } else {
      int[] ends = {from, middle, to};
      IntStream.range(0, 2).parallel().forEach(half -> split(child + half, ends[half], ends[half + 1], depth + 1));
    }
    enclose(node, nodeBoxes, child, child + 2);
  }

  private void enclose(int node, float[] source, int from, int to) {
    for (int axis = 0; axis < 3; axis++) {
      float least = Float.POSITIVE_INFINITY;
      float most = Float.NEGATIVE_INFINITY;
      for (int i = from; i < to; i++) {
        least = Math.min(least, source[6 * i + axis]);
        most = Math.max(most, source[6 * i + axis + 3]);
      }
      nodeBoxes[6 * node + axis] = least;
      nodeBoxes[6 * node + axis + 3] = most;
    }
  }

  private int partition(int from, int to) {
    int widest = 0;
    float spread = 0;
    float middle = 0;
    // A sample shows the spread of centres well enough, but one large item must not be missed.
    for (int axis = 0; axis <= SIZE_AXIS; axis++) {
      int stride = axis == SIZE_AXIS ? 1 : 1 + (to - from) / 61;
      float least = Float.POSITIVE_INFINITY;
      float most = Float.NEGATIVE_INFINITY;
      for (int i = from; i < to; i += stride) {
        float key = key(i, axis);
        least = key < least ? key : least;
        most = key > most ? key : most;
      }
      if (most - least > spread) {
        widest = axis;
        spread = most - least;
        middle = least / 2 + most / 2;
      }
    }
    int low = from;
    int high = to - 1;
    while (true) {
      while (low <= high && key(low, widest) < middle) {
        low++;
      }
      while (low <= high && !(key(high, widest) < middle)) {
        high--;
      }
      if (low >= high) {
        return low;
      }
      swap(low++, high--);
    }
  }

  /** Twice an item's centre along an axis, or the sum of its sides. */
  private float key(int item, int axis) {
    int at = 6 * item;
    return axis == SIZE_AXIS
        ? (boxes[at + 3] - boxes[at]) + (boxes[at + 4] - boxes[at + 1]) + (boxes[at + 5] - boxes[at + 2])
        : boxes[at + axis] + boxes[at + axis + 3];
  }

  private void swap(int a, int b) {
    for (int i = 0; i < 6; i++) {
      float kept = boxes[6 * a + i];
      boxes[6 * a + i] = boxes[6 * b + i];
      boxes[6 * b + i] = kept;
    }
    int kept = items[a];
    items[a] = items[b];
    items[b] = kept;
  }
}
