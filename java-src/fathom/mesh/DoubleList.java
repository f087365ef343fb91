package fathom.mesh;

import fathom.io.HeapGuard;
import java.util.Arrays;

/** A list of doubles that asks a heap guard for room before it grows. */
final class DoubleList {
  private final HeapGuard heap;
  private double[] values = new double[12];
  private int size;

  DoubleList(HeapGuard heap) {
    this.heap = heap;
  }

  void add(double value) {
    if (size == values.length) {
      values = Arrays.copyOf(values, heap.grownLength(size, Double.BYTES));
    }
    values[size++] = value;
  }

  double get(int index) {
    return values[index];
  }

  void clear() {
    size = 0;
  }

  int size() {
    return size;
  }
}
