package fathom.draw.state;

/** The precision of transform and interpolation, and how the matrices reach a vertex. */
public record Arithmetic(boolean float32, Matrices matrices) {
  public static final Arithmetic DEFAULT = new Arithmetic(true, Matrices.PRECOMPOSED);

  /** The order of the products. It matters in float32 only. */
  public enum Matrices {
    /** (projection * view * model) * vertex. */
    PRECOMPOSED,
    /** projection * (view * (model * vertex)). */
    SEPARATE,
    /** projection * (modelView * vertex), where modelView was composed in doubles. */
    CAMERA_RELATIVE
  }

  public double round(double value) {
    return float32 ? (float) value : value;
  }
}
