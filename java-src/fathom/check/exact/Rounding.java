package fathom.check.exact;

import fathom.draw.DrawCall;
import fathom.draw.state.Arithmetic;
import fathom.surface.InputRounding;
import fathom.surface.PlaneTolerance;
import org.joml.Matrix4d;
import org.joml.Matrix4dc;
import org.joml.Vector3d;
import org.joml.Vector3dc;

/**
 * How far rounding can move one call's triangles: in the file that they came from, in the float32 of any GPU, whatever
 * the order of its sums, and when their corners are snapped to subpixels.
 *
 * <p>A sum of products is taken to be off by {@link #ERROR} times the sum of their sizes. The worst case would call
 * most scenes risky, and no real vertex meets it; tests hold this one to Mesa and to SwiftShader.
 */
final class Rounding {
  private static final double HALF_ULP = 0x1p-24;
  private static final double ERROR = 0.6 * HALF_ULP;

  /** The roundings from clip space to a fragment: divide, viewport, and the plane's two terms. */
  private static final double WINDOW_ROUNDINGS = 2;

  /** A triangle is far from the origin if the terms that make up its place are this many times their sum. */
  private static final double FAR = 16;

  final Matrix4dc modelView;

  /** Snapping moves a corner by at most this many pixels along each axis. */
  final double snap;

  private final DrawCall call;
  private final Arithmetic.Matrices matrices;
  private final Matrix4dc termsToClip;
  private final InputRounding input;

  Rounding(DrawCall call) {
    this.call = call;
    matrices = call.pass.arithmetic().matrices();
    modelView = call.pass.view().mul(call.draw.model(), new Matrix4d());
    snap = 0.5 / (1 << call.pass.arithmetic().subpixelBits());
    termsToClip = InputRounding.sizes(call.pass.projection().matrix());
    input = new InputRounding(call.draw, call.pass.view());
  }

  /** The tolerance of an id along a normal in eye space. */
  PlaneTolerance tolerance(int id, Vector3dc normal) {
    return input.tolerance(call.element(id), normal);
  }

  /** Sets a triangle's tolerance and rounding error. The two vectors are scratch space. */
  void assess(ExactTriangle triangle, Vector3d reach, Vector3d terms) {
    input.reach(call.element(triangle.id), reach);
    triangle.tolerance = input.tolerance(reach, triangle.normal);
    triangle.error0 = 0;
    triangle.error1 = 0;
    triangle.error2 = 0;
    triangle.farFromOrigin = false;
    if (call.pass.arithmetic().float32()) {
      if (matrices == Arithmetic.Matrices.CAMERA_RELATIVE) {
        terms.set(rowTerms(modelView, 0, reach), rowTerms(modelView, 1, reach), rowTerms(modelView, 2, reach));
      } else {
        input.termSizes(reach, terms);
      }
      Vector3dc inEyeSpace = triangle.reachInEyeSpace(reach);
      triangle.farFromOrigin = terms.lengthSquared() > FAR * FAR * inEyeSpace.lengthSquared();
      assessTransform(triangle, terms, inEyeSpace);
      assessWindow(triangle);
    }
  }

  /** {@code eyeTerms} are the sizes of the terms of the eye coordinates, and {@code inEyeSpace} those of their sums. */
  private void assessTransform(ExactTriangle triangle, Vector3dc eyeTerms, Vector3dc inEyeSpace) {
    // An error in eye space moves clip z and w together, so only its part off the plane counts.
    Vector3dc normal = triangle.normal;
    double alongNormal = matrices == Arithmetic.Matrices.PRECOMPOSED
        ? 0
        : Math.abs(normal.x() * eyeTerms.x()) + Math.abs(normal.y() * eyeTerms.y())
        + Math.abs(normal.z() * eyeTerms.z());
    boolean throughEyeSpace =
        matrices == Arithmetic.Matrices.SEPARATE || matrices == Arithmetic.Matrices.CAMERA_RELATIVE;
    Vector3dc terms = throughEyeSpace ? inEyeSpace : eyeTerms;
    double clipW = call.mapping.perspective() ? rowTerms(termsToClip, 3, terms) : 0;
    double clipZ = rowTerms(termsToClip, 2, terms);
    double sideways =
        Math.abs(triangle.slopeX) * call.pass.viewport().width() / 2 * (rowTerms(termsToClip, 0, terms) + clipW)
            + Math.abs(triangle.slopeY) * call.pass.viewport().height() / 2 * (rowTerms(termsToClip, 1, terms) + clipW);
    double offPlane = alongNormal * triangle.inverseDepthPerHeight;
    if (call.mapping.perspective()) {
      double toW = termsToClip.m23();
      double depth = call.projective ? (clipZ + termsToClip.m22() / toW * clipW) / termsToClip.m32() : 0;
      triangle.error1 += ERROR * (depth + sideways / toW + offPlane);
      triangle.error2 += ERROR * clipW / toW;
    } else {
      triangle.error0 += ERROR * (clipZ / termsToClip.m22() + sideways / termsToClip.m33() + offPlane);
    }
  }

  private void assessWindow(ExactTriangle triangle) {
    DepthStep depthStep = triangle.checked.depthStep;
    double error = WINDOW_ROUNDINGS * ERROR;
    triangle.error0 += error * Math.abs(triangle.slopeX) * call.pass.viewport().right();
    triangle.error0 += error * Math.abs(triangle.slopeY) * call.pass.viewport().top();
    triangle.error1 += error;
    if (depthStep.affine) {
      // The part of window depth that does not shrink with distance. Reversing is what removes it.
      double fixed = call.mapping.perspective() ? Math.abs(depthStep.windowDepth(0, 0, 0)) : 1;
      boolean centred = !call.pass.projection().volume().zeroToOne();
      triangle.error0 += error * depthStep.rate0 * Math.max(fixed, centred ? 0.5 : 0);
    } else if (!call.format.floating()) {
      triangle.error0 += ERROR * depthStep.rate0;
      triangle.error1 += ERROR * depthStep.rate1;
      triangle.error2 += ERROR * depthStep.rate2;
    }
  }

  private static double rowTerms(Matrix4dc matrix, int row, Vector3dc sizes) {
    return Math.abs(matrix.get(0, row)) * sizes.x()
        + Math.abs(matrix.get(1, row)) * sizes.y()
        + Math.abs(matrix.get(2, row)) * sizes.z()
        + Math.abs(matrix.get(3, row));
  }
}
