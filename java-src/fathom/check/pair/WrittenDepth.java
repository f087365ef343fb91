package fathom.check.pair;

import fathom.check.exact.ExactTriangle;
import fathom.check.exact.FragmentLog;

/** Judges a pair of which a program wrote a depth. What it returned is the truth, so the work is in window depth. */
final class WrittenDepth {
  /** The finding where no program changed either depth, so that the geometry is still the truth. */
  static final int UNCHANGED = -1;

  private WrittenDepth() {}

  static int judge(FragmentLog log, ExactTriangle shown, ExactTriangle rival, int x, int y) {
    boolean shownWritten = !Double.isNaN(log.writtenDepth(shown.id, x, y));
    boolean rivalWritten = !Double.isNaN(log.writtenDepth(rival.id, x, y));
    if (!shownWritten && !rivalWritten) {
      return UNCHANGED;
    }
    double lead = lead(log, shown, rival, x, y);
    double step = shown.checked.call.format.step(depth(log, shown, x, y));
    double margin = step + (shownWritten ? 0 : rounding(shown, x, y)) + (rivalWritten ? 0 : rounding(rival, x, y));
    boolean settled = IdealTest.isSettled(shown, rival);
    if (lead < -margin || (lead <= 0 && settled)) {
      return Finding.NONE;
    }
    int front = lead > 0 || (lead == 0 && Decals.isLikelier(rival, shown)) ? Finding.RIVAL_IN_FRONT : 0;
    // The neighbours are taken within a square of two by two, as a GPU takes derivatives.
    double slope =
        Math.abs(lead(log, shown, rival, x ^ 1, y) - lead) + Math.abs(lead(log, shown, rival, x, y ^ 1) - lead);
    if (Math.abs(lead) <= margin && slope > 2 * margin) {
      return Finding.EDGE;
    }
    double gap = Math.abs(shown.inverseDepth(x, y) - rival.inverseDepth(x, y));
    boolean close = gap > 0 && gap < 2 * shown.checked.depthStep.stepAt(shown.inverseDepth(x, y));
    Cause cause = lead == 0 && !close ? Cause.COPLANAR
        : lead > 0 && (settled || lead > margin) ? Cause.STATE
        : Math.abs(lead) < step ? Cause.STORAGE : Cause.ARITHMETIC;
    int kind = lead > 0 ? Finding.WRONG : lead == 0 ? Finding.COPLANAR : Finding.TIED;
    return Finding.of(kind, cause, Detail.NONE) | front;
  }

  /** How much nearer the rival is. */
  private static double lead(FragmentLog log, ExactTriangle shown, ExactTriangle rival, int x, int y) {
    return shown.checked.away() * (depth(log, shown, x, y) - depth(log, rival, x, y));
  }

  private static double depth(FragmentLog log, ExactTriangle triangle, int x, int y) {
    double written = log.writtenDepth(triangle.id, x, y);
    return Double.isNaN(written)
        ? triangle.idealWindowDepth(triangle.held(triangle.inverseDepth(x, y)), x, y)
        : written;
  }

  private static double rounding(ExactTriangle triangle, int x, int y) {
    double inverseDepth = triangle.held(triangle.inverseDepth(x, y));
    return triangle.roundingError(inverseDepth) / triangle.checked.depthStep.rateAt(inverseDepth);
  }
}
