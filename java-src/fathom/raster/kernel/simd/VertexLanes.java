package fathom.raster.kernel.simd;

import static fathom.raster.kernel.Batch.OUTCODE;
import static fathom.raster.kernel.Batch.X;
import static fathom.raster.kernel.Batch.Y;
import static fathom.raster.kernel.Batch.Z;
import static fathom.raster.kernel.Kernel.ROUNDER;
import static fathom.raster.kernel.Kernel.SAFE_RANGE;
import static fathom.raster.kernel.simd.Lanes.FLOATS;
import static jdk.incubator.vector.VectorOperators.GE;
import static jdk.incubator.vector.VectorOperators.GT;
import static jdk.incubator.vector.VectorOperators.LE;

import fathom.raster.kernel.Batch;
import fathom.raster.kernel.Frustum;
import fathom.raster.kernel.VertexStage;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorMask;

/** The transform, a corner to a lane. Loops run on into the arrays' padding. */
final class VertexLanes {
  private VertexLanes() {}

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
      clipX.mul(inverseW).mul(stage.scaleX).add(stage.centreX).intoArray(window, X + i);
      clipY.mul(inverseW).mul(stage.scaleY).add(stage.centreY).intoArray(window, Y + i);
      clipZ.mul(inverseW).mul(stage.scaleZ).add(stage.centreZ).intoArray(window, Z + i);
    }
  }

  static void projectAny(VertexStage stage, float[] source, int at, int stride, Batch batch, Frustum frustum) {
    float[] m = stage.toClip;
    for (int i = 0; i - 3 * batch.count < 0; i += Lanes.COUNT) {
      FloatVector x = FloatVector.fromArray(FLOATS, source, at + i);
      FloatVector y = FloatVector.fromArray(FLOATS, source, at + stride + i);
      FloatVector z = FloatVector.fromArray(FLOATS, source, at + 2 * stride + i);
      FloatVector clipX = x.mul(m[0]).add(y.mul(m[4])).add(z.mul(m[8])).add(m[12]);
      FloatVector clipY = x.mul(m[1]).add(y.mul(m[5])).add(z.mul(m[9])).add(m[13]);
      FloatVector clipZ = x.mul(m[2]).add(y.mul(m[6])).add(z.mul(m[10])).add(m[14]);
      FloatVector clipW = x.mul(m[3]).add(y.mul(m[7])).add(z.mul(m[11])).add(m[15]);
      FloatVector inverseW = FloatVector.broadcast(FLOATS, 1f).div(clipW);
      FloatVector windowX = clipX.mul(inverseW).mul(stage.scaleX).add(stage.centreX);
      FloatVector windowY = clipY.mul(inverseW).mul(stage.scaleY).add(stage.centreY);
      FloatVector low = clipW.mul(stage.ndcLow);
      FloatVector slack = clipW.abs().mul(Frustum.SLACK);
      VectorMask<Float> safe = clipZ.compare(GE, low).and(clipZ.compare(LE, clipW)).and(inverseW.compare(GT, 0f))
          .and(windowX.abs().compare(LE, SAFE_RANGE)).and(windowY.abs().compare(LE, SAFE_RANGE));
      // The bits of a small whole number are the low ones of its sum with the rounder, whose sign serves too.
      FloatVector zero = FloatVector.zero(FLOATS);
      zero.blend(1f, clipX.lt(clipW.mul(frustum.left).sub(slack)))
          .add(zero.blend(2f, clipW.mul(frustum.right).add(slack).lt(clipX)))
          .add(zero.blend(4f, clipY.lt(clipW.mul(frustum.bottom).sub(slack))))
          .add(zero.blend(8f, clipW.mul(frustum.top).add(slack).lt(clipY)))
          .add(zero.blend(16f, clipZ.lt(low)))
          .add(zero.blend(32f, clipW.lt(clipZ)))
          .add(ROUNDER)
          .mul(FloatVector.broadcast(FLOATS, -1f).blend(1f, safe))
          .reinterpretAsInts().and(frustum.planes & ~Float.floatToRawIntBits(ROUNDER))
          .intoArray(batch.ints, OUTCODE + i);
      windowX.intoArray(batch.window, X + i);
      windowY.intoArray(batch.window, Y + i);
      clipZ.mul(inverseW).mul(stage.scaleZ).add(stage.centreZ).intoArray(batch.window, Z + i);
    }
  }
}
