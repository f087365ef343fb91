package fathom.repair.obj;

import fathom.io.TextScanner;
import fathom.repair.edit.Corner;
import fathom.util.DoubleList;
import fathom.util.HeapGuard;
import fathom.util.IntList;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * The "v", "vt" or "vn" statements of a file, and new ones among them. A new one stands before the face that uses it,
 * since many readers cannot look ahead, and so it renumbers those that follow.
 */
final class VertexList {
  final String keyword;

  private final DoubleList values;
  private final IntList ends;
  /** New statements, by how many of the file's precede them. */
  private final TreeMap<Integer, Insertion> insertions = new TreeMap<>();

  /** A vertex: with a {@code place} of 0 the file's own with that {@code number}, otherwise one inserted after it. */
  record Reference(int number, int place) {}

  private static final class Insertion {
    final List<String> lines = new ArrayList<>();
    final Map<String, Integer> places = new HashMap<>();
    int earlier;
  }

  VertexList(String keyword, HeapGuard heap) {
    this.keyword = keyword;
    values = new DoubleList(heap);
    ends = new IntList(heap);
  }

  void read(TextScanner words) {
    while (words.hasWord()) {
      values.add(words.nextNumberOrNaN());
    }
    ends.add(values.size());
  }

  int count() {
    return ends.size();
  }

  /** The numbers of a corner among the three vertices with {@code numbers}, counted from 1. Null if one is missing. */
  double[] interpolate(int[] numbers, Corner corner) {
    int width = Integer.MAX_VALUE;
    int[] starts = new int[3];
    for (int k = 0; k < 3; k++) {
      if (numbers[k] < 1 || numbers[k] > count()) {
        return null;
      }
      starts[k] = numbers[k] == 1 ? 0 : ends.get(numbers[k] - 2);
      width = Math.min(width, ends.get(numbers[k] - 1) - starts[k]);
    }
    double[] mixed = new double[width];
    for (int i = 0; i < width; i++) {
      mixed[i] = corner.mix(values.get(starts[0] + i), values.get(starts[1] + i), values.get(starts[2] + i));
    }
    return mixed;
  }

  /** Inserts a vertex after the file's first {@code after}, unless the same one is already there. */
  Reference insert(int after, double[] vertex, double precision) {
    StringBuilder line = new StringBuilder(keyword);
    for (double value : vertex) {
      line.append(' ').append(spell(value, precision));
    }
    Insertion insertion = insertions.computeIfAbsent(after, key -> new Insertion());
    return new Reference(after, insertion.places.computeIfAbsent(line.toString(), key -> {
      insertion.lines.add(key);
      return insertion.lines.size();
    }));
  }

  /** Ends the insertions, so that they can be counted. */
  void renumber() {
    int earlier = 0;
    for (Insertion insertion : insertions.values()) {
      insertion.earlier = earlier;
      earlier += insertion.lines.size();
    }
  }

  /** The statements that follow the file's vertex with this number. */
  List<String> insertedAfter(int number) {
    Insertion insertion = insertions.get(number);
    return insertion == null ? List.of() : insertion.lines;
  }

  /** A vertex's number in the new file. */
  int newNumber(Reference vertex) {
    Map.Entry<Integer, Insertion> before = insertions.lowerEntry(vertex.number);
    int earlier = before == null ? 0 : before.getValue().earlier + before.getValue().lines.size();
    return vertex.number + earlier + vertex.place;
  }

  /** The shortest decimal within {@code precision} of a value. */
  private static String spell(double value, double precision) {
    if (!(Math.abs(value) > precision) || Double.isInfinite(value)) {
      return "0";
    }
    int digits = (int) Math.ceil(Math.log10(Math.abs(value) / precision)) + 1;
    return BigDecimal.valueOf(value).round(new MathContext(digits)).stripTrailingZeros().toPlainString();
  }
}
