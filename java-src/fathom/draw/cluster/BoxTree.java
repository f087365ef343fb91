package fathom.draw.cluster;

import fathom.util.Box;
import java.util.Arrays;

/**
 * A bounding volume hierarchy over numbered items. Node 0 is the root, a node's children are side by side, and the
 * items under a node are a range of {@link #order}.
 *
 * <p>Items are sorted by a Morton code of their centre and their size, and a range is split where its codes first
 * differ. With size as a fourth axis, an item parts from its small neighbours once the cells are about as large as it.
 */
public final class BoxTree {
  /** Writes an item's least x, y, z and then its greatest. It may be called from several threads. */
  public interface Items {
    void box(int item, float[] box);
  }

  private static final int MOST_CHILDREN = 6;

  /** The items, leaf by leaf. */
  public final int[] order;

  private final int leafSize;
  private final float[] boxes;

  /** For each node: its range of the order, and its range of children. */
  private int[] nodes = new int[4];

  private int nodeCount = 1;

  /** Groups the items, which lie within {@code bounds}. The owner then calls {@link #bound}. */
  BoxTree(int count, Items items, Box bounds, int leafSize, Loop loop) {
    this.leafSize = leafSize;
    order = new int[count];
    nodes[1] = count;
    if (count <= leafSize) {
      Arrays.setAll(order, item -> item);
    } else {
      MortonOrder sorted = new MortonOrder(count, items, bounds, loop);
      split(0, sorted);
      Arrays.setAll(order, sorted::item);
    }
    boxes = new float[6 * nodeCount];
  }

  /** A tree of the items with at most {@code leafSize} in a leaf. */
  public static BoxTree of(int count, Items items, int leafSize) {
    BoxTree tree = new BoxTree(count, items, null, leafSize, Loop.SERIAL);
    tree.bound((leaf, box) -> {
      float[] itemBox = new float[6];
      for (int i = tree.from(leaf); i < tree.to(leaf); i++) {
        items.box(tree.order[i], itemBox);
        include(box, 0, itemBox, 0);
      }
    }, Loop.SERIAL);
    return tree;
  }

  /** Six numbers for each node, as for an item. NaN is left out of them. */
  public float[] boxes() {
    return boxes;
  }

  public int from(int node) {
    return nodes[4 * node];
  }

  public int to(int node) {
    return nodes[4 * node + 1];
  }

  public int firstChild(int node) {
    return nodes[4 * node + 2];
  }

  public int endChild(int node) {
    return nodes[4 * node + 3];
  }

  public boolean isLeaf(int node) {
    return endChild(node) == 0;
  }

  /** Sets every box. {@code leaves} widens an empty box to hold a leaf. */
  void bound(Items leaves, Loop loop) {
    loop.run(nodeCount, 64, (from, to) -> {
      float[] box = new float[6];
      for (int node = from; node < to; node++) {
        Arrays.fill(box, 0, 3, Float.POSITIVE_INFINITY);
        Arrays.fill(box, 3, 6, Float.NEGATIVE_INFINITY);
        if (isLeaf(node)) {
          leaves.box(node, box);
        }
        System.arraycopy(box, 0, boxes, 6 * node, 6);
      }
    });
    for (int node = nodeCount - 1; node >= 0; node--) {
      for (int child = firstChild(node); child < endChild(node); child++) {
        include(boxes, 6 * node, boxes, 6 * child);
      }
    }
  }

  private static void include(float[] union, int to, float[] box, int from) {
    for (int axis = 0; axis < 3; axis++) {
      if (box[from + axis] < union[to + axis]) {
        union[to + axis] = box[from + axis];
      }
      if (box[from + axis + 3] > union[to + axis + 3]) {
        union[to + axis + 3] = box[from + axis + 3];
      }
    }
  }

  /** Halves the largest of a node's parts until it has enough of them, and then splits those. */
  private void split(int node, MortonOrder sorted) {
    int[] cuts = new int[MOST_CHILDREN + 1];
    cuts[0] = from(node);
    cuts[1] = to(node);
    int parts = 1;
    while (parts < MOST_CHILDREN) {
      int largest = 0;
      for (int part = 1; part < parts; part++) {
        largest = cuts[part + 1] - cuts[part] > cuts[largest + 1] - cuts[largest] ? part : largest;
      }
      if (cuts[largest + 1] - cuts[largest] <= leafSize) {
        break;
      }
      int cut = sorted.cut(cuts[largest], cuts[largest + 1]);
      System.arraycopy(cuts, largest + 1, cuts, largest + 2, parts++ - largest);
      cuts[largest + 1] = cut;
    }
    int first = nodeCount;
    nodeCount += parts;
    if (nodes.length < 4 * nodeCount) {
      nodes = Arrays.copyOf(nodes, 6 * nodeCount);
    }
    nodes[4 * node + 2] = first;
    nodes[4 * node + 3] = nodeCount;
    for (int part = 0; part < parts; part++) {
      nodes[4 * (first + part)] = cuts[part];
      nodes[4 * (first + part) + 1] = cuts[part + 1];
      if (cuts[part + 1] - cuts[part] > leafSize) {
        split(first + part, sorted);
      }
    }
  }
}
