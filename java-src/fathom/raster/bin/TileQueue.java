package fathom.raster.bin;

import fathom.raster.kernel.Primitive;
import java.util.Arrays;

/** The primitives that may touch one tile, in draw order. */
public final class TileQueue {
  private Primitive[] primitives = new Primitive[64];
  private int size;
  private int position;

  /** The next primitive, or null after the last. */
  public Primitive next() {
    return position < size ? primitives[position++] : null;
  }

  public int size() {
    return size;
  }

  void add(Primitive p) {
    if (size == primitives.length) {
      primitives = Arrays.copyOf(primitives, 2 * size);
    }
    primitives[size++] = p;
  }

  void clear() {
    size = 0;
    position = 0;
  }
}
