package fathom.raster.kernel.simd;

import static fathom.raster.kernel.Batch.ANCHOR_X;
import static fathom.raster.kernel.Batch.ANCHOR_Y;
import static fathom.raster.kernel.Batch.ANCHOR_Z;
import static fathom.raster.kernel.Batch.AXIS;
import static fathom.raster.kernel.Batch.EDGE;
import static fathom.raster.kernel.Batch.FIRST;
import static fathom.raster.kernel.Batch.GREATEST;
import static fathom.raster.kernel.Batch.ID;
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
import static jdk.incubator.vector.VectorOperators.GT;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.XOR;

import fathom.raster.kernel.Batch;
import fathom.raster.kernel.DepthTest;
import fathom.raster.kernel.Kernel;
import java.util.stream.IntStream;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorMask;

/** Coverage and the depth test, a pixel to a lane, in a vector that climbs a column. */
final class PixelLanes {
  /** The vectors across a column. */
  private static final int PARTS = Kernel.COLUMN / Lanes.COUNT;

  private static final int[] LANES = IntStream.range(0, Lanes.COUNT).toArray();
  private static final float[] CENTRES = {0.5f, 1.5f, 2.5f, 3.5f, 4.5f, 5.5f, 6.5f, 7.5f};

  /** Takes -1 so far below 0 that no column's steps bring it back. That shuts the lanes to the right of a box. */
  private static final int FAR_OUTSIDE = 1 << 30;

  private PixelLanes() {}

  /** For a test that only keeps the least depth, or the greatest. */
  static void fillDepth(Batch batch, int count, DepthTest test) {
    int[] ints = batch.ints;
    float[] planes = batch.planes;
    int[] codes = test.codes;
    boolean keepsLeast = test.keeps > 0;
    for (int k = 0; k - count * PARTS < 0; k++) {
      int column = batch.columns[k / PARTS];
      int lane = Batch.lane(column);
      int across = Batch.across(column) + k % PARTS * Lanes.COUNT;
      int up = Batch.firstRow(column);
      int greatest = ints[GREATEST + lane];
      int left = ints[FIRST + lane] + across;
      int bottom = ints[AXIS + FIRST + lane] + up;
      int least = ints[LEAST + lane];
      int perY0 = ints[PER_Y + lane];
      int perY1 = ints[PER_Y + NEXT + lane];
      int perY2 = ints[PER_Y + 2 * NEXT + lane];
      IntVector steps = IntVector.fromArray(INTS, LANES, 0).add(across);
      IntVector beyond = IntVector.broadcast(INTS, ints[SPAN + lane]).sub(steps).lanewise(ASHR, 31);
      IntVector edge0 = steps.mul(ints[PER_X + lane]).add(ints[EDGE + lane] + perY0 * up)
          .or(beyond).lanewise(XOR, beyond.and(FAR_OUTSIDE));
      IntVector edge1 = steps.mul(ints[PER_X + NEXT + lane]).add(ints[EDGE + NEXT + lane] + perY1 * up);
      IntVector edge2 = steps.mul(ints[PER_X + 2 * NEXT + lane]).add(ints[EDGE + 2 * NEXT + lane] + perY2 * up);
      float slopeY = planes[SLOPE_Y + lane];
      FloatVector alongX = FloatVector.fromArray(FLOATS, CENTRES, 0).add((float) left)
          .sub(planes[ANCHOR_X + lane]).mul(planes[SLOPE_X + lane]).add(planes[ANCHOR_Z + lane]);
      FloatVector y = FloatVector.broadcast(FLOATS, bottom + 0.5f);
      float anchorY = planes[ANCHOR_Y + lane];
      int at = test.origin + bottom * STRIDE + left;
      int end = at + (Batch.furtherRows(column) + 1) * STRIDE;
      do {
        IntVector stored = IntVector.fromArray(INTS, codes, at);
        IntVector bits = alongX.add(y.sub(anchorY).mul(slopeY)).reinterpretAsInts().max(least).min(greatest);
        IntVector outside = edge0.or(edge1).or(edge2).lanewise(ASHR, 31);
        if (keepsLeast) {
          stored.min(bits.or(outside.lanewise(LSHR, 1))).intoArray(codes, at);
        } else {
          stored.max(bits.or(outside)).intoArray(codes, at);
        }
        edge0 = edge0.add(perY0);
        edge1 = edge1.add(perY1);
        edge2 = edge2.add(perY2);
        y = y.add(1f);
        at += STRIDE;
      } while (at != end);
    }
  }

  /** For any test. It stores whole vectors, because a masked store allocates on JDK 17. */
  static void fill(Batch batch, int count, DepthTest test) {
    int[] ints = batch.ints;
    float[] planes = batch.planes;
    int[] codes = test.codes;
    // What is not to be written goes to an array that nobody reads.
    int[] ids = test.ids == null ? test.unused : test.ids;
    int[] written = test.writesDepth ? codes : test.unused;
    for (int k = 0; k - count * PARTS < 0; k++) {
      int column = batch.columns[k / PARTS];
      int lane = Batch.lane(column);
      int across = Batch.across(column) + k % PARTS * Lanes.COUNT;
      int up = Batch.firstRow(column);
      int greatest = ints[GREATEST + lane];
      int left = ints[FIRST + lane] + across;
      int bottom = ints[AXIS + FIRST + lane] + up;
      int least = ints[LEAST + lane];
      int perY0 = ints[PER_Y + lane];
      int perY1 = ints[PER_Y + NEXT + lane];
      int perY2 = ints[PER_Y + 2 * NEXT + lane];
      IntVector steps = IntVector.fromArray(INTS, LANES, 0).add(across);
      IntVector beyond = IntVector.broadcast(INTS, ints[SPAN + lane]).sub(steps).lanewise(ASHR, 31);
      IntVector edge0 = steps.mul(ints[PER_X + lane]).add(ints[EDGE + lane] + perY0 * up)
          .or(beyond).lanewise(XOR, beyond.and(FAR_OUTSIDE));
      IntVector edge1 = steps.mul(ints[PER_X + NEXT + lane]).add(ints[EDGE + NEXT + lane] + perY1 * up);
      IntVector edge2 = steps.mul(ints[PER_X + 2 * NEXT + lane]).add(ints[EDGE + 2 * NEXT + lane] + perY2 * up);
      float slopeY = planes[SLOPE_Y + lane];
      FloatVector alongX = FloatVector.fromArray(FLOATS, CENTRES, 0).add((float) left)
          .sub(planes[ANCHOR_X + lane]).mul(planes[SLOPE_X + lane]).add(planes[ANCHOR_Z + lane]);
      FloatVector y = FloatVector.broadcast(FLOATS, bottom + 0.5f);
      float anchorY = planes[ANCHOR_Y + lane];
      int at = test.origin + bottom * STRIDE + left;
      int end = at + (Batch.furtherRows(column) + 1) * STRIDE;
      int id = ints[ID + lane];
      do {
        IntVector stored = IntVector.fromArray(INTS, codes, at);
        IntVector storedIds = IntVector.fromArray(INTS, ids, at);
        FloatVector scaled = alongX.add(y.sub(anchorY).mul(slopeY))
            .reinterpretAsInts().max(least).min(greatest).reinterpretAsFloats().mul(test.scale);
        IntVector code = scaled.add(test.rounder).reinterpretAsInts()
            .max(scaled.reinterpretAsInts().add(test.carry)).sub(test.base);
        IntVector own = IntVector.broadcast(INTS, id);
        IntVector outOfTurn = own.sub(storedIds).lanewise(ASHR, 31).and(test.turnAbout);
        VectorMask<Integer> passed = code.sub(stored).add(test.bias).add(outOfTurn).lt(test.limit)
            .and(edge0.or(edge1).or(edge2).compare(GT, -1));
        IntVector newCodes = stored.blend(code, passed);
        if (test.sums) {
          storedIds.blend(own.add(storedIds), passed).intoArray(ids, at);
        } else {
          storedIds.blend(own, passed).intoArray(ids, at);
          newCodes.intoArray(written, at);
        }
        edge0 = edge0.add(perY0);
        edge1 = edge1.add(perY1);
        edge2 = edge2.add(perY2);
        y = y.add(1f);
        at += STRIDE;
      } while (at != end);
    }
  }

  static boolean ranksUnder(int[] codes, int start, int width, int height, int flip, int rank) {
    IntVector greatest = IntVector.broadcast(INTS, Integer.MIN_VALUE);
    int end = start + height * STRIDE;
    int at = start;
    do {
      greatest = greatest.max(IntVector.fromArray(INTS, codes, at).lanewise(XOR, flip));
      at += STRIDE;
    } while (at != end);
    return !greatest.compare(GE, rank).and(IntVector.fromArray(INTS, LANES, 0).lt(width)).anyTrue();
  }
}
