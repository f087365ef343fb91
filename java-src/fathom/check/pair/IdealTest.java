package fathom.check.pair;

import fathom.check.exact.ExactTriangle;
import fathom.check.exact.CheckedDraw;
import fathom.draw.state.Compare;

/** The depth test of an exact pipeline with an infinitely fine buffer. What it gets wrong is state. */
final class IdealTest {
  private IdealTest() {}

  /** Whether a triangle passes against the cleared buffer. */
  static boolean beatsClear(ExactTriangle front, double inverseDepth) {
    return front.checked.followsPrepass
        || accepts(front.checked.call.compare, front.idealWindowDepth(inverseDepth), front.checked.clearDepth);
  }

  /** Whether {@code front} would end up showing, and not {@code back}. */
  static boolean shows(ExactTriangle front, double frontInverseDepth, ExactTriangle back, double backInverseDepth) {
    if (!beatsClear(front, frontInverseDepth)) {
      return false;
    }
    boolean frontFirst = front.id < back.id;
    CheckedDraw first = frontFirst ? front.checked : back.checked;
    CheckedDraw second = frontFirst ? back.checked : front.checked;
    double frontDepth = front.idealWindowDepth(frontInverseDepth);
    double backDepth = back.idealWindowDepth(backInverseDepth);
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

  private static boolean accepts(Compare compare, double incoming, double stored) {
    return compare.passes(incoming > stored ? 2 : incoming < stored ? 0 : 1, 1);
  }
}
