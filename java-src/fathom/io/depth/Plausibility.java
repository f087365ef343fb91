package fathom.io.depth;

/** Internal. Measures that tell a picture of depth from the same bits read the wrong way. */
public final class Plausibility {
  /** The bit patterns of the floats 2^-31 and 1. */
  private static final double LEAST_FLOAT = 0x30000000;
  private static final double FLOAT_ONE = 0x3F800000;

  private Plausibility() {}

  /** Returns the share of the covered pixels that lie nearer than {@code limit}. */
  public static double shareNearer(Grid eyeDepths, double limit) {
    double covered = 0;
    double nearer = 0;
    for (double eyeDepth : eyeDepths.values) {
      covered += eyeDepth != 0 ? 1 : 0;
      nearer += eyeDepth != 0 && eyeDepth < limit ? 1 : 0;
    }
    return nearer / Math.max(1, covered);
  }

  /**
   * Returns the mean difference between neighbours over the mean deviation of all pixels. Noise has about 1.3, and
   * a picture far less.
   */
  public static double roughness(Grid grid) {
    double[] values = grid.values;
    double mean = 0;
    for (double value : values) {
      mean += Double.isFinite(value) ? value / values.length : 0;
    }
    double deviations = 0;
    double differences = 0;
    for (int i = 0; i < values.length; i++) {
      double left = i % grid.width == 0 ? values[i] : values[i - 1];
      double above = i < grid.width ? values[i] : values[i - grid.width];
      double difference = (Math.abs(values[i] - left) + Math.abs(values[i] - above)) / 2;
      if (Double.isFinite(difference)) {
        differences += difference;
        deviations += Math.abs(values[i] - mean);
      }
    }
    return differences == 0 ? 0 : differences / deviations;
  }

  /** Returns whether every word that is not 0 has the bits of a float depth, which integer depths seldom have. */
  public static boolean areFloatBits(Grid words) {
    Grid.Span span = words.span();
    return span.count() > 0 && span.least() >= LEAST_FLOAT && span.greatest() <= FLOAT_ONE;
  }
}
