package fathom.raster.kernel.simd;

import static fathom.raster.kernel.Kernel.ROUNDER;
import static fathom.raster.kernel.Kernel.SAFE_RANGE;
import static fathom.raster.kernel.Primitive.HALF_PIXEL;
import static fathom.raster.kernel.Primitive.SUBPIXELS;
import static fathom.raster.kernel.simd.Lanes.FLOATS;
import static fathom.raster.kernel.simd.Lanes.INTS;
import static jdk.incubator.vector.VectorOperators.GE;
import static jdk.incubator.vector.VectorOperators.GT;
import static jdk.incubator.vector.VectorOperators.LE;
import static jdk.incubator.vector.VectorOperators.LSHR;

import fathom.raster.kernel.Batch;
import fathom.raster.kernel.VertexBuffer;
import fathom.raster.kernel.VertexStage;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorMask;

/**
 * Transform and culling, a triangle to a lane. Loops run on into the arrays' padding.
 *
 * <p>No vector is passed to a helper. C2 may decline to inline one, and then boxes the vector.
 */
final class TriangleLanes {
  private static final int ROUNDER_BITS = Float.floatToRawIntBits(ROUNDER);
  private static final int INFINITY_BITS = Float.floatToRawIntBits(Float.POSITIVE_INFINITY);

  private TriangleLanes() {}

  static void transform(float[] m, VertexBuffer source, int from, int count, VertexBuffer target, int to) {
    for (int i = 0; i < count; i += Lanes.COUNT) {
      FloatVector x = FloatVector.fromArray(FLOATS, source.xs, from + i);
      FloatVector y = FloatVector.fromArray(FLOATS, source.ys, from + i);
      FloatVector z = FloatVector.fromArray(FLOATS, source.zs, from + i);
      x.mul(m[0]).add(y.mul(m[4])).add(z.mul(m[8])).add(m[12]).intoArray(target.xs, to + i);
      x.mul(m[1]).add(y.mul(m[5])).add(z.mul(m[9])).add(m[13]).intoArray(target.ys, to + i);
      x.mul(m[2]).add(y.mul(m[6])).add(z.mul(m[10])).add(m[14]).intoArray(target.zs, to + i);
    }
  }

  static void project(VertexStage stage, VertexBuffer source, int from, int count, VertexBuffer window, int to) {
    float[] m = stage.toClip;
    for (int i = 0; i < count; i += Lanes.COUNT) {
      FloatVector x = FloatVector.fromArray(FLOATS, source.xs, from + i);
      FloatVector y = FloatVector.fromArray(FLOATS, source.ys, from + i);
      FloatVector z = FloatVector.fromArray(FLOATS, source.zs, from + i);
      FloatVector clipX = x.mul(m[0]).add(y.mul(m[4])).add(z.mul(m[8])).add(m[12]);
      FloatVector clipY = x.mul(m[1]).add(y.mul(m[5])).add(z.mul(m[9])).add(m[13]);
      FloatVector clipZ = x.mul(m[2]).add(y.mul(m[6])).add(z.mul(m[10])).add(m[14]);
      FloatVector clipW = x.mul(m[3]).add(y.mul(m[7])).add(z.mul(m[11])).add(m[15]);
      FloatVector inverseW = FloatVector.broadcast(FLOATS, 1f).div(clipW);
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
      FloatVector.broadcast(FLOATS, Float.NaN).blend(windowX, safe).intoArray(window.xs, to + i);
      aboveLow.blend(windowY, safe).intoArray(window.ys, to + i);
      belowHigh.blend(windowZ, safe).intoArray(window.zs, to + i);
    }
  }

  /**
   * Snaps one axis, and finds the first centre of the pixels from {@code start} to {@code end} that
   * is among the three corners. {@code offsets} gets the corners' subpixels from that centre, and
   * {@code spans} those from it to the last corner: negative if there is no such centre.
   */
  static void snap(float[] window, int stride, int count, int start, int end, float[] offsets, int[] spans) {
    for (int i = 0; i < count; i += Lanes.COUNT) {
      FloatVector a = FloatVector.fromArray(FLOATS, window, i).mul((float) SUBPIXELS).add(ROUNDER);
      FloatVector b = FloatVector.fromArray(FLOATS, window, stride + i).mul((float) SUBPIXELS).add(ROUNDER);
      FloatVector c = FloatVector.fromArray(FLOATS, window, 2 * stride + i).mul((float) SUBPIXELS).add(ROUNDER);
      IntVector bitsA = a.reinterpretAsInts();
      IntVector bitsB = b.reinterpretAsInts();
      IntVector bitsC = c.reinterpretAsInts();
      IntVector low = bitsA.min(bitsB).min(bitsC).max(ROUNDER_BITS + start * SUBPIXELS);
      IntVector high = bitsA.max(bitsB).max(bitsC).min(ROUNDER_BITS + end * SUBPIXELS);
      IntVector centre = low.add(HALF_PIXEL - 1).and(-SUBPIXELS).add(HALF_PIXEL);
      high.sub(centre).sub(1).intoArray(spans, i);
      FloatVector origin = centre.reinterpretAsFloats();
      a.sub(origin).intoArray(offsets, i);
      b.sub(origin).intoArray(offsets, stride + i);
      c.sub(origin).intoArray(offsets, 2 * stride + i);
    }
  }

  /**
   * Sets the marks from what {@link #snap} left in the batch. Signs stand for truths. Products may
   * round to equal, but never to the wrong order, and adding 0 takes the sign off a zero.
   */
  static void mark(Batch batch, int count, int culledSign) {
    VertexBuffer offsets = batch.spare;
    int stride = offsets.stride;
    for (int i = 0; i < count; i += Lanes.COUNT) {
      FloatVector x0 = FloatVector.fromArray(FLOATS, offsets.xs, i);
      FloatVector x1 = FloatVector.fromArray(FLOATS, offsets.xs, stride + i);
      FloatVector x2 = FloatVector.fromArray(FLOATS, offsets.xs, 2 * stride + i);
      FloatVector y0 = FloatVector.fromArray(FLOATS, offsets.ys, i);
      FloatVector y1 = FloatVector.fromArray(FLOATS, offsets.ys, stride + i);
      FloatVector y2 = FloatVector.fromArray(FLOATS, offsets.ys, 2 * stride + i);
      IntVector spanX = IntVector.fromArray(INTS, batch.marks, i);
      IntVector spanY = IntVector.fromArray(INTS, batch.spareMarks, i);
      FloatVector area = x1.sub(x0).mul(y2.sub(y0)).sub(x2.sub(x0).mul(y1.sub(y0)));
      IntVector culled = area.mul((float) -culledSign).add(0f).reinterpretAsInts();
      // Most of a scan's triangles have one centre in their box, and most of those miss it.
      IntVector edge0 = x0.mul(y1).sub(x1.mul(y0)).add(0f).reinterpretAsInts();
      IntVector edge1 = x1.mul(y2).sub(x2.mul(y1)).add(0f).reinterpretAsInts();
      IntVector edge2 = x2.mul(y0).sub(x0.mul(y2)).add(0f).reinterpretAsInts();
      IntVector missed = edge0.or(edge1).or(edge2).and(edge0.max(edge1).max(edge2).neg());
      IntVector dropped = culled.or(spanX).or(spanY).or(missed.and(spanX.max(spanY).sub(SUBPIXELS)));
      // A NaN area means that a corner needs the clipper, so the triangle is kept.
      IntVector finite = area.reinterpretAsInts().and(Integer.MAX_VALUE).sub(INFINITY_BITS);
      IntVector.broadcast(INTS, 1).sub(dropped.and(finite).lanewise(LSHR, 31)).intoArray(batch.marks, i);
    }
  }
}
