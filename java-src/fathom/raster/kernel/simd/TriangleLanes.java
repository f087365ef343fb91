package fathom.raster.kernel.simd;

import static fathom.raster.kernel.Batch.ANCHOR_X;
import static fathom.raster.kernel.Batch.ANCHOR_Y;
import static fathom.raster.kernel.Batch.ANCHOR_Z;
import static fathom.raster.kernel.Batch.AXIS;
import static fathom.raster.kernel.Batch.CORNER0;
import static fathom.raster.kernel.Batch.CORNER1;
import static fathom.raster.kernel.Batch.CORNER2;
import static fathom.raster.kernel.Batch.EDGE;
import static fathom.raster.kernel.Batch.FIRST;
import static fathom.raster.kernel.Batch.GREATEST;
import static fathom.raster.kernel.Batch.LARGE;
import static fathom.raster.kernel.Batch.LEAST;
import static fathom.raster.kernel.Batch.MANY_VECTORS;
import static fathom.raster.kernel.Batch.MARK;
import static fathom.raster.kernel.Batch.NEXT;
import static fathom.raster.kernel.Batch.OTHER;
import static fathom.raster.kernel.Batch.OUTCODE;
import static fathom.raster.kernel.Batch.PER_X;
import static fathom.raster.kernel.Batch.PER_Y;
import static fathom.raster.kernel.Batch.REACH;
import static fathom.raster.kernel.Batch.SLOPE_X;
import static fathom.raster.kernel.Batch.SLOPE_Y;
import static fathom.raster.kernel.Batch.SMALL;
import static fathom.raster.kernel.Batch.SPAN;
import static fathom.raster.kernel.Batch.X;
import static fathom.raster.kernel.Batch.Y;
import static fathom.raster.kernel.Batch.Z;
import static fathom.raster.kernel.Kernel.ROUNDER;
import static fathom.raster.kernel.Primitive.HALF_PIXEL;
import static fathom.raster.kernel.Primitive.SUBPIXEL_BITS;
import static fathom.raster.kernel.simd.Lanes.DOUBLES;
import static fathom.raster.kernel.simd.Lanes.FLOATS;
import static fathom.raster.kernel.simd.Lanes.HALF_FLOATS;
import static fathom.raster.kernel.simd.Lanes.INTS;
import static jdk.incubator.vector.VectorOperators.ASHR;
import static jdk.incubator.vector.VectorOperators.D2F;
import static jdk.incubator.vector.VectorOperators.F2D;
import static jdk.incubator.vector.VectorOperators.I2F;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.XOR;

import fathom.raster.kernel.Batch;
import fathom.raster.kernel.Primitive;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorMask;

/** Culling and set-up, a triangle to a lane. Loops run on into the arrays' padding. */
final class TriangleLanes {
  private static final int ROUNDER_BITS = Float.floatToRawIntBits(ROUNDER);

  private TriangleLanes() {}

  /** Snaps one axis, whose corners start at {@code from}, and sets its box among the pixels from start to end. */
  static void snap(Batch batch, int from, int axis, int bits, int start, int end) {
    float[] window = batch.window;
    int[] ints = batch.ints;
    int count = batch.count;
    float grid = 1 << bits;
    int step = 1 << (SUBPIXEL_BITS - bits);
    for (int i = 0; i - count < 0; i += Lanes.COUNT) {
      IntVector a = FloatVector.fromArray(FLOATS, window, from + i)
          .mul(grid).add(ROUNDER).reinterpretAsInts().sub(ROUNDER_BITS).mul(step);
      IntVector b = FloatVector.fromArray(FLOATS, window, from + count + i)
          .mul(grid).add(ROUNDER).reinterpretAsInts().sub(ROUNDER_BITS).mul(step);
      IntVector c = FloatVector.fromArray(FLOATS, window, from + 2 * count + i)
          .mul(grid).add(ROUNDER).reinterpretAsInts().sub(ROUNDER_BITS).mul(step);
      IntVector low = a.min(b).min(c);
      IntVector high = a.max(b).max(c);
      IntVector first = low.add(HALF_PIXEL - 1).lanewise(ASHR, SUBPIXEL_BITS).max(start);
      IntVector centre = first.lanewise(LSHL, SUBPIXEL_BITS).add(HALF_PIXEL);
      int at = axis + i;
      first.intoArray(ints, FIRST + at);
      c.sub(centre).intoArray(ints, CORNER2 + at);
      high.sub(HALF_PIXEL + 1).lanewise(ASHR, SUBPIXEL_BITS).min(end).sub(first).intoArray(ints, SPAN + at);
      high.sub(low).intoArray(ints, REACH + at);
      a.sub(centre).intoArray(ints, CORNER0 + at);
      b.sub(centre).intoArray(ints, CORNER1 + at);
    }
  }

  /**
   * Sets the edges, turned round for a triangle that winds clockwise and is not culled for it. The three functions add
   * up to the area, so a culled triangle is on the outer side of some edge at every pixel.
   */
  static void edges(int[] ints, int count, int culledSign) {
    int byArea = culledSign == 0 ? -1 : 0;
    int always = culledSign > 0 ? -1 : 1;
    for (int i = 0; i - count < 0; i += Lanes.COUNT) {
      IntVector x0 = IntVector.fromArray(INTS, ints, CORNER0 + i);
      IntVector x1 = IntVector.fromArray(INTS, ints, CORNER1 + i);
      IntVector x2 = IntVector.fromArray(INTS, ints, CORNER2 + i);
      IntVector y0 = IntVector.fromArray(INTS, ints, AXIS + CORNER0 + i);
      IntVector y1 = IntVector.fromArray(INTS, ints, AXIS + CORNER1 + i);
      IntVector y2 = IntVector.fromArray(INTS, ints, AXIS + CORNER2 + i);
      IntVector edge0 = x0.mul(y1).sub(x1.mul(y0));
      IntVector edge1 = x1.mul(y2).sub(x2.mul(y1));
      IntVector edge2 = x2.mul(y0).sub(x0.mul(y2));
      IntVector sign = edge0.add(edge1).add(edge2).lanewise(ASHR, 31).and(byArea).or(always);
      IntVector perX0 = y0.sub(y1).mul(sign);
      IntVector perY0 = x1.sub(x0).mul(sign);
      IntVector perX1 = y1.sub(y2).mul(sign);
      IntVector perY1 = x2.sub(x1).mul(sign);
      IntVector perX2 = perX0.add(perX1).neg();
      IntVector perY2 = perY0.add(perY1).neg();
      perY2.intoArray(ints, PER_Y + 2 * NEXT + i);
      perX2.intoArray(ints, PER_X + 2 * NEXT + i);
      perY1.intoArray(ints, PER_Y + NEXT + i);
      perX1.intoArray(ints, PER_X + NEXT + i);
      perY0.intoArray(ints, PER_Y + i);
      perX0.intoArray(ints, PER_X + i);
      perX0.lanewise(LSHL, 16).add(perY0).sub(1).lanewise(ASHR, 31).add(edge0.mul(sign))
          .lanewise(ASHR, SUBPIXEL_BITS).intoArray(ints, EDGE + i);
      perX1.lanewise(LSHL, 16).add(perY1).sub(1).lanewise(ASHR, 31).add(edge1.mul(sign))
          .lanewise(ASHR, SUBPIXEL_BITS).intoArray(ints, EDGE + NEXT + i);
      perX2.lanewise(LSHL, 16).add(perY2).sub(1).lanewise(ASHR, 31).add(edge2.mul(sign))
          .lanewise(ASHR, SUBPIXEL_BITS).intoArray(ints, EDGE + 2 * NEXT + i);
    }
  }

  /**
   * Sets the marks. Signs stand for truths. Products of floats may round to equal, but never to the wrong order, and
   * adding 0 takes the sign off a zero.
   */
  static void mark(Batch batch, int culledSign) {
    int[] ints = batch.ints;
    int count = batch.count;
    float kept = -culledSign;
    for (int i = 0; i - count < 0; i += Lanes.COUNT) {
      IntVector x0 = IntVector.fromArray(INTS, ints, CORNER0 + i);
      IntVector y0 = IntVector.fromArray(INTS, ints, AXIS + CORNER0 + i);
      FloatVector x1 = (FloatVector) IntVector.fromArray(INTS, ints, CORNER1 + i).sub(x0).convert(I2F, 0);
      FloatVector x2 = (FloatVector) IntVector.fromArray(INTS, ints, CORNER2 + i).sub(x0).convert(I2F, 0);
      FloatVector y1 = (FloatVector) IntVector.fromArray(INTS, ints, AXIS + CORNER1 + i).sub(y0).convert(I2F, 0);
      FloatVector y2 = (FloatVector) IntVector.fromArray(INTS, ints, AXIS + CORNER2 + i).sub(y0).convert(I2F, 0);
      IntVector culled = x1.mul(y2).sub(x2.mul(y1)).mul(kept).add(0f).reinterpretAsInts();
      // Most of a scan's triangles have no more than 2 by 2 centres in their box, and many of those miss them all.
      IntVector spanX = IntVector.fromArray(INTS, ints, SPAN + i);
      IntVector spanY = IntVector.fromArray(INTS, ints, AXIS + SPAN + i);
      IntVector fits =
          IntVector.fromArray(INTS, ints, REACH + i).or(IntVector.fromArray(INTS, ints, AXIS + REACH + i)).sub(LARGE);
      IntVector small = spanX.lanewise(ASHR, 3).add(1).mul(spanY).sub(MANY_VECTORS).and(fits);
      IntVector tiny = spanX.or(spanY).sub(2).and(fits);
      IntVector a = IntVector.fromArray(INTS, ints, EDGE + i);
      IntVector b = IntVector.fromArray(INTS, ints, EDGE + NEXT + i);
      IntVector c = IntVector.fromArray(INTS, ints, EDGE + 2 * NEXT + i);
      IntVector rightA = a.add(IntVector.fromArray(INTS, ints, PER_X + i));
      IntVector rightB = b.add(IntVector.fromArray(INTS, ints, PER_X + NEXT + i));
      IntVector rightC = c.add(IntVector.fromArray(INTS, ints, PER_X + 2 * NEXT + i));
      IntVector upA = IntVector.fromArray(INTS, ints, PER_Y + i);
      IntVector upB = IntVector.fromArray(INTS, ints, PER_Y + NEXT + i);
      IntVector upC = IntVector.fromArray(INTS, ints, PER_Y + 2 * NEXT + i);
      IntVector missed = a.or(b).or(c)
          .and(rightA.or(rightB).or(rightC))
          .and(a.add(upA).or(b.add(upB)).or(c.add(upC)))
          .and(rightA.add(upA).or(rightB.add(upB)).or(rightC.add(upC)));
      IntVector dropped = culled.or(spanX).or(spanY).or(missed.and(tiny));
      small.lanewise(ASHR, 31).and(SMALL ^ OTHER).lanewise(XOR, OTHER).and(dropped.not().lanewise(ASHR, 31))
          .intoArray(ints, MARK + i);
    }
  }

  /** Sets the marks of the triangles that need the clipper over again. */
  static void markClipped(int[] ints, int count) {
    for (int i = 0; i - count < 0; i += Lanes.COUNT) {
      IntVector a = IntVector.fromArray(INTS, ints, OUTCODE + i);
      IntVector b = IntVector.fromArray(INTS, ints, OUTCODE + count + i);
      IntVector c = IntVector.fromArray(INTS, ints, OUTCODE + 2 * count + i);
      IntVector mark = a.and(b).and(c).and(Integer.MAX_VALUE).sub(1).lanewise(ASHR, 31).and(OTHER);
      IntVector.fromArray(INTS, ints, MARK + i).blend(mark, a.or(b).or(c).lt(0)).intoArray(ints, MARK + i);
    }
  }

  static void slopes(Batch batch) {
    float[] window = batch.window;
    int count = batch.count;
    for (int a = 0; a - count < 0; a += Lanes.COUNT / 2) {
      int b = a + count;
      int c = b + count;
      DoubleVector x0 = (DoubleVector) FloatVector.fromArray(HALF_FLOATS, window, X + a).convertShape(F2D, DOUBLES, 0);
      DoubleVector y0 = (DoubleVector) FloatVector.fromArray(HALF_FLOATS, window, Y + a).convertShape(F2D, DOUBLES, 0);
      DoubleVector z0 = (DoubleVector) FloatVector.fromArray(HALF_FLOATS, window, Z + a).convertShape(F2D, DOUBLES, 0);
      DoubleVector x1 =
          ((DoubleVector) FloatVector.fromArray(HALF_FLOATS, window, X + b).convertShape(F2D, DOUBLES, 0)).sub(x0);
      DoubleVector y1 =
          ((DoubleVector) FloatVector.fromArray(HALF_FLOATS, window, Y + b).convertShape(F2D, DOUBLES, 0)).sub(y0);
      DoubleVector z1 =
          ((DoubleVector) FloatVector.fromArray(HALF_FLOATS, window, Z + b).convertShape(F2D, DOUBLES, 0)).sub(z0);
      DoubleVector x2 =
          ((DoubleVector) FloatVector.fromArray(HALF_FLOATS, window, X + c).convertShape(F2D, DOUBLES, 0)).sub(x0);
      DoubleVector y2 =
          ((DoubleVector) FloatVector.fromArray(HALF_FLOATS, window, Y + c).convertShape(F2D, DOUBLES, 0)).sub(y0);
      DoubleVector z2 =
          ((DoubleVector) FloatVector.fromArray(HALF_FLOATS, window, Z + c).convertShape(F2D, DOUBLES, 0)).sub(z0);
      DoubleVector inverseArea = DoubleVector.broadcast(DOUBLES, 1.0).div(x1.mul(y2).sub(x2.mul(y1)));
      DoubleVector perX = z1.mul(y2).sub(z2.mul(y1)).mul(inverseArea);
      DoubleVector perY = z2.mul(x1).sub(z1.mul(x2)).mul(inverseArea);
      DoubleVector zero = DoubleVector.zero(DOUBLES);
      ((FloatVector) zero.blend(perY, perY.abs().lt(Primitive.STEEPEST)).convertShape(D2F, HALF_FLOATS, 0))
          .intoArray(batch.planes, SLOPE_Y + a);
      ((FloatVector) zero.blend(perX, perX.abs().lt(Primitive.STEEPEST)).convertShape(D2F, HALF_FLOATS, 0))
          .intoArray(batch.planes, SLOPE_X + a);
    }
  }

  static void anchor(Batch batch, int lowestBits, int highestBits) {
    float[] window = batch.window;
    int count = batch.count;
    for (int i = 0; i - count < 0; i += Lanes.COUNT) {
      FloatVector a = FloatVector.fromArray(FLOATS, window, Z + i);
      FloatVector b = FloatVector.fromArray(FLOATS, window, Z + count + i);
      FloatVector c = FloatVector.fromArray(FLOATS, window, Z + 2 * count + i);
      VectorMask<Float> second = b.abs().lt(a.abs());
      FloatVector sofar = a.blend(b, second);
      VectorMask<Float> third = c.abs().lt(sofar.abs());
      sofar.blend(c, third).intoArray(batch.planes, ANCHOR_Z + i);
      FloatVector.fromArray(FLOATS, window, X + i)
          .blend(FloatVector.fromArray(FLOATS, window, X + count + i), second)
          .blend(FloatVector.fromArray(FLOATS, window, X + 2 * count + i), third)
          .intoArray(batch.planes, ANCHOR_X + i);
      FloatVector.fromArray(FLOATS, window, Y + i)
          .blend(FloatVector.fromArray(FLOATS, window, Y + count + i), second)
          .blend(FloatVector.fromArray(FLOATS, window, Y + 2 * count + i), third)
          .intoArray(batch.planes, ANCHOR_Y + i);
      IntVector bitsA = a.reinterpretAsInts();
      IntVector bitsB = b.reinterpretAsInts();
      IntVector bitsC = c.reinterpretAsInts();
      bitsA.min(bitsB).min(bitsC).min(highestBits).max(lowestBits).intoArray(batch.ints, LEAST + i);
      bitsA.max(bitsB).max(bitsC).min(highestBits).max(lowestBits).intoArray(batch.ints, GREATEST + i);
    }
  }
}
