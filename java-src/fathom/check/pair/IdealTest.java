package fathom.check.pair;

import fathom.check.exact.ExactTriangle;
import fathom.check.exact.Role;
import fathom.draw.state.Compare;

/** The depth test of an exact pipeline with an infinitely fine buffer. What it gets wrong is state. */
final class IdealTest {
  private IdealTest() {}

  /** Whether a triangle passes against the cleared buffer. */
  static boolean beatsClear(ExactTriangle front, double nearness) {
    return front.role.followsPrepass
        || accepts(front.role.call.compare, front.idealWindowDepth(nearness), front.role.clearDepth);
  }

  /** Whether {@code front} would end up showing, and not {@code back}. */
  static boolean shows(ExactTriangle front, double frontNearness, ExactTriangle back, double backNearness) {
    if (!beatsClear(front, frontNearness)) {
      return false;
    }
    boolean frontFirst = front.id < back.id;
    Role first = frontFirst ? front.role : back.role;
    Role second = frontFirst ? back.role : front.role;
    double frontDepth = front.idealWindowDepth(frontNearness);
    double backDepth = back.idealWindowDepth(backNearness);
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
