package fathom.io;

import java.util.Arrays;

/** The canonical prefix code of a {@link Deflate} block, from how often each symbol comes in it. */
final class Huffman {
  private static final int LONGEST = 15;

  final int[] counts;
  final int[] lengths;

  /** With the first bit lowest, as they are written. */
  final int[] codes;

  Huffman(int symbols) {
    counts = new int[symbols];
    lengths = new int[symbols];
    codes = new int[symbols];
  }

  Huffman build() {
    // Not every reader takes a code of fewer than two symbols.
    counts[0]++;
    counts[1]++;
    int flattening = 0;
    while (measure(flattening) > LONGEST) {
      flattening++;
    }
    int[] next = new int[LONGEST + 2];
    for (int length : lengths) {
      next[length + 1] += length == 0 ? 0 : 1;
    }
    for (int length = 1; length <= LONGEST; length++) {
      next[length] = (next[length - 1] + next[length]) << 1;
    }
    for (int symbol = 0; symbol < codes.length; symbol++) {
      codes[symbol] = Integer.reverse(next[lengths[symbol]]++) >>> (Integer.SIZE - lengths[symbol]);
    }
    return this;
  }

  /** Sets the lengths for counts that have lost some low bits, and gives the greatest. */
  private int measure(int flattening) {
    int[] leaves = new int[counts.length];
    int used = 0;
    for (int symbol = 0; symbol < counts.length; symbol++) {
      if (counts[symbol] > 0) {
        leaves[used++] = (((counts[symbol] - 1) >> flattening) + 1) << 9 | symbol;
      }
    }
    Arrays.sort(leaves, 0, used);
    // Inner nodes are made in order of weight, so the lightest is always at the head of one of two queues.
    int[] weights = new int[2 * used - 1];
    int[] parents = new int[weights.length];
    for (int leaf = 0; leaf < used; leaf++) {
      weights[leaf] = leaves[leaf] >> 9;
    }
    for (int taken = 0, leaf = 0, inner = used; taken < weights.length - 1; taken++) {
      int node = used + taken / 2;
      int child = leaf < used && (inner == node || weights[leaf] <= weights[inner]) ? leaf++ : inner++;
      weights[node] += weights[child];
      parents[child] = node;
    }
    int[] depths = new int[weights.length];
    for (int node = weights.length - 2; node >= 0; node--) {
      depths[node] = depths[parents[node]] + 1;
      if (node < used) {
        lengths[leaves[node] & 511] = depths[node];
      }
    }
    return depths[0];
  }
}
