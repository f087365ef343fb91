package fathom.util;

import java.util.Arrays;

/** A list of ints that asks a heap guard for room before it grows. */
public final class IntList {
  private final HeapGuard heap;
  private int[] values = new int[12];
  private int size;

  public IntList(HeapGuard heap) {
    this.heap = heap;
  }

  public void add(int value) {
    if (size == values.length) {
      values = Arrays.copyOf(values, heap.grownLength(size, Integer.BYTES));
    }
    values[size++] = value;
  }

  public void add(int a, int b, int c) {
    add(a);
    add(b);
    add(c);
  }

  public int get(int index) {
    return values[index];
  }

  public void set(int index, int value) {
    values[index] = value;
  }

  public int size() {
    return size;
  }

  public void clear() {
    size = 0;
  }

  /** The values, which leave the list so that a large mesh is not held twice. */
  public int[] drain() {
    int[] all = Arrays.copyOf(values, heap.reserveArray(size, Integer.BYTES));
    values = new int[12];
    size = 0;
    return all;
  }
}
