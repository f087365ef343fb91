package fathom.io.depth;

/** Internal. Measures that tell a picture of depth from the same bits read the wrong way. */
public final class Plausibility {
  /** The bit patterns of the floats 2^-31 and 1. */
  private static final double LEAST_FLOAT = 0x30000000;
  private static final double FLOAT_ONE = 0x3F800000;

  /** So few changes between neighbours are no evidence. */
  private static final int FEW = 200;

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
   * Returns how often, along rows and columns, a change turns round the one before. Noise has 2/3, and a picture of
   * surfaces far less. It is the same under any depth curve.
   */
  public static double roughness(Grid grid) {
    double[] lastDown = new double[grid.width];
    double changes = 0;
    double turns = 0;
    for (int y = 0; y < grid.height; y++) {
      double lastAcross = 0;
      for (int x = 0, i = y * grid.width; x < grid.width; x++, i++) {
        double across = x == 0 ? 0 : Math.signum(grid.values[i] - grid.values[i - 1]);
        double down = y == 0 ? 0 : Math.signum(grid.values[i] - grid.values[i - grid.width]);
        changes += (across != 0 ? 1 : 0) + (down != 0 ? 1 : 0);
        turns += (across * lastAcross < 0 ? 1 : 0) + (down * lastDown[x] < 0 ? 1 : 0);
        lastAcross = across != 0 ? across : lastAcross;
        lastDown[x] = down != 0 ? down : lastDown[x];
      }
    }
    return turns / Math.max(FEW, changes);
  }

  /** Returns whether the bits that a layout expects to be steady change far more often than its opposite's. */
  public static boolean isBackwards(Grid words, Layout layout) {
    return layout.opposite() != null
        && changes(words, layout.steadyBits()) > 1.5 * changes(words, layout.opposite().steadyBits()) + FEW;
  }

  private static double changes(Grid words, int bits) {
    double count = 0;
    for (int distance : new int[] {1, words.width}) {
      for (int i = distance; i < words.values.length; i++) {
        count += ((int) ((long) words.values[i] ^ (long) words.values[i - distance]) & bits) != 0 ? 1 : 0;
      }
    }
    return count;
  }

  /** Returns whether every word that is not 0 has the bits of a float depth, which integer depths seldom have. */
  public static boolean areFloatBits(Grid words) {
    Grid.Span span = words.span();
    return span.count() > 0 && span.least() >= LEAST_FLOAT && span.greatest() <= FLOAT_ONE;
  }
}
