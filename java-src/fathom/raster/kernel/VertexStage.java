package fathom.raster.kernel;

import fathom.buffer.DepthRange;
import fathom.draw.DrawCall;
import fathom.draw.Pass;
import fathom.draw.state.Arithmetic;
import org.joml.Matrix4d;

/**
 * One call's way from mesh positions to clip space, and from there to the window.
 *
 * <p>The order of the float32 sums is part of what fathom models, so they are spelt out here and in
 * the kernels, and never fused. Matrices are column-major.
 */
public final class VertexStage {
  /** The last matrix, which leads to clip space. */
  public final float[] toClip = new float[16];

  public float scaleX;
  public float scaleY;
  public float scaleZ;
  public float centreX;
  public float centreY;
  public float centreZ;

  /** The low end of the clip range: -1 or 0. */
  public float ndcLow;

  /** The affine matrices that come before {@link #toClip}, if they are kept separate. */
  public final float[][] before = new float[2][16];

  public int beforeCount;

  private final Matrix4d modelView = new Matrix4d();
  private final double[] exactModelView = new double[16];
  private final double[] exactProjection = new double[16];
  private final double[] widened = new double[16];
  private final float[] projection = new float[16];
  private final float[] view = new float[16];
  private final float[] projectionView = new float[16];
  private DrawCall call;
  private double exactScaleZ;
  private double exactCentreZ;

  public DrawCall call() {
    return call;
  }

  /** Lets go of the call. */
  public void release() {
    call = null;
  }

  public void load(DrawCall next) {
    // The calls of a pass share its rays, and no other call has them.
    if (call == null || call.rays != next.rays) {
      loadPass(next.pass);
    }
    call = next;
    DepthRange range = call.draw.depth().range();
    exactScaleZ = (range.far() - range.near()) / (1 - ndcLow);
    exactCentreZ = range.near() - ndcLow * exactScaleZ;
    scaleZ = (float) exactScaleZ;
    centreZ = (float) exactCentreZ;
    Arithmetic arithmetic = call.pass.arithmetic();
    if (!arithmetic.float32() || arithmetic.matrices() == Arithmetic.Matrices.CAMERA_RELATIVE) {
      call.pass.view().mul(call.draw.model(), modelView).get(exactModelView);
      narrow(exactModelView, before[0]);
      beforeCount = 1;
    } else {
      narrow(call.draw.model().get(widened), before[0]);
      before[1] = view;
      beforeCount = switch (arithmetic.matrices()) {
        case SEPARATE -> 2;
        case VIEW_PROJECTION -> 1;
        default -> 0;
      };
    }
    if (beforeCount == 0) {
      multiply(projectionView, before[0], toClip);
    } else {
      boolean fromWorld = arithmetic.float32() && arithmetic.matrices() == Arithmetic.Matrices.VIEW_PROJECTION;
      System.arraycopy(fromWorld ? projectionView : projection, 0, toClip, 0, 16);
    }
  }

  /** Writes a mesh vertex's clip x, y, z and w into {@code clip}. */
  public void toClipSpace(int vertex, double[] clip) {
    System.arraycopy(call.draw.mesh().positions(), 3 * vertex, clip, 0, 3);
    if (call.pass.arithmetic().float32()) {
      for (int i = 0; i < beforeCount; i++) {
        apply(before[i], clip);
      }
      apply(toClip, clip);
    } else {
      apply(exactModelView, clip);
      apply(exactProjection, clip);
    }
  }

  /**
   * Writes window x and y into {@code window}, and third the value that is linear on screen and
   * gives depth. That is window depth for the projective encoding. For the others it is 1 / eye
   * depth in perspective, and eye depth itself in a parallel projection.
   */
  public void toWindow(double[] clip, double[] window) {
    Arithmetic arithmetic = call.pass.arithmetic();
    double inverseW = arithmetic.round(1 / arithmetic.round(clip[3]));
    window[0] = place(clip[0], inverseW, scaleX, centreX);
    window[1] = place(clip[1], inverseW, scaleY, centreY);
    if (call.projective) {
      window[2] = place(clip[2], inverseW, exactScaleZ, exactCentreZ);
    } else if (call.mapping.perspective()) {
      window[2] = arithmetic.round(-exactProjection[11] * inverseW);
    } else {
      window[2] = arithmetic.round((exactProjection[14] - clip[2]) / exactProjection[10]);
    }
  }

  /** Row {@code row} of a matrix times a point. */
  static float dot(float[] matrix, int row, float x, float y, float z) {
    return matrix[row] * x + matrix[4 + row] * y + matrix[8 + row] * z + matrix[12 + row];
  }

  private double place(double clip, double inverseW, double scale, double centre) {
    return call.pass.arithmetic().float32()
        ? (float) clip * (float) inverseW * (float) scale + (float) centre
        : clip * inverseW * scale + centre;
  }

  private void loadPass(Pass pass) {
    narrow(pass.projection().matrix().get(exactProjection), projection);
    narrow(pass.view().get(widened), view);
    multiply(projection, view, projectionView);
    scaleX = pass.viewport().width() / 2f;
    scaleY = pass.viewport().height() / 2f;
    centreX = pass.viewport().x() + scaleX + pass.viewport().shiftX();
    centreY = pass.viewport().y() + scaleY + pass.viewport().shiftY();
    ndcLow = (float) pass.projection().volume().ndcLow();
  }

  private static void apply(float[] matrix, double[] point) {
    float x = (float) point[0];
    float y = (float) point[1];
    float z = (float) point[2];
    for (int row = 0; row < 4; row++) {
      point[row] = dot(matrix, row, x, y, z);
    }
  }

  private static void apply(double[] matrix, double[] point) {
    double x = point[0];
    double y = point[1];
    double z = point[2];
    for (int row = 0; row < 4; row++) {
      point[row] = matrix[row] * x + matrix[4 + row] * y + matrix[8 + row] * z + matrix[12 + row];
    }
  }

  private static void multiply(float[] left, float[] right, float[] product) {
    for (int column = 0; column < 16; column += 4) {
      for (int row = 0; row < 4; row++) {
        product[column + row] =
            left[row] * right[column]
                + left[4 + row] * right[column + 1]
                + left[8 + row] * right[column + 2]
                + left[12 + row] * right[column + 3];
      }
    }
  }

  private static void narrow(double[] from, float[] to) {
    for (int i = 0; i < 16; i++) {
      to[i] = (float) from[i];
    }
  }
}
