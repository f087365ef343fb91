package fathom.surface;

/**
 * How far a triangle may lie from where it was meant to, along its normal, because its input was rounded. Two triangles
 * are coplanar at a point if their planes are no farther apart there than {@link #between}, and {@link #areParallel}.
 *
 * @param decimal the part that comes from writing the coordinates as decimals
 * @param binary the part that comes from holding them as floats
 */
public record PlaneTolerance(double decimal, double binary) {
  /** The height within which two triangles were meant to lie in one plane. */
  public static double between(PlaneTolerance a, PlaneTolerance b) {
    // Where one has more decimals, it was placed by them, and the other is no rougher for it.
    double finer = Math.min(a.decimal, b.decimal);
    return (finer > 0 ? 2 * finer : a.decimal + b.decimal) + a.binary + b.binary;
  }

  /**
   * Whether two planes agree over a whole triangle, and do not just cross.
   *
   * @param sine of the angle between the planes
   * @param width the least height of either triangle over any of its sides
   * @param tolerance from {@link #between}
   */
  public static boolean areParallel(double sine, double width, double tolerance) {
    return sine == 0 || sine * width <= 3 * tolerance;
  }

  /** The most that this triangle adds to {@link #between}, whatever the other is. */
  public double most() {
    return 2 * decimal + binary;
  }
}
