package fathom.io.model.stl;

import fathom.io.model.builder.ModelBuilder;
import fathom.io.model.builder.VertexPool;

/** Finds the corners of an STL file that are one vertex. A closed surface repeats each six times. */
final class Welder {
  private static final long GOLDEN_RATIO = 0x9E3779B97F4A7C15L;

  private final ModelBuilder model;
  private final VertexPool pool;
  /** A hash table, at most half full, of vertex indices plus 1. */
  private int[] slots = new int[1 << 10];

  Welder(ModelBuilder model, VertexPool pool) {
    this.model = model;
    this.pool = pool;
  }

  /** The index of the vertex at exactly this place, which is added to the pool if it is new. */
  int vertex(double x, double y, double z) {
    int slot = slotOf(x, y, z);
    if (slots[slot] != 0) {
      return slots[slot] - 1;
    }
    pool.addVertex(x, y, z);
    slots[slot] = pool.vertexCount();
    if (pool.vertexCount() > slots.length / 2) {
      slots = new int[model.heap().reserveArray(2L * slots.length, Integer.BYTES)];
      for (int i = 0; i < pool.vertexCount(); i++) {
        slots[slotOf(pool.coordinate(i, 0), pool.coordinate(i, 1), pool.coordinate(i, 2))] = i + 1;
      }
    }
    return pool.vertexCount() - 1;
  }

  private int slotOf(double x, double y, double z) {
    int mask = slots.length - 1;
    int slot = (int) (mix(mix(mix(0, x), y), z) >>> 32) & mask;
    while (slots[slot] != 0 && !isAt(slots[slot] - 1, x, y, z)) {
      slot = (slot + 1) & mask;
    }
    return slot;
  }

  private boolean isAt(int vertex, double x, double y, double z) {
    return bits(pool.coordinate(vertex, 0)) == bits(x)
        && bits(pool.coordinate(vertex, 1)) == bits(y)
        && bits(pool.coordinate(vertex, 2)) == bits(z);
  }

  /** Round numbers differ only in their high bits, so those are folded down before each product. */
  private static long mix(long hash, double coordinate) {
    long joined = hash ^ bits(coordinate);
    return (joined ^ (joined >>> 32)) * GOLDEN_RATIO;
  }

  /** Adding 0 makes -0 and 0 the same place. */
  private static long bits(double coordinate) {
    return Double.doubleToLongBits(coordinate + 0.0);
  }
}
