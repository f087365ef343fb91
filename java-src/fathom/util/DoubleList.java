package fathom.util;

import java.util.Arrays;

/** A list of doubles that asks a heap guard for room before it grows. */
public final class DoubleList {
  private final HeapGuard heap;
  private double[] values = new double[12];
  private int size;

  public DoubleList(HeapGuard heap) {
    this.heap = heap;
  }

  public void add(double value) {
    if (size == values.length) {
      values = Arrays.copyOf(values, heap.grownLength(size, Double.BYTES));
    }
    values[size++] = value;
  }

  public double get(int index) {
    return values[index];
  }

  public void clear() {
    size = 0;
  }

  public int size() {
    return size;
  }
}
