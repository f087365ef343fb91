package fathom.draw.state;

/**
 * The precision of transform and interpolation, and how the matrices reach a vertex.
 *
 * @param subpixelBits corners are snapped to a grid of 2 to this power steps a pixel
 */
public record Arithmetic(boolean float32, Matrices matrices, Interpolation interpolation, int subpixelBits) {
  public static final int LEAST_SUBPIXEL_BITS = 4;
  public static final int MOST_SUBPIXEL_BITS = 8;
  public static final Arithmetic DEFAULT = new Arithmetic(true, Matrices.PRECOMPOSED);

  /** The order of the products. It matters in float32 only. */
  public enum Matrices {
    /** (projection * view * model) * vertex. */
    PRECOMPOSED,
    /** projection * (view * (model * vertex)). */
    SEPARATE,
    /** projection * (modelView * vertex), where modelView was composed in doubles. */
    CAMERA_RELATIVE,
    /** (projection * view) * (model * vertex). */
    VIEW_PROJECTION
  }

  /** Which corners a triangle's depth plane passes through. Coverage always uses the snapped ones. */
  public enum Interpolation {
    /** The corners before snapping, as in Mesa. */
    EXACT,
    /** The snapped corners, as in Direct3D and SwiftShader. */
    SNAPPED
  }

  public Arithmetic {
    if (subpixelBits < LEAST_SUBPIXEL_BITS || subpixelBits > MOST_SUBPIXEL_BITS) {
      throw new IllegalArgumentException("A rasterizer has from 4 to 8 subpixel bits, not " + subpixelBits);
    }
  }

  /** Mesa's interpolation and subpixel bits. */
  public Arithmetic(boolean float32, Matrices matrices) {
    this(float32, matrices, Interpolation.EXACT, MOST_SUBPIXEL_BITS);
  }

  public double round(double value) {
    return float32 ? (float) value : value;
  }
}
