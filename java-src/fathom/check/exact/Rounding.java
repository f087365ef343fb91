package fathom.check.exact;

import fathom.check.surface.InputRounding;
import fathom.draw.DrawCall;
import fathom.draw.state.Arithmetic;
import org.joml.Matrix4d;
import org.joml.Matrix4dc;
import org.joml.Vector3d;
import org.joml.Vector3dc;

/**
 * How far rounding can move one call's triangles: in the file that they came from, and in the
 * float32 of any GPU, whatever the order of its sums.
 *
 * <p>A sum of products is taken to be off by {@link #ERROR} times the sum of their sizes. The worst
 * case would call most scenes risky, and no real vertex meets it; a test holds this one to Mesa.
 */
final class Rounding {
  private static final double HALF_ULP = 0x1p-24;
  private static final double ERROR = 0.6 * HALF_ULP;

  /** The roundings from clip space to a fragment: divide, viewport, and the plane's two terms. */
  private static final double WINDOW_ROUNDINGS = 2;

  private final DrawCall call;
  private final boolean precomposed;
  private final Matrix4dc modelView;
  private final Matrix4dc termsToClip;
  private final InputRounding input;

  Rounding(DrawCall call) {
    this.call = call;
    precomposed = call.pass.arithmetic().matrices() == Arithmetic.Matrices.PRECOMPOSED;
    modelView = call.pass.view().mul(call.draw.model(), new Matrix4d());
    termsToClip = InputRounding.sizes(call.pass.projection().matrix());
    input = new InputRounding(call.draw, call.pass.view());
  }

  void assess(ExactTriangle triangle, Vector3dc reach, Vector3d scratch) {
    input.termSizes(reach, scratch);
    triangle.decimalTolerance = input.tolerance(reach, triangle.normal).decimal();
    triangle.binaryTolerance = input.tolerance(reach, triangle.normal).binary();
    triangle.error0 = 0;
    triangle.error1 = 0;
    triangle.error2 = 0;
    if (call.pass.arithmetic().float32()) {
      assessTransform(triangle, reach, scratch);
      assessWindow(triangle);
    }
  }

  /** {@code terms} arrives as the sizes of the terms of the eye coordinates. */
  private void assessTransform(ExactTriangle triangle, Vector3dc reach, Vector3d terms) {
    double alongNormal = 0;
    if (!precomposed) {
      // An error in eye space moves clip z and w together, so only its part off the plane counts.
      if (call.pass.arithmetic().matrices() == Arithmetic.Matrices.CAMERA_RELATIVE) {
        terms.set(rowTerms(modelView, 0, reach), rowTerms(modelView, 1, reach), rowTerms(modelView, 2, reach));
      }
      Vector3dc normal = triangle.normal;
      alongNormal = Math.abs(normal.x() * terms.x) + Math.abs(normal.y() * terms.y) + Math.abs(normal.z() * terms.z);
      triangle.reachInEyeSpace(terms);
    }
    double clipW = call.mapping.perspective() ? rowTerms(termsToClip, 3, terms) : 0;
    double clipZ = rowTerms(termsToClip, 2, terms);
    double sideways =
        Math.abs(triangle.perX) * call.pass.viewport().width() / 2 * (rowTerms(termsToClip, 0, terms) + clipW)
            + Math.abs(triangle.perY) * call.pass.viewport().height() / 2 * (rowTerms(termsToClip, 1, terms) + clipW);
    double offPlane = alongNormal * triangle.inverseDepthPerHeight;
    if (call.mapping.perspective()) {
      double toW = termsToClip.m23();
      boolean projective = triangle.checked.depthStep.power == 0;
      double depth = projective ? (clipZ + termsToClip.m22() / toW * clipW) / termsToClip.m32() : 0;
      triangle.error1 += ERROR * (depth + sideways / toW + offPlane);
      triangle.error2 += ERROR * clipW / toW;
    } else {
      triangle.error0 += ERROR * (clipZ / termsToClip.m22() + sideways / termsToClip.m33() + offPlane);
    }
  }

  private void assessWindow(ExactTriangle triangle) {
    DepthStep depthStep = triangle.checked.depthStep;
    double error = WINDOW_ROUNDINGS * ERROR;
    triangle.error0 += error * Math.abs(triangle.perX) * call.pass.viewport().right();
    triangle.error0 += error * Math.abs(triangle.perY) * call.pass.viewport().top();
    triangle.error1 += error;
    if (depthStep.power == 0) {
      // The part of window depth that does not shrink with distance. Reversing is what removes it.
      double fixed = call.mapping.perspective() ? Math.abs(depthStep.windowDepth(0)) : 1;
      boolean centred = !call.pass.projection().volume().zeroToOne();
      triangle.error0 += error * depthStep.rate * Math.max(fixed, centred ? 0.5 : 0);
    } else if (!call.format.floating()) {
      triangle.error1 += depthStep.power == 1 ? ERROR * depthStep.rate : 0;
      triangle.error2 += depthStep.power == 2 ? ERROR * depthStep.rate : 0;
    }
  }

  private static double rowTerms(Matrix4dc matrix, int row, Vector3dc sizes) {
    return Math.abs(matrix.get(0, row)) * sizes.x()
        + Math.abs(matrix.get(1, row)) * sizes.y()
        + Math.abs(matrix.get(2, row)) * sizes.z()
        + Math.abs(matrix.get(3, row));
  }
}
