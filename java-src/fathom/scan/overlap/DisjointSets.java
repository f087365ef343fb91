package fathom.scan.overlap;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Union and find over the numbers below some count. The least number of a set stands for it. */
final class DisjointSets {
  private final int[] parents;

  DisjointSets(int count) {
    parents = IntStream.range(0, count).toArray();
  }

  int find(int number) {
    int at = number;
    while (parents[at] != at) {
      parents[at] = parents[parents[at]];
      at = parents[at];
    }
    return at;
  }

  void join(int a, int b) {
    int first = find(a);
    int second = find(b);
    parents[Math.max(first, second)] = Math.min(first, second);
  }

  /** The items that the numbers stand for, set by set. */
  <T> List<List<T>> partition(List<T> items) {
    List<List<T>> sets = new ArrayList<>();
    int[] places = new int[parents.length];
    for (int i = 0; i < parents.length; i++) {
      if (parents[i] == i) {
        places[i] = sets.size();
        sets.add(new ArrayList<>());
      }
      sets.get(places[find(i)]).add(items.get(i));
    }
    return sets;
  }
}
