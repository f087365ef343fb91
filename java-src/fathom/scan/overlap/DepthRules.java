package fathom.scan.overlap;

import fathom.draw.DrawCall;
import fathom.draw.state.Compare;
import fathom.spatial.Instance;
import fathom.spatial.Triangle;

/** What the depth state of two calls makes of their triangles, wherever those lie. */
final class DepthRules {
  private DepthRules() {}

  /** Whether the depth that the earlier one writes decides if the later one shows. */
  static boolean compete(Instance a, Instance b) {
    DrawCall first = a.call.firstId <= b.call.firstId ? a.call : b.call;
    DrawCall second = first == a.call ? b.call : a.call;
    return a.layer == b.layer && (a.levels & b.levels) != 0 && first.writesDepth
        && second.compare != Compare.ALWAYS && second.compare != Compare.NEVER;
  }

  /**
   * 1 if a depth range or a polygon offset puts {@code a} ahead at equal distance, -1 if {@code b}, and otherwise 0.
   */
  static int favoured(DrawCall a, DrawCall b) {
    double eyeDepth = a.mapping.near() + Math.min(Math.abs(a.mapping.near()), (a.mapping.far() - a.mapping.near()) / 2);
    double behind = b.mapping.windowDepth(eyeDepth) - a.mapping.windowDepth(eyeDepth);
    if (behind == 0) {
      behind = b.depth.offsetUnits() - a.depth.offsetUnits();
    }
    if (behind == 0) {
      behind = b.depth.offsetFactor() - a.depth.offsetFactor();
    }
    return (int) Math.signum(a.mapping.increasing() ? behind : -behind);
  }

  /** Whether the later one has the very same corners and passes at equal depth, so that it wins every pixel. */
  static boolean isRedrawn(Triangle a, Triangle b) {
    return (a.isDrawnBefore(b) ? b : a).instance.call.compare.passes(0, 0) && a.hasCornersOf(b);
  }
}
