package fathom.check.pair;

import fathom.check.exact.CheckedDraw;
import fathom.check.exact.ExactTriangle;
import fathom.draw.state.Compare;

/** The depth test of an exact pipeline with an infinitely fine buffer. What it gets wrong is state. */
final class IdealTest {
  private IdealTest() {}

  /** Whether a triangle passes against the cleared buffer. */
  static boolean beatsClear(ExactTriangle front, double inverseDepth, int x, int y) {
    return front.checked.followsPrepass
        || accepts(front.checked.call.compare, front.idealWindowDepth(inverseDepth, x, y), front.checked.clearDepth);
  }

  /** Whether {@code front} would end up showing, and not {@code back}. */
  static boolean shows(
      ExactTriangle front, double frontInverseDepth, ExactTriangle back, double backInverseDepth, int x, int y) {
    if (!beatsClear(front, frontInverseDepth, x, y)) {
      return false;
    }
    boolean frontFirst = front.id < back.id;
    CheckedDraw first = frontFirst ? front.checked : back.checked;
    CheckedDraw second = frontFirst ? back.checked : front.checked;
    double frontDepth = front.idealWindowDepth(frontInverseDepth, x, y);
    double backDepth = back.idealWindowDepth(backInverseDepth, x, y);
    if (first.epoch != second.epoch) {
      return !frontFirst;
    }
    if (second.followsPrepass) {
      return second.away() * (backDepth - frontDepth) > 0;
    }
    if (!first.call.writesDepth && !first.followsPrepass) {
      return !frontFirst;
    }
    return frontFirst
        ? !accepts(second.call.compare, backDepth, frontDepth)
        : accepts(second.call.compare, frontDepth, backDepth);
  }

  /** Whether the later of two is painted over the earlier whatever their depths: no test, or no write before it. */
  static boolean isSettled(ExactTriangle a, ExactTriangle b) {
    CheckedDraw first = a.id < b.id ? a.checked : b.checked;
    CheckedDraw second = a.id < b.id ? b.checked : a.checked;
    return first.epoch != second.epoch
        || second.call.compare == Compare.ALWAYS
        || !(first.call.writesDepth || first.followsPrepass);
  }

  static boolean accepts(Compare compare, double incoming, double stored) {
    return compare.passes(incoming > stored ? 2 : incoming < stored ? 0 : 1, 1);
  }
}
