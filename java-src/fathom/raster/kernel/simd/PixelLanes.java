package fathom.raster.kernel.simd;

import static fathom.raster.kernel.Batch.ANCHOR_X;
import static fathom.raster.kernel.Batch.ANCHOR_Y;
import static fathom.raster.kernel.Batch.ANCHOR_Z;
import static fathom.raster.kernel.Batch.AXIS;
import static fathom.raster.kernel.Batch.EDGE;
import static fathom.raster.kernel.Batch.FIRST;
import static fathom.raster.kernel.Batch.GREATEST;
import static fathom.raster.kernel.Batch.LEAST;
import static fathom.raster.kernel.Batch.NEXT;
import static fathom.raster.kernel.Batch.PER_X;
import static fathom.raster.kernel.Batch.PER_Y;
import static fathom.raster.kernel.Batch.SLOPE_X;
import static fathom.raster.kernel.Batch.SLOPE_Y;
import static fathom.raster.kernel.Batch.SPAN;
import static fathom.raster.kernel.Region.STRIDE;
import static fathom.raster.kernel.simd.Lanes.FLOATS;
import static fathom.raster.kernel.simd.Lanes.INTS;
import static jdk.incubator.vector.VectorOperators.ASHR;
import static jdk.incubator.vector.VectorOperators.GE;
import static jdk.incubator.vector.VectorOperators.XOR;

import fathom.buffer.Tiling;
import fathom.raster.kernel.Batch;
import fathom.raster.kernel.DepthTest;
import java.util.stream.IntStream;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorMask;

/**
 * Coverage and the depth test, a pixel to a lane, in a vector that climbs a column. No loop here is within another,
 * for JDK 17 may then box a vector that is carried from turn to turn. A masked store would allocate too.
 */
final class PixelLanes {
  private static final int[] LANES = IntStream.range(0, Lanes.COUNT).toArray();
  private static final float[] CENTRES = {0.5f, 1.5f, 2.5f, 3.5f, 4.5f, 5.5f, 6.5f, 7.5f};

  /** The vector that ends {@code width} lanes past the middle is negative in the lanes that are past that width. */
  private static final int[] BEYOND = IntStream.range(0, 16).map(i -> i < 8 ? 0 : -1).toArray();

  private PixelLanes() {}

  /** For a test that only keeps the least code, or the greatest. */
  static void fillDepth(Batch batch, int lane, int across, int width, int start, DepthTest test) {
    int[] ints = batch.ints;
    float[] planes = batch.planes;
    IntVector steps = IntVector.fromArray(INTS, LANES, 0).add(across);
    IntVector edge2 = steps.mul(ints[PER_X + 2 * NEXT + lane]).add(ints[EDGE + 2 * NEXT + lane]);
    IntVector edge1 = steps.mul(ints[PER_X + NEXT + lane]).add(ints[EDGE + NEXT + lane]);
    IntVector edge0 = steps.mul(ints[PER_X + lane]).add(ints[EDGE + lane]);
    IntVector beyond = IntVector.fromArray(INTS, BEYOND, 8 - width);
    FloatVector alongX = FloatVector.fromArray(FLOATS, CENTRES, 0).add((float) (ints[FIRST + lane] + across))
        .sub(planes[ANCHOR_X + lane]).mul(planes[SLOPE_X + lane]).add(planes[ANCHOR_Z + lane]);
    FloatVector y = FloatVector.broadcast(FLOATS, ints[AXIS + FIRST + lane] + 0.5f);
    float anchorY = planes[ANCHOR_Y + lane];
    float slopeY = planes[SLOPE_Y + lane];
    int perY0 = ints[PER_Y + lane];
    int perY1 = ints[PER_Y + NEXT + lane];
    int perY2 = ints[PER_Y + 2 * NEXT + lane];
    int least = ints[LEAST + lane];
    int greatest = ints[GREATEST + lane];
    int[] codes = test.codes;
    boolean keepsLeast = test.keeps > 0;
    int end = start + ints[AXIS + SPAN + lane] * STRIDE;
    int at = start;
    do {
      FloatVector scaled = alongX.add(y.sub(anchorY).mul(slopeY))
          .reinterpretAsInts().max(least).min(greatest).reinterpretAsFloats().mul(test.scale);
      IntVector code =
          scaled.add(test.rounder).reinterpretAsInts().max(scaled.reinterpretAsInts().add(test.carry)).sub(test.base);
      IntVector outside = edge0.or(edge1).or(edge2).or(beyond).lanewise(ASHR, 31);
      IntVector stored = IntVector.fromArray(INTS, codes, at);
      if (keepsLeast) {
        stored.min(code.or(outside).and(Integer.MAX_VALUE)).intoArray(codes, at);
      } else {
        stored.max(code.or(outside)).intoArray(codes, at);
      }
      edge0 = edge0.add(perY0);
      edge1 = edge1.add(perY1);
      edge2 = edge2.add(perY2);
      y = y.add(1f);
      at += STRIDE;
    } while (at - end <= 0);
  }

  /** For any test. It is spelt out again because a vector cannot be passed to a helper. */
  static void fill(Batch batch, int lane, int across, int width, int start, int id, DepthTest test) {
    int[] ints = batch.ints;
    float[] planes = batch.planes;
    IntVector steps = IntVector.fromArray(INTS, LANES, 0).add(across);
    IntVector edge2 = steps.mul(ints[PER_X + 2 * NEXT + lane]).add(ints[EDGE + 2 * NEXT + lane]);
    IntVector edge1 = steps.mul(ints[PER_X + NEXT + lane]).add(ints[EDGE + NEXT + lane]);
    IntVector edge0 = steps.mul(ints[PER_X + lane]).add(ints[EDGE + lane]);
    IntVector beyond = IntVector.fromArray(INTS, BEYOND, 8 - width);
    FloatVector alongX = FloatVector.fromArray(FLOATS, CENTRES, 0).add((float) (ints[FIRST + lane] + across))
        .sub(planes[ANCHOR_X + lane]).mul(planes[SLOPE_X + lane]).add(planes[ANCHOR_Z + lane]);
    FloatVector y = FloatVector.broadcast(FLOATS, ints[AXIS + FIRST + lane] + 0.5f);
    float anchorY = planes[ANCHOR_Y + lane];
    float slopeY = planes[SLOPE_Y + lane];
    int perY0 = ints[PER_Y + lane];
    int perY1 = ints[PER_Y + NEXT + lane];
    int perY2 = ints[PER_Y + 2 * NEXT + lane];
    int least = ints[LEAST + lane];
    int greatest = ints[GREATEST + lane];
    int[] codes = test.codes;
    // With nowhere to keep ids, they go to the codes first, which are then stored over them.
    int[] ids = test.ids == null ? codes : test.ids;
    int written = test.writesDepth ? -1 : 0;
    int end = start + ints[AXIS + SPAN + lane] * STRIDE;
    int at = start;
    do {
      FloatVector scaled = alongX.add(y.sub(anchorY).mul(slopeY))
          .reinterpretAsInts().max(least).min(greatest).reinterpretAsFloats().mul(test.scale);
      IntVector code =
          scaled.add(test.rounder).reinterpretAsInts().max(scaled.reinterpretAsInts().add(test.carry)).sub(test.base);
      IntVector stored = IntVector.fromArray(INTS, codes, at);
      IntVector storedIds = IntVector.fromArray(INTS, ids, at);
      IntVector own = IntVector.broadcast(INTS, id);
      IntVector difference = code.sub(stored);
      IntVector outOfTurn = own.sub(storedIds).lanewise(ASHR, 31).and(test.turnAbout);
      VectorMask<Integer> passed = difference.add(test.bias).add(outOfTurn).lt(test.limit)
          .and(edge0.or(edge1).or(edge2).or(beyond).compare(GE, 0));
      storedIds.blend(own, passed).intoArray(ids, at);
      stored.blend(stored.add(difference.and(written)), passed).intoArray(codes, at);
      edge0 = edge0.add(perY0);
      edge1 = edge1.add(perY1);
      edge2 = edge2.add(perY2);
      y = y.add(1f);
      at += STRIDE;
    } while (at - end <= 0);
  }

  static boolean ranksUnder(int[] codes, int start, int width, int height, int flip, int rank) {
    IntVector greatest = IntVector.broadcast(INTS, Integer.MIN_VALUE);
    int end = start + height * STRIDE;
    int at = start;
    do {
      greatest = greatest.max(IntVector.fromArray(INTS, codes, at).lanewise(XOR, flip));
      at += STRIDE;
    } while (at - end < 0);
    return !greatest.compare(GE, rank).and(IntVector.fromArray(INTS, LANES, 0).lt(width)).anyTrue();
  }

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
}
