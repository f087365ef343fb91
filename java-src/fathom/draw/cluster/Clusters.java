package fathom.draw.cluster;

import fathom.mesh.Mesh;
import java.util.Collections;
import java.util.Map;
import java.util.WeakHashMap;

/**
 * A mesh as the rasterizer reads it: triangles in small groups of neighbours, which are the leaves of a tree.
 *
 * <p>A shared vertex is stored, and so transformed, once for each triangle. That is more arithmetic than indices need
 * but no gathering, which is what makes whole vectors of triangles cheap.
 */
public final class Clusters {
  /** The most triangles in a cluster. */
  public static final int SIZE = 96;

  /** Room past the last triangle for the widest vector to read. */
  public static final int PADDING = 8;

  private static final Map<Mesh, Clusters[]> KEPT = Collections.synchronizedMap(new WeakHashMap<>());

  public final BoxTree triangles;
  public final BoxTree lines;

  /** Each cluster's corners as {@link #gather} lays them out, from 9 times its first place in the order. */
  public final float[] corners;

  private Clusters(Mesh mesh, Loop loop) {
    double[] positions = mesh.positions();
    int[] indices = mesh.triangles();
    int[] ends = mesh.lines();
    corners = new float[Math.addExact(Math.multiplyExact(3, indices.length), PADDING)];
    triangles = new BoxTree(mesh.triangleCount(),
        (item, box) -> boxOf(positions, indices[3 * item], indices[3 * item + 1], indices[3 * item + 2], box),
        mesh.bounds(), SIZE, loop);
    triangles.bound((leaf, box) -> {
      int from = triangles.from(leaf);
      int count = triangles.to(leaf) - from;
      gather(mesh, triangles.order, from, count, corners, 9 * from);
      measure(9 * from, 3 * count, box);
    }, loop);
    lines = BoxTree.of(mesh.lineCount(),
        (item, box) -> boxOf(positions, ends[2 * item], ends[2 * item + 1], ends[2 * item], box), SIZE);
  }

  /** A mesh's clusters, made once and kept for as long as the mesh lives. */
  public static Clusters of(Mesh mesh, Loop loop) {
    Clusters[] holder = KEPT.computeIfAbsent(mesh, key -> new Clusters[1]);
    synchronized (holder) {
      if (holder[0] == null) {
        holder[0] = new Clusters(mesh, loop);
      }
      return holder[0];
    }
  }

  /**
   * Writes the corners of some triangles as floats. Axis a of corner k of the i-th triangle goes to
   * {@code at + (3 * a + k) * count + i}.
   */
  public static void gather(Mesh mesh, int[] chosen, int from, int count, float[] target, int at) {
    double[] positions = mesh.positions();
    int[] indices = mesh.triangles();
    for (int corner = 0; corner < 3; corner++) {
      int to = at + corner * count;
      for (int i = 0; i < count; i++) {
        int vertex = 3 * indices[3 * chosen[from + i] + corner];
        target[to + i] = (float) positions[vertex];
        target[to + i + 3 * count] = (float) positions[vertex + 1];
        target[to + i + 6 * count] = (float) positions[vertex + 2];
      }
    }
  }

  private void measure(int at, int cornerCount, float[] box) {
    for (int axis = 0; axis < 3; axis++) {
      int least = Integer.MAX_VALUE;
      int greatest = Integer.MIN_VALUE;
      for (int i = at + axis * cornerCount, end = i + cornerCount; i < end; i++) {
        int key = ordered(corners[i]);
        least = Math.min(least, key);
        greatest = Math.max(greatest, key);
      }
      // NaN orders beyond infinity. Its triangle draws nothing, but the others must stay in the box.
      box[axis] = unordered(Math.max(least, ordered(Float.NEGATIVE_INFINITY)));
      box[axis + 3] = unordered(Math.min(greatest, ordered(Float.POSITIVE_INFINITY)));
    }
  }

  private static void boxOf(double[] positions, int a, int b, int c, float[] box) {
    for (int axis = 0; axis < 3; axis++) {
      int keyA = ordered((float) positions[3 * a + axis]);
      int keyB = ordered((float) positions[3 * b + axis]);
      int keyC = ordered((float) positions[3 * c + axis]);
      box[axis] = unordered(Math.min(keyA, Math.min(keyB, keyC)));
      box[axis + 3] = unordered(Math.max(keyA, Math.max(keyB, keyC)));
    }
  }

  /** An int that orders as the float does. The minimum of ints costs much less than that of floats. */
  private static int ordered(float value) {
    int bits = Float.floatToRawIntBits(value);
    return bits ^ (bits >> 31 >>> 1);
  }

  private static float unordered(int key) {
    return Float.intBitsToFloat(key ^ (key >> 31 >>> 1));
  }
}
