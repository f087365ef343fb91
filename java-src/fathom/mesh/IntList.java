package fathom.mesh;

import fathom.io.HeapGuard;
import java.util.Arrays;

/** A list of ints that asks a heap guard for room before it grows. */
final class IntList {
  private final HeapGuard heap;
  private int[] values = new int[12];
  private int size;

  IntList(HeapGuard heap) {
    this.heap = heap;
  }

  void add(int value) {
    if (size == values.length) {
      values = Arrays.copyOf(values, heap.grownLength(size, Integer.BYTES));
    }
    values[size++] = value;
  }

  void add(int a, int b, int c) {
    add(a);
    add(b);
    add(c);
  }

  int get(int index) {
    return values[index];
  }

  void set(int index, int value) {
    values[index] = value;
  }

  int size() {
    return size;
  }

  void clear() {
    size = 0;
  }

  /** The values, which leave the list so that a large mesh is not held twice. */
  int[] drain() {
    int[] all = Arrays.copyOf(values, heap.reserveArray(size, Integer.BYTES));
    values = new int[12];
    size = 0;
    return all;
  }
}
