package fathom.draw;

import fathom.draw.state.Viewport;
import org.joml.Matrix4dc;

/**
 * The ray through each point of a viewport, in eye space and in doubles.
 *
 * <p>A ray's point at eye depth d is origin + d * direction, where the origin has z = 0 and the
 * direction z = -1. Each of the other four coordinates is affine in window x and y.
 */
public final class PixelRays {
  /** The function perX * x + perY * y + constant of a window position. */
  public record Affine(double perX, double perY, double constant) {
    public double at(double x, double y) {
      return perX * x + perY * y + constant;
    }

    Affine plus(double weight, Affine other, double otherWeight) {
      return new Affine(
          perX * weight + other.perX * otherWeight,
          perY * weight + other.perY * otherWeight,
          constant * weight + other.constant * otherWeight);
    }
  }

  private static final Affine ONE = new Affine(0, 0, 1);

  public final Affine originX;
  public final Affine originY;
  public final Affine directionX;
  public final Affine directionY;
  private final Matrix4dc matrix;

  public PixelRays(Pass pass) {
    Viewport port = pass.viewport();
    Matrix4dc m = pass.projection().matrix();
    matrix = m;
    Affine ndcX =
        new Affine(2.0 / port.width(), 0, -2.0 * (port.x() + (double) port.shiftX()) / port.width() - 1);
    Affine ndcY =
        new Affine(0, 2.0 / port.height(), -2.0 * (port.y() + (double) port.shiftY()) / port.height() - 1);
    // Solve clip x = ndcX * clip w, and likewise y, for eye x and y.
    double determinant = m.m00() * m.m11() - m.m10() * m.m01();
    Affine fixedX = ndcX.plus(m.m33(), ONE, -m.m30());
    Affine fixedY = ndcY.plus(m.m33(), ONE, -m.m31());
    Affine perDepthX = ndcX.plus(-m.m23(), ONE, m.m20());
    Affine perDepthY = ndcY.plus(-m.m23(), ONE, m.m21());
    originX = fixedX.plus(m.m11() / determinant, fixedY, -m.m10() / determinant);
    originY = fixedY.plus(m.m00() / determinant, fixedX, -m.m01() / determinant);
    directionX = perDepthX.plus(m.m11() / determinant, perDepthY, -m.m10() / determinant);
    directionY = perDepthY.plus(m.m00() / determinant, perDepthX, -m.m01() / determinant);
  }

  /** Eye x of the point at an eye depth on the ray through a window position. */
  public double eyeX(double x, double y, double eyeDepth) {
    return originX.at(x, y) + eyeDepth * directionX.at(x, y);
  }

  public double eyeY(double x, double y, double eyeDepth) {
    return originY.at(x, y) + eyeDepth * directionY.at(x, y);
  }

  public double clipW(double eyeDepth) {
    return matrix.m33() - matrix.m23() * eyeDepth;
  }
}
