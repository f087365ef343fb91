package fathom.check.pair;

import static fathom.check.pair.Finding.EDGE;
import static fathom.check.pair.Finding.NONE;
import static fathom.check.pair.Finding.RIVAL_IN_FRONT;

import fathom.check.exact.CheckedDraws;
import fathom.check.exact.ExactTriangle;
import fathom.draw.DrawCall;
import fathom.draw.state.Compare;
import fathom.raster.kernel.Primitive;

/**
 * A blended triangle against the opaque one that a pixel shows. It leaves no id, so its depth test is done again here,
 * and whichever of the two wins is then judged as the shown one.
 */
public final class BlendedPair implements Pair {
  private final CheckedDraws draws;
  private final SurfacePair whenPassed;
  private final SurfacePair whenFailed;
  private ExactTriangle opaque;
  private ExactTriangle blended;
  private boolean judged;
  private boolean keepsNearer;

  public BlendedPair(CheckedDraws draws) {
    this.draws = draws;
    whenPassed = new SurfacePair(draws);
    whenFailed = new SurfacePair(draws);
  }

  @Override
  public void load(ExactTriangle nextOpaque, ExactTriangle nextBlended) {
    opaque = nextOpaque;
    blended = nextBlended;
    judged = opaque != null && !IdealTest.isSettled(opaque, blended);
    if (judged) {
      Compare compare = blended.checked.call.compare;
      keepsNearer =
          compare.direction() == blended.checked.away() && opaque.checked.depthStep == blended.checked.depthStep;
      whenPassed.load(blended, opaque);
      whenFailed.load(opaque, blended);
    }
  }

  @Override
  public int judge(Primitive replayed, int x, int y) {
    if (!judged) {
      return NONE;
    }
    double behind = opaque.held(opaque.inverseDepth(x, y));
    double inverseDepth = blended.held(blended.inverseDepth(x, y));
    double reach = opaque.reach(behind) + blended.reach(inverseDepth);
    if (keepsNearer && inverseDepth - behind > reach) {
      return NONE;
    }
    boolean passes = passes(replayed, behind, inverseDepth, reach, x, y);
    int finding = (passes ? whenPassed : whenFailed).judge(replayed, x, y);
    // An edge must not displace a fight that is seen through the blended surface.
    return Finding.kind(finding) <= EDGE ? Finding.kind(finding) : passes ? finding ^ RIVAL_IN_FRONT : finding;
  }

  private boolean passes(Primitive replayed, double behind, double inverseDepth, double reach, int x, int y) {
    DrawCall call = blended.checked.call;
    int code = call.code(replayed.windowDepth(call, x, y));
    int stored = draws.frame.code(x, y);
    double expected = opaque.idealWindowDepth(behind, x, y);
    boolean overwritten =
        Math.abs(draws.frame.windowDepth(x, y) - expected) * opaque.checked.depthStep.rateAt(behind) > reach
            || (call.writesDepth && code == stored && !call.compare.passes(0, 0));
    // Where a later write or clear took the opaque one's code, the exact test has to stand in.
    return (overwritten || blended.id < opaque.id)
        ? IdealTest.shows(blended, inverseDepth, opaque, behind, x, y)
        : call.compare.passes(code, stored);
  }
}
