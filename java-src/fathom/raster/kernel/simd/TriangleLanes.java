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
import static fathom.raster.kernel.Batch.LEAST;
import static fathom.raster.kernel.Batch.MARK;
import static fathom.raster.kernel.Batch.NEXT;
import static fathom.raster.kernel.Batch.PER_X;
import static fathom.raster.kernel.Batch.PER_Y;
import static fathom.raster.kernel.Batch.REACH;
import static fathom.raster.kernel.Batch.SPAN;
import static fathom.raster.kernel.Batch.X;
import static fathom.raster.kernel.Batch.Y;
import static fathom.raster.kernel.Batch.Z;
import static fathom.raster.kernel.Kernel.ROUNDER;
import static fathom.raster.kernel.Kernel.SAFE_RANGE;
import static fathom.raster.kernel.Primitive.HALF_PIXEL;
import static fathom.raster.kernel.Primitive.SUBPIXEL_BITS;
import static fathom.raster.kernel.simd.Lanes.FLOATS;
import static fathom.raster.kernel.simd.Lanes.INTS;
import static jdk.incubator.vector.VectorOperators.ASHR;
import static jdk.incubator.vector.VectorOperators.GE;
import static jdk.incubator.vector.VectorOperators.GT;
import static jdk.incubator.vector.VectorOperators.I2F;
import static jdk.incubator.vector.VectorOperators.LE;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.XOR;

import fathom.raster.kernel.Batch;
import fathom.raster.kernel.VertexStage;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorMask;

/**
 * Transform, culling and set-up, a triangle to a lane. Loops run on into the arrays' padding.
 *
 * <p>No vector is passed to a helper. C2 may decline to inline one, and then boxes the vector. Loops are written with
 * differences, which keeps C2 from unrolling them: they have few turns.
 */
final class TriangleLanes {
  private static final int ROUNDER_BITS = Float.floatToRawIntBits(ROUNDER);
  private static final int INFINITY_BITS = Float.floatToRawIntBits(Float.POSITIVE_INFINITY);

  private TriangleLanes() {}

  static void transform(float[] m, float[] source, int at, int stride, int corners, float[] target) {
    for (int i = 0; i - corners < 0; i += Lanes.COUNT) {
      FloatVector x = FloatVector.fromArray(FLOATS, source, at + i);
      FloatVector y = FloatVector.fromArray(FLOATS, source, at + stride + i);
      FloatVector z = FloatVector.fromArray(FLOATS, source, at + 2 * stride + i);
      x.mul(m[0]).add(y.mul(m[4])).add(z.mul(m[8])).add(m[12]).intoArray(target, X + i);
      x.mul(m[1]).add(y.mul(m[5])).add(z.mul(m[9])).add(m[13]).intoArray(target, Y + i);
      x.mul(m[2]).add(y.mul(m[6])).add(z.mul(m[10])).add(m[14]).intoArray(target, Z + i);
    }
  }

  static void project(VertexStage stage, float[] source, int at, int stride, int corners, float[] window) {
    // In locals, these are broadcast once. The stores to the window could have changed an array.
    float[] m = stage.toClip;
    float xx = m[0];
    float yx = m[1];
    float zx = m[2];
    float wx = m[3];
    float xy = m[4];
    float yy = m[5];
    float zy = m[6];
    float wy = m[7];
    float xz = m[8];
    float yz = m[9];
    float zz = m[10];
    float wz = m[11];
    float x1 = m[12];
    float y1 = m[13];
    float z1 = m[14];
    float w1 = m[15];
    for (int i = 0; i - corners < 0; i += Lanes.COUNT) {
      FloatVector x = FloatVector.fromArray(FLOATS, source, at + i);
      FloatVector y = FloatVector.fromArray(FLOATS, source, at + stride + i);
      FloatVector z = FloatVector.fromArray(FLOATS, source, at + 2 * stride + i);
      FloatVector clipW = x.mul(wx).add(y.mul(wy)).add(z.mul(wz)).add(w1);
      FloatVector inverseW = FloatVector.broadcast(FLOATS, 1f).div(clipW);
      FloatVector clipX = x.mul(xx).add(y.mul(xy)).add(z.mul(xz)).add(x1);
      FloatVector clipY = x.mul(yx).add(y.mul(yy)).add(z.mul(yz)).add(y1);
      FloatVector clipZ = x.mul(zx).add(y.mul(zy)).add(z.mul(zz)).add(z1);
      FloatVector windowX = clipX.mul(inverseW).mul(stage.scaleX).add(stage.centreX);
      FloatVector windowY = clipY.mul(inverseW).mul(stage.scaleY).add(stage.centreY);
      FloatVector windowZ = clipZ.mul(inverseW).mul(stage.scaleZ).add(stage.centreZ);
      FloatVector aboveLow = clipZ.sub(clipW.mul(stage.ndcLow));
      FloatVector belowHigh = clipW.sub(clipZ);
      VectorMask<Float> safe =
          aboveLow
              .compare(GE, 0f)
              .and(belowHigh.compare(GE, 0f))
              .and(inverseW.compare(GT, 0f))
              .and(windowX.abs().compare(LE, SAFE_RANGE))
              .and(windowY.abs().compare(LE, SAFE_RANGE));
      FloatVector.broadcast(FLOATS, Float.NaN).blend(windowX, safe).intoArray(window, X + i);
      aboveLow.blend(windowY, safe).intoArray(window, Y + i);
      belowHigh.blend(windowZ, safe).intoArray(window, Z + i);
    }
  }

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
    float[] window = batch.window;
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
      IntVector reach = IntVector.fromArray(INTS, ints, REACH + i).or(IntVector.fromArray(INTS, ints, AXIS + REACH + i));
      IntVector tiny = spanX.or(spanY).sub(2).and(reach.sub(Batch.LARGE));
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
      // NaN means that a corner needs the clipper, so the triangle is kept.
      IntVector finite = FloatVector.fromArray(FLOATS, window, X + i)
          .add(FloatVector.fromArray(FLOATS, window, X + count + i))
          .add(FloatVector.fromArray(FLOATS, window, X + 2 * count + i))
          .reinterpretAsInts().and(Integer.MAX_VALUE).sub(INFINITY_BITS);
      dropped.and(finite).lanewise(LSHR, 31).lanewise(XOR, 1).intoArray(ints, MARK + i);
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
