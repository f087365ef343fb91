package fathom.draw.state;

import fathom.InputException;
import fathom.buffer.DepthMapping;
import fathom.buffer.DepthRange;
import fathom.buffer.Encoding;
import org.joml.Matrix4d;
import org.joml.Matrix4dc;

/** A matrix from eye space, which looks down -z, to clip space, and the depths that it keeps. */
public record Projection(Matrix4dc matrix, Volume volume) {

  /**
   * The depths that are drawn, and how they are laid over the clip range.
   *
   * @param zeroToOne whether the clip range is 0 to 1, and not -1 to 1
   * @param clamp whether depth beyond the planes is clamped, and not clipped
   */
  public record Volume(
      double near, double far, boolean reversed, boolean zeroToOne, boolean clamp) {

    public double ndcLow() {
      return zeroToOne ? 0 : -1;
    }

    double ndcAtNear() {
      return reversed ? 1 : ndcLow();
    }

    double ndcAtFar() {
      return reversed ? ndcLow() : 1;
    }
  }

  public static Projection perspective(double fovyDegrees, double aspect, Volume volume) {
    double top = StrictMath.tan(Math.toRadians(fovyDegrees) / 2);
    return frustum(-top * aspect, top * aspect, -top, top, volume);
  }

  /** A frustum whose sides are given at eye depth 1, so that they do not move with near. */
  public static Projection frustum(
      double left, double right, double bottom, double top, Volume volume) {
    double near = volume.near();
    double nearOverSpan = near / (volume.far() - near);
    double ndcSpan = volume.ndcAtFar() - volume.ndcAtNear();
    Matrix4d matrix = sides(left, right, bottom, top);
    matrix.m20((right + left) / (right - left)).m21((top + bottom) / (top - bottom));
    matrix.m22(-(volume.ndcAtFar() + ndcSpan * nearOverSpan));
    matrix.m32(-ndcSpan * near * (1 + nearOverSpan));
    return new Projection(matrix.m23(-1).m33(0).determineProperties(), volume);
  }

  public static Projection orthographic(
      double left, double right, double bottom, double top, Volume volume) {
    double span = volume.far() - volume.near();
    Matrix4d matrix = sides(left, right, bottom, top);
    matrix.m30(-(right + left) / (right - left)).m31(-(top + bottom) / (top - bottom));
    matrix.m22((volume.ndcAtNear() - volume.ndcAtFar()) / span);
    matrix.m32((volume.ndcAtNear() * volume.far() - volume.ndcAtFar() * volume.near()) / span);
    return new Projection(matrix.determineProperties(), volume);
  }

  /** A projection whose planes are read from its matrix, where they cross the view axis. */
  public static Projection ofMatrix(Matrix4dc matrix, boolean zeroToOne, boolean clamp) {
    boolean perspective = matrix.m23() < 0 && matrix.m33() == 0;
    boolean parallel = matrix.m23() == 0 && matrix.m33() > 0;
    if (matrix.m03() != 0 || matrix.m13() != 0 || !(perspective || parallel)) {
      throw new InputException(
          "its last row must be [0 0 -1 0] or [0 0 0 1]. A view matrix belongs in the camera.");
    }
    double low = planeAt(matrix, zeroToOne ? 0 : -1);
    double high = planeAt(matrix, 1);
    if (low == high || Double.isNaN(low + high) || matrix.determinant() == 0) {
      throw new InputException("it is singular, or shows no range of depths.");
    }
    Volume volume =
        new Volume(Math.min(low, high), Math.max(low, high), low > high, zeroToOne, clamp);
    return new Projection(new Matrix4d(matrix), volume);
  }

  public boolean isPerspective() {
    return matrix.m23() != 0;
  }

  /** Whether the near plane is tilted, so that window depth depends on the pixel too. */
  public boolean isOblique() {
    return matrix.m02() != 0 || matrix.m12() != 0;
  }

  public DepthMapping mapping(Encoding encoding, DepthRange range) {
    return new DepthMapping(
        isPerspective(), volume.near(), volume.far(), volume.reversed(), encoding, range);
  }

  private static Matrix4d sides(double left, double right, double bottom, double top) {
    return new Matrix4d().m00(2 / (right - left)).m11(2 / (top - bottom));
  }

  private static double planeAt(Matrix4dc matrix, double ndcDepth) {
    double eyeDepth =
        (matrix.m32() - ndcDepth * matrix.m33()) / (matrix.m22() - ndcDepth * matrix.m23());
    // A perspective plane that comes out behind the eye is one that no point ever reaches.
    return matrix.m23() != 0 && !(eyeDepth > 0) ? Double.POSITIVE_INFINITY : eyeDepth;
  }
}
