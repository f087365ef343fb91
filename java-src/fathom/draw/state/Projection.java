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

    /** OpenGL's defaults: not reversed, over -1 to 1, and clipped. */
    public static Volume between(double near, double far) {
      return new Volume(near, far, false, false, false);
    }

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

  /**
   * A projection whose planes are read from its matrix, where they cross the view axis. A tilted near plane may cut
   * the whole axis away, and then they are read along the corner ray that comes into view soonest.
   */
  public static Projection ofMatrix(Matrix4dc matrix, boolean zeroToOne, boolean clamp) {
    if (!hasProjectiveLastRow(matrix)) {
      throw new InputException(
          "its last row must be [0 0 -1 0] or [0 0 0 1]. A view matrix belongs in the camera.");
    }
    Volume volume = DepthRow.reference(matrix, zeroToOne).volume(zeroToOne, clamp);
    if (!(volume.near() < volume.far()) || matrix.determinant() == 0) {
      throw new InputException("it is singular, or shows no range of depths.");
    }
    return new Projection(new Matrix4d(matrix), volume);
  }

  /** Whether a matrix is likelier to be a projection with its rows and columns swapped than one as it stands. */
  public static boolean looksTransposed(Matrix4dc matrix) {
    Matrix4d swapped = matrix.transpose(new Matrix4d());
    if (matrix.m33() != 0) {
      return !hasProjectiveLastRow(matrix) && hasProjectiveLastRow(swapped) && swapped.m20() == 0 && swapped.m21() == 0;
    }
    // Both ways are valid in perspective, but only one has clip w equal to the distance.
    return matrix.m30() == 0 && matrix.m31() == 0 && Math.abs(matrix.m32()) == 1 && Math.abs(matrix.m23()) != 1;
  }

  public boolean isPerspective() {
    return matrix.m23() != 0;
  }

  /** Whether the near plane is tilted, so that window depth depends on the pixel too. */
  public boolean isOblique() {
    return matrix.m02() != 0 || matrix.m12() != 0;
  }

  /** The mapping along the ray that the planes were read from. Its slope holds for every ray. */
  public DepthMapping mapping(Encoding encoding, DepthRange range) {
    return DepthRow.reference(matrix, volume.zeroToOne()).mapping(volume, encoding, range);
  }

  /** The mapping along the ray through a point from -1 to 1 across the viewport, for a tilted near plane. */
  public DepthMapping mappingAt(double ndcX, double ndcY, DepthRange range) {
    DepthRow row = DepthRow.through(matrix, ndcX, ndcY);
    return row.mapping(row.volume(volume.zeroToOne(), volume.clamp()), Encoding.PROJECTIVE, range);
  }

  private static boolean hasProjectiveLastRow(Matrix4dc matrix) {
    boolean perspective = matrix.m23() < 0 && matrix.m33() == 0;
    boolean parallel = matrix.m23() == 0 && matrix.m33() > 0;
    return matrix.m03() == 0 && matrix.m13() == 0 && (perspective || parallel);
  }

  private static Matrix4d sides(double left, double right, double bottom, double top) {
    return new Matrix4d().m00(2 / (right - left)).m11(2 / (top - bottom));
  }

  /** Clip z and w along one ray, as functions of eye z: m22 z + m32, and m23 z + m33. */
  private record DepthRow(double m22, double m32, double m23, double m33) {
    static DepthRow reference(Matrix4dc m, boolean zeroToOne) {
      DepthRow best = new DepthRow(m.m22(), m.m32(), m.m23(), m.m33());
      if (best.volume(zeroToOne, false).near() == Double.POSITIVE_INFINITY) {
        for (int corner = 0; corner < 4; corner++) {
          DepthRow row = through(m, 2 * (corner & 1) - 1, (corner & 2) - 1);
          best = row.volume(zeroToOne, false).near() < best.volume(zeroToOne, false).near() ? row : best;
        }
      }
      return best;
    }

    static DepthRow through(Matrix4dc m, double ndcX, double ndcY) {
      // The tilt is perX * clip x + perY * clip y, and along a ray both of those are multiples of clip w.
      double determinant = m.m00() * m.m11() - m.m10() * m.m01();
      double perX = (m.m02() * m.m11() - m.m12() * m.m01()) / determinant;
      double perY = (m.m12() * m.m00() - m.m02() * m.m10()) / determinant;
      double perW = perX * ndcX + perY * ndcY;
      return new DepthRow(
          m.m22() - perX * m.m20() - perY * m.m21() + perW * m.m23(),
          m.m32() - perX * m.m30() - perY * m.m31() + perW * m.m33(),
          m.m23(),
          m.m33());
    }

    Volume volume(boolean zeroToOne, boolean clamp) {
      double low = planeAt(zeroToOne ? 0 : -1);
      double high = planeAt(1);
      return new Volume(Math.min(low, high), Math.max(low, high), low > high, zeroToOne, clamp);
    }

    DepthMapping mapping(Volume volume, Encoding encoding, DepthRange range) {
      DepthRange used = range;
      if (Double.isInfinite(volume.far()) && m22 / m23 != volume.ndcAtFar()) {
        // Even infinity falls short of the far end of the range.
        double share = (m22 / m23 - volume.ndcLow()) / (1 - volume.ndcLow());
        double end = range.near() + share * (range.far() - range.near());
        used = volume.reversed() ? new DepthRange(end, range.far()) : new DepthRange(range.near(), end);
      }
      return new DepthMapping(m23 != 0, volume.near(), volume.far(), volume.reversed(), encoding, used);
    }

    private double planeAt(double ndcDepth) {
      double eyeDepth = (m32 - ndcDepth * m33) / (m22 - ndcDepth * m23);
      // A perspective plane that comes out behind the eye is one that no point ever reaches.
      return m23 != 0 && !(eyeDepth > 0) ? Double.POSITIVE_INFINITY : eyeDepth;
    }
  }
}
