package fathom.raster.kernel.simd;

import static fathom.raster.kernel.Region.STRIDE;
import static fathom.raster.kernel.simd.Lanes.INTS;

import fathom.buffer.Quantizer;
import fathom.buffer.Tiling;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;

/** Clearing, shading and storing whole tiles, a pixel to a lane. */
final class TileLanes {
  private TileLanes() {}

  static void clearTile(int[] pixels, int start, int value) {
    for (int at = start, end = start + Tiling.SIDE * STRIDE; at - end < 0; at += STRIDE) {
      for (int x = 0; x < Tiling.SIDE; x += Lanes.COUNT) {
        IntVector.broadcast(INTS, value).intoArray(pixels, at + x);
      }
    }
  }

  static void copyTile(int[] pixels, int at, int[] target, int start) {
    for (int x = 0; x < Tiling.SIDE; x += Lanes.COUNT) {
      int to = start + Tiling.offset(x, 0);
      for (int y = 0; y < Tiling.SIDE; y++) {
        IntVector.fromArray(INTS, pixels, at + x + y * STRIDE).intoArray(target, to + y * Tiling.STRIP);
      }
    }
  }

  static void quantizeTile(int[] depths, int at, int[] target, int start, Quantizer quantizer) {
    float scale = quantizer.scale();
    float rounder = quantizer.rounder();
    int carry = quantizer.carry();
    int base = quantizer.base();
    for (int x = 0; x < Tiling.SIDE; x += Lanes.COUNT) {
      int to = start + Tiling.offset(x, 0);
      for (int y = 0; y < Tiling.SIDE; y++) {
        FloatVector scaled = IntVector.fromArray(INTS, depths, at + x + y * STRIDE).reinterpretAsFloats().mul(scale);
        scaled.add(rounder).reinterpretAsInts().max(scaled.reinterpretAsInts().add(carry)).sub(base)
            .intoArray(target, to + y * Tiling.STRIP);
      }
    }
  }

  /** Takes a whole vector where it has one id, and otherwise its pixels one by one. */
  static int shadeFlat(int[] ids, int[] colors, int from, int to, int[] cache) {
    int slots = cache.length - 2;
    int at = from;
    while (at - to < 0) {
      int id = ids[at];
      int end = Math.min(to, at + Lanes.COUNT);
      if (cache[2 * id & slots] == id && end - at == Lanes.COUNT
          && IntVector.fromArray(INTS, ids, at).eq(id).allTrue()) {
        IntVector.broadcast(INTS, cache[(2 * id & slots) + 1]).intoArray(colors, at);
        at = end;
      }
      for (; at - end < 0; at++) {
        int slot = 2 * ids[at] & slots;
        if (cache[slot] != ids[at]) {
          return at;
        }
        colors[at] = cache[slot + 1];
      }
    }
    return to;
  }
}
