package fathom.raster.kernel.simd;

import static fathom.buffer.Tiling.SIDE;
import static fathom.buffer.Tiling.STRIP;
import static fathom.raster.kernel.simd.Lanes.FLOATS;
import static fathom.raster.kernel.simd.Lanes.INTS;
import static jdk.incubator.vector.VectorOperators.ASHR;

import fathom.buffer.Quantizer;
import fathom.draw.DrawCall;
import fathom.raster.kernel.Blocks;
import fathom.raster.kernel.Primitive;
import fathom.raster.kernel.Tile;
import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorMask;

/** Coverage and the depth test, a pixel to a lane, in vectors that climb a tile's strips. */
final class PixelLanes {
  private static final int ROWS = Lanes.COUNT / STRIP;

  // From each lane back to the first, and from the first pixel's corner to each lane's centre.
  private static final IntVector BACK_X = ints(lane -> -(lane % STRIP));
  private static final IntVector BACK_Y = ints(lane -> -(lane / STRIP));
  private static final FloatVector CENTRE_X = centres(lane -> lane % STRIP);
  private static final FloatVector CENTRE_Y = centres(lane -> lane / STRIP);

  private PixelLanes() {}

  /**
   * No vector is carried from one turn of a loop to the next, for JDK 17 may then box it. An edge's
   * function is a scalar, and each lane is held against it by how far it is from the first lane.
   */
  static void fill(Primitive p, DrawCall call, Tile tile, long blocks) {
    int left = Math.max(p.minX, tile.x) & -STRIP;
    int bottom = Math.max(p.minY, tile.y) & -ROWS;
    int width = Math.min(p.maxX, tile.x + SIDE - 1) - left;
    int height = Math.min(p.maxY, tile.y + SIDE - 1) - bottom;
    int perX0 = p.y0 - p.y1;
    int perX1 = p.y1 - p.y2;
    int perX2 = p.y2 - p.y0;
    int perY0 = p.x1 - p.x0;
    int perY1 = p.x2 - p.x1;
    int perY2 = p.x0 - p.x2;
    int edge0 = Primitive.edgeAt(p.x0, p.y0, p.x1, p.y1, left, bottom) + 1;
    int edge1 = Primitive.edgeAt(p.x1, p.y1, p.x2, p.y2, left, bottom) + 1;
    int edge2 = Primitive.edgeAt(p.x2, p.y2, p.x0, p.y0, left, bottom) + 1;
    IntVector fall0 = BACK_X.mul(perX0).add(BACK_Y.mul(perY0));
    IntVector fall1 = BACK_X.mul(perX1).add(BACK_Y.mul(perY1));
    IntVector fall2 = BACK_X.mul(perX2).add(BACK_Y.mul(perY2));
    FloatVector anchorY = FloatVector.broadcast(FLOATS, (float) p.anchorY);
    FloatVector slopeY = FloatVector.broadcast(FLOATS, (float) p.slopeY);
    float anchorX = (float) p.anchorX;
    float slopeX = (float) p.slopeX;
    float anchorValue = (float) p.anchorValue;
    Quantizer quantizer = call.quantizer;
    FloatVector scale = FloatVector.broadcast(FLOATS, quantizer.scale());
    FloatVector rounder = FloatVector.broadcast(FLOATS, quantizer.rounder());
    IntVector carry = IntVector.broadcast(INTS, quantizer.carry());
    IntVector base = IntVector.broadcast(INTS, quantizer.base());
    IntVector least = base.add(p.minCode);
    IntVector most = base.add(p.maxCode);
    IntVector bias = IntVector.broadcast(INTS, call.kernelCompare.bias);
    IntVector limit = IntVector.broadcast(INTS, call.kernelCompare.limit);
    boolean withIds = call.writesColor || tile.ranksById;
    boolean writesDepth = call.writesDepth;
    int[] codes = tile.codes;
    int start = (left - tile.x) * SIDE + (bottom - tile.y) * STRIP;
    // Written as differences, these are not counted loops, which C2 would unroll at a loss.
    for (int across = 0; across - width <= 0; across += STRIP) {
      int first = 0;
      int last = height;
      if (blocks != Blocks.ALL) {
        int column = Blocks.column(blocks, left + across);
        first = Math.max(first, tile.y + Blocks.bottom(column) - bottom);
        last = Math.min(last, tile.y + Blocks.top(column) - bottom);
      }
      FloatVector alongX = CENTRE_X.add((float) (left + across)).sub(anchorX).mul(slopeX).add(anchorValue);
      float y = bottom + first;
      int e0 = edge0 + perX0 * across + perY0 * first;
      int e1 = edge1 + perX1 * across + perY1 * first;
      int e2 = edge2 + perX2 * across + perY2 * first;
      int end = start + across * SIDE + last * STRIP;
      for (int at = start + across * SIDE + first * STRIP; at - end <= 0; at += Lanes.COUNT) {
        FloatVector scaled = alongX.add(CENTRE_Y.add(y).sub(anchorY).mul(slopeY)).mul(scale);
        IntVector rounded = scaled.add(rounder).reinterpretAsInts();
        IntVector code = rounded.max(scaled.reinterpretAsInts().add(carry)).max(least).min(most).sub(base);
        IntVector stored = IntVector.fromArray(INTS, codes, at);
        IntVector difference = code.sub(stored).add(bias);
        VectorMask<Integer> covered = fall0.lt(e0).and(fall1.lt(e1)).and(fall2.lt(e2));
        // Blend and store whole: a masked store allocates on JDK 17.
        if (withIds) {
          IntVector storedIds = IntVector.fromArray(INTS, tile.ids, at);
          IntVector id = IntVector.broadcast(INTS, p.id);
          IntVector outOfTurn = id.sub(storedIds).lanewise(ASHR, 31).and(call.kernelCompare.turnAbout);
          VectorMask<Integer> passed = difference.add(outOfTurn).lt(limit).and(covered);
          storedIds.blend(id, passed).intoArray(tile.ids, at);
          if (writesDepth) {
            stored.blend(code, passed).intoArray(codes, at);
          }
        } else if (writesDepth) {
          stored.blend(code, difference.lt(limit).and(covered)).intoArray(codes, at);
        }
        e0 += perY0 * ROWS;
        e1 += perY1 * ROWS;
        e2 += perY2 * ROWS;
        y += ROWS;
      }
    }
  }

  private static IntVector ints(IntUnaryOperator ofLane) {
    int[] values = new int[Lanes.COUNT];
    Arrays.setAll(values, ofLane);
    return IntVector.fromArray(INTS, values, 0);
  }

  private static FloatVector centres(IntUnaryOperator pixelOfLane) {
    float[] centres = new float[Lanes.COUNT];
    for (int lane = 0; lane < centres.length; lane++) {
      centres[lane] = pixelOfLane.applyAsInt(lane) + 0.5f;
    }
    return FloatVector.fromArray(FLOATS, centres, 0);
  }
}
