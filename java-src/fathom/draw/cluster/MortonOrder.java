package fathom.draw.cluster;

import fathom.util.Box;
import java.util.Arrays;
import org.joml.Vector3d;

/** Items sorted along a Morton curve through x, y, z and size, with 8 bits for each. */
final class MortonOrder {
  private static final int CELLS = 256;
  private static final int DIGIT_BITS = 11;
  private static final int DIGITS = 1 << DIGIT_BITS;
  private static final int LEAST_FOR_RADIX_SORT = 400;

  /** Each byte with three zeros between its bits. */
  private static final int[] SPREAD = new int[CELLS];

  static {
    for (int i = 1; i < CELLS; i++) {
      SPREAD[i] = SPREAD[i >> 1] << 4 | (i & 1);
    }
  }

  private final BoxTree.Items items;

  /** A code above an item's number. */
  private final long[] entries;

  /** {@code bounds} may be null, and is then measured. */
  MortonOrder(int count, BoxTree.Items items, Box bounds, Loop loop) {
    this.items = items;
    entries = new long[count];
    Arrays.setAll(entries, item -> item);
    sort(0, count, bounds == null ? boundsOfCentres(0, count) : bounds, loop);
  }

  int item(int place) {
    return (int) entries[place];
  }

  /** Where to split a range in two. One that lies in a single cell is first sorted again, on a grid of its own. */
  int cut(int from, int to) {
    if (code(from) == code(to - 1)) {
      sort(from, to, boundsOfCentres(from, to), Loop.SERIAL);
    }
    int bit = Integer.highestOneBit(code(from) ^ code(to - 1));
    if (bit == 0) {
      return (from + to) >>> 1;
    }
    long firstAbove = (long) (code(to - 1) & -bit) << Integer.SIZE;
    int found = Arrays.binarySearch(entries, from, to, firstAbove);
    return found < 0 ? ~found : found;
  }

  private int code(int place) {
    return (int) (entries[place] >> Integer.SIZE);
  }

  private void sort(int from, int to, Box bounds, Loop loop) {
    Vector3d sides = bounds.size();
    double side = sides.get(sides.maxComponent());
    float scale = (float) (CELLS / side);
    float leastX = (float) bounds.min.x;
    float leastY = (float) bounds.min.y;
    float leastZ = (float) bounds.min.z;
    loop.run(to - from, 4096, (first, end) -> {
      float[] box = new float[6];
      for (int place = from + first; place < from + end; place++) {
        int item = item(place);
        items.box(item, box);
        float size = box[3] - box[0] + box[4] - box[1] + box[5] - box[2];
        // Size has one bit fewer, which keeps the code from being negative.
        int code = SPREAD[cell(size * scale, CELLS / 2)] << 3
            | SPREAD[cell(((box[0] + box[3]) / 2 - leastX) * scale, CELLS)] << 2
            | SPREAD[cell(((box[2] + box[5]) / 2 - leastZ) * scale, CELLS)] << 1
            | SPREAD[cell(((box[1] + box[4]) / 2 - leastY) * scale, CELLS)];
        entries[place] = (long) code << Integer.SIZE | item;
      }
    });
    if (to - from < LEAST_FOR_RADIX_SORT) {
      Arrays.sort(entries, from, to);
    } else {
      long[] spare = new long[to - from];
      sortByDigit(entries, from, spare, 0, to - from, 0);
      sortByDigit(spare, 0, entries, from, to - from, 1);
      sortByDigit(entries, from, spare, 0, to - from, 2);
      System.arraycopy(spare, 0, entries, from, to - from);
    }
  }

  private static int cell(float coordinate, int cells) {
    return Math.max(0, Math.min(cells - 1, (int) coordinate));
  }

  private static void sortByDigit(long[] source, int from, long[] target, int to, int count, int digit) {
    int shift = Integer.SIZE + digit * DIGIT_BITS;
    int[] starts = new int[DIGITS];
    for (int i = from; i < from + count; i++) {
      starts[(int) (source[i] >> shift) & (DIGITS - 1)]++;
    }
    for (int value = 0, total = to; value < DIGITS; value++) {
      total += starts[value];
      starts[value] = total - starts[value];
    }
    for (int i = from; i < from + count; i++) {
      target[starts[(int) (source[i] >> shift) & (DIGITS - 1)]++] = source[i];
    }
  }

  private Box boundsOfCentres(int from, int to) {
    Box bounds = Box.empty();
    float[] box = new float[6];
    for (int place = from; place < to; place++) {
      items.box(item(place), box);
      bounds.include((box[0] + box[3]) / 2, (box[1] + box[4]) / 2, (box[2] + box[5]) / 2);
    }
    return bounds;
  }
}
