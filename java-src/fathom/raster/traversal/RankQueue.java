package fathom.raster.traversal;

import java.util.Arrays;

/** A binary heap of numbered things, which gives the one with the least rank first. */
final class RankQueue {
  /** A rank above a number, from place 1 on. The place after the last holds the greatest value. */
  private long[] heap = new long[256];

  private int size;

  boolean isEmpty() {
    return size == 0;
  }

  void add(int rank, int number) {
    if (size + 3 > heap.length) {
      heap = Arrays.copyOf(heap, 2 * heap.length);
    }
    heap[++size + 1] = Long.MAX_VALUE;
    siftUp(size, (long) rank << Integer.SIZE | number);
  }

  int firstRank() {
    return (int) (heap[1] >> Integer.SIZE);
  }

  /** Removes the first and gives its number. The hole sinks to the bottom, which takes no branch that could miss. */
  int remove() {
    long[] entries = heap;
    int number = (int) entries[1];
    long last = entries[size];
    entries[size--] = Long.MAX_VALUE;
    int hole = 1;
    for (int child = 2; child <= size; child = 2 * hole) {
      child += (int) (((entries[child + 1] >> 1) - (entries[child] >> 1)) >>> 63);
      entries[hole] = entries[child];
      hole = child;
    }
    if (size > 0) {
      siftUp(hole, last);
    }
    return number;
  }

  private void siftUp(int from, long entry) {
    int hole = from;
    for (; hole > 1 && heap[hole >> 1] > entry; hole >>= 1) {
      heap[hole] = heap[hole >> 1];
    }
    heap[hole] = entry;
  }
}
