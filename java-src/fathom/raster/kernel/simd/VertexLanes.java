package fathom.raster.kernel.simd;

import static fathom.raster.kernel.Batch.OUTCODE;
import static fathom.raster.kernel.Batch.W;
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

/**
 * The transform, a corner to a lane. Loops run on into the arrays' padding. It takes several of them, because C2 stops
 * inlining in a longer method, and the vectors after that point are allocated.
 */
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

  static void toClip(float[] m, float[] source, int at, int stride, int corners, float[] window) {
    // In locals, these are broadcast once. The stores to the window could have changed an array.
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
      x.mul(xx).add(y.mul(xy)).add(z.mul(xz)).add(x1).intoArray(window, X + i);
      x.mul(yx).add(y.mul(yy)).add(z.mul(yz)).add(y1).intoArray(window, Y + i);
      x.mul(zx).add(y.mul(zy)).add(z.mul(zz)).add(z1).intoArray(window, Z + i);
      x.mul(wx).add(y.mul(wy)).add(z.mul(wz)).add(w1).intoArray(window, W + i);
    }
  }

  /** Takes the corners from clip space to window space, in place. */
  static void toWindow(VertexStage stage, int corners, float[] window) {
    for (int i = 0; i - corners < 0; i += Lanes.COUNT) {
      FloatVector inverseW = FloatVector.broadcast(FLOATS, 1f).div(FloatVector.fromArray(FLOATS, window, W + i));
      FloatVector x = FloatVector.fromArray(FLOATS, window, X + i).mul(inverseW);
      FloatVector y = FloatVector.fromArray(FLOATS, window, Y + i).mul(inverseW);
      FloatVector z = FloatVector.fromArray(FLOATS, window, Z + i).mul(inverseW);
      x.mul(stage.scaleX).add(stage.centreX).intoArray(window, X + i);
      y.mul(stage.scaleY).add(stage.centreY).intoArray(window, Y + i);
      z.mul(stage.scaleZ).add(stage.centreZ).intoArray(window, Z + i);
    }
  }

  /** Sets the outcodes of corners that are in clip space. */
  static void outcodes(VertexStage stage, Batch batch, Frustum frustum) {
    for (int i = 0; i - 3 * batch.count < 0; i += Lanes.COUNT) {
      FloatVector clipX = FloatVector.fromArray(FLOATS, batch.window, X + i);
      FloatVector clipY = FloatVector.fromArray(FLOATS, batch.window, Y + i);
      FloatVector clipZ = FloatVector.fromArray(FLOATS, batch.window, Z + i);
      FloatVector clipW = FloatVector.fromArray(FLOATS, batch.window, W + i);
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
    }
  }
}
