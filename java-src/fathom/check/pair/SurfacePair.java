package fathom.check.pair;

import static fathom.check.pair.Finding.COPLANAR;
import static fathom.check.pair.Finding.EDGE;
import static fathom.check.pair.Finding.NONE;
import static fathom.check.pair.Finding.RIVAL_IN_FRONT;
import static fathom.check.pair.Finding.SUNK;
import static fathom.check.pair.Finding.TIED;
import static fathom.check.pair.Finding.VISIBLE;
import static fathom.check.pair.Finding.WRONG;

import fathom.check.exact.CheckedDraw;
import fathom.check.exact.CheckedDraws;
import fathom.check.exact.ExactTriangle;
import fathom.draw.DrawCall;
import fathom.raster.kernel.Primitive;
import fathom.surface.PlaneTolerance;
import org.joml.Vector3d;

/**
 * The triangle that a pixel shows against a rival that also covers it. What holds for the pair is
 * worked out once, and only when a pixel needs it.
 */
public final class SurfacePair implements Pair {
  private enum Known {
    NOT_YET,
    YES,
    NO;

    static Known of(boolean fact) {
      return fact ? YES : NO;
    }
  }

  /** A share of the coplanar tolerance that is well above the noise of doubles. */
  private static final double LEAST_MEANT = 0.01;

  /**
   * Floats are this coarse, for an object's size, only if the object is far from the origin, and not just the eye near.
   */
  private static final double COARSE = 0x1p-18;

  private final CheckedDraws draws;
  private final Visibility visibility;
  private final Seams seams;
  private final Vector3d tilt = new Vector3d();

  private ExactTriangle shown;
  private ExactTriangle rival;
  private boolean comparable;
  private boolean settled;
  private boolean biased;
  private double coplanarTolerance;
  private double gapPerPixel;
  private Known parallel;
  private Known onlyMeet;
  private Known plain;
  private Known meant;

  /** What a coplanar pixel gets, unless {@link #favoured} and an offset parts the two. */
  private int whenCoplanar;

  private boolean favoured;

  public SurfacePair(CheckedDraws draws) {
    this.draws = draws;
    visibility = new Visibility(draws.list);
    seams = new Seams(draws.hairline);
  }

  @Override
  public void load(ExactTriangle nextShown, ExactTriangle nextRival) {
    shown = nextShown;
    rival = nextRival;
    parallel = Known.NOT_YET;
    onlyMeet = Known.NOT_YET;
    plain = Known.NOT_YET;
    meant = Known.NOT_YET;
    if (shown != null) {
      comparable = shown.checked.layer == rival.checked.layer;
      settled = IdealTest.isSettled(shown, rival);
      biased = Margin.isBiased(shown.checked.call, rival.checked.call);
      coplanarTolerance = PlaneTolerance.between(shown.tolerance, rival.tolerance);
      gapPerPixel = Math.abs(shown.perX - rival.perX) + Math.abs(shown.perY - rival.perY);
    }
  }

  /** Where a blended triangle is the shown one, {@code replayed} is its primitive. */
  @Override
  public int judge(Primitive replayed, int x, int y) {
    int finding = shown == null ? againstBackground(x, y) : comparable ? againstShown(replayed, x, y) : NONE;
    if (Finding.kind(finding) <= EDGE) {
      return finding;
    }
    if (rival.isSnappedOnto(x, y) || (shown != null && (isOnSeam() || shown.isSnappedOnto(x, y)))) {
      return edge(Finding.kind(finding) == WRONG);
    }
    return visibility.differ(shown, rival, x, y) ? finding | VISIBLE : finding;
  }

  private int againstShown(Primitive replayed, int x, int y) {
    if (shown.checked.mayWriteDepth || rival.checked.mayWriteDepth) {
      int finding = WrittenDepth.judge(draws.log, shown, rival, x, y);
      if (finding != WrittenDepth.UNCHANGED) {
        return finding;
      }
    }
    double inverseDepth = shown.inverseDepth(x, y);
    double rivalInverseDepth = rival.inverseDepth(x, y);
    if (Math.abs(rivalInverseDepth - inverseDepth) <= shown.lift(coplanarTolerance, inverseDepth)
        && isParallel(inverseDepth, x, y)
        && !mayBeMeant(inverseDepth - rivalInverseDepth, inverseDepth)) {
      return favoured ? underOffset(replayed, inverseDepth, x, y) : whenCoplanar;
    }
    inverseDepth = shown.held(inverseDepth);
    rivalInverseDepth = rival.held(rivalInverseDepth);
    double gap = Math.abs(rivalInverseDepth - inverseDepth);
    boolean wrong = rivalInverseDepth > inverseDepth;
    if (wrong ? settled && isMeant() : settled || isSafe(replayed, gap, inverseDepth, x, y)) {
      return NONE;
    }
    // Where two surfaces cross, the buffer loses a band of some width in the world, and snapping a part of a pixel.
    if (gap <= gapPerPixel * draws.hairline
        || (gap <= gapPerPixel && gap > Margin.withoutSnapping(shown, rival, inverseDepth))) {
      return edge(wrong);
    }
    boolean state = wrong
        ? !isPlain() && !IdealTest.shows(rival, rivalInverseDepth, shown, inverseDepth, x, y)
        : biased && gap >= Margin.of(shown, rival, inverseDepth, x, y);
    int finding = state
        ? Finding.of(wrong ? WRONG : TIED, Cause.STATE, stateDetail(inverseDepth, rivalInverseDepth))
        : byRounding(wrong ? WRONG : TIED, gap, inverseDepth, x, y);
    return wrong ? finding | RIVAL_IN_FRONT : finding;
  }

  /**
   * Far from the origin one step of a float is a real gap, so a decal that lies that much ahead is taken at its word.
   */
  private boolean mayBeMeant(double lead, double inverseDepth) {
    return shown.farFromOrigin
        && coplanarTolerance > COARSE * Math.min(shown.checked.size, rival.checked.size)
        && whenCoplanar != NONE
        && !Finding.has(whenCoplanar, RIVAL_IN_FRONT)
        && lead > shown.lift(LEAST_MEANT * coplanarTolerance, inverseDepth);
  }

  private Detail stateDetail(double inverseDepth, double rivalInverseDepth) {
    if (settled) {
      return Detail.NONE;
    }
    return shown.checked.call.mapping.encoding() != rival.checked.call.mapping.encoding() ? Detail.MIXED_ENCODING
        : shown.checked.isClampedAt(inverseDepth) && rival.checked.isClampedAt(rivalInverseDepth) ? Detail.CLAMPED
        : Detail.NONE;
  }

  private boolean isMeant() {
    if (meant == Known.NOT_YET) {
      meant = Known.of(rival.checked.isBackdropOf(shown.checked));
    }
    return meant == Known.YES;
  }

  private int byRounding(int kind, double gap, double inverseDepth, int x, int y) {
    if (rival.checked.differsFromPrepass()) {
      return Finding.of(kind, Cause.ARITHMETIC, Detail.MATRIX_ORDER);
    }
    boolean storage = gap < shown.checked.depthStep.stepAt(inverseDepth);
    Detail detail =
        isOffsetIgnored()
            ? Detail.OFFSET_IGNORED
            : storage ? Detail.NONE : Margin.detail(shown, rival, inverseDepth, x, y);
    return Finding.of(kind, storage ? Cause.STORAGE : Cause.ARITHMETIC, detail);
  }

  /** Whether the shown triangle, which is nearer by {@code gap}, wins on every GPU. */
  private boolean isSafe(Primitive replayed, double gap, double inverseDepth, int x, int y) {
    double bias = biased ? Margin.leastBias(shown, rival, inverseDepth - gap, x, y) : 0;
    // An offset of one unit is a whole step, bar the last bits.
    return gap + bias >= Margin.of(shown, rival, inverseDepth, x, y) * (1 - 1e-9)
        || (bias > 0 && shown.isHeadOn() && rival.isHeadOn() && isParted(replayed, x, y));
  }

  /** A coplanar pixel where an offset or a depth range puts the shown triangle ahead. */
  private int underOffset(Primitive replayed, double inverseDepth, int x, int y) {
    if (isSafe(replayed, 0, inverseDepth, x, y)) {
      return NONE;
    }
    return Finding.of(isParted(replayed, x, y) ? TIED : COPLANAR, Cause.COPLANAR,
        Margin.detail(shown, rival, inverseDepth, x, y));
  }

  private static int edge(boolean rivalNearer) {
    return rivalNearer ? EDGE | RIVAL_IN_FRONT : EDGE;
  }

  /** A fragment that lost to the clear value, or to a pre-pass. Its gap is to where the clear value lies. */
  private int againstBackground(int x, int y) {
    CheckedDraw checked = rival.checked;
    if (checked.mayWriteDepth && !Double.isNaN(draws.log.writtenDepth(rival.id, x, y))) {
      return NONE;
    }
    double inverseDepth = rival.held(rival.inverseDepth(x, y));
    double gap = Math.abs(checked.depthStep.windowDepth(inverseDepth, x, y) - checked.clearDepth)
        * checked.depthStep.rateAt(inverseDepth);
    if (gap <= rival.steepness()) {
      return EDGE;
    }
    // Far from the clear value, rounding can be to blame only for missing a pre-pass's depth.
    boolean byRounding = checked.followsPrepass || gap < Margin.of(rival, rival, inverseDepth, x, y);
    if (!(byRounding && IdealTest.beatsClear(rival, inverseDepth, x, y))) {
      return Finding.of(WRONG, Cause.STATE, Detail.NONE) | RIVAL_IN_FRONT;
    }
    Cause cause = gap < checked.depthStep.stepAt(inverseDepth) ? Cause.STORAGE : Cause.ARITHMETIC;
    return Finding.of(WRONG, cause, checked.differsFromPrepass() ? Detail.MATRIX_ORDER : Detail.NONE) | RIVAL_IN_FRONT;
  }

  private boolean isParallel(double inverseDepth, int x, int y) {
    if (parallel == Known.NOT_YET) {
      double sine = shown.normal.cross(rival.normal, tilt).length();
      parallel = Known.of(PlaneTolerance.areParallel(sine, Math.min(shown.width(), rival.width()), coplanarTolerance));
      if (parallel == Known.YES) {
        judgeCoplanar(inverseDepth, x, y);
      }
    }
    return parallel == Known.YES;
  }

  private void judgeCoplanar(double inverseDepth, int x, int y) {
    double bias = biased ? Margin.bias(shown, rival, inverseDepth, 1, x, y) : 0;
    boolean sameCorners = shown.hasCornersOf(rival);
    CheckedDraw later = shown.id > rival.id ? shown.checked : rival.checked;
    favoured = false;
    if (settled) {
      whenCoplanar = NONE;
    } else if (sameCorners && bias == 0 && later.differsFromPrepass()) {
      whenCoplanar =
          Finding.of(COPLANAR, Cause.ARITHMETIC, Detail.MATRIX_ORDER) | (shown.id > rival.id ? 0 : RIVAL_IN_FRONT);
    } else if (sameCorners && shown.id > rival.id && later.call.compare.passes(0, 0)) {
      whenCoplanar = NONE;
    } else if (bias > 0 && Decals.isSunk(draws, rival, shown, inverseDepth)) {
      whenCoplanar = Finding.of(WRONG, Cause.STATE, Detail.NONE) | RIVAL_IN_FRONT | SUNK;
    } else {
      favoured = bias > 0;
      Detail detail =
          isOffsetIgnored()
              ? Detail.OFFSET_IGNORED
              : bias < 0 ? Margin.detail(shown, rival, inverseDepth, x, y) : Detail.NONE;
      boolean rivalInFront = bias < 0 || (bias == 0 && Decals.isLikelier(rival, shown));
      whenCoplanar = Finding.of(COPLANAR, Cause.COPLANAR, detail) | (rivalInFront ? RIVAL_IN_FRONT : 0);
    }
  }

  /** Whether the two ask for different offsets, and a shader's depth drops one. */
  private boolean isOffsetIgnored() {
    DrawCall a = shown.checked.call;
    DrawCall b = rival.checked.call;
    return (a.offsetIgnored || b.offsetIgnored)
        && (a.draw.depth().offsetFactor() != b.draw.depth().offsetFactor()
            || a.draw.depth().offsetUnits() != b.draw.depth().offsetUnits());
  }

  /** Whether the shown fragment won by its stored value, and not by its turn. */
  private boolean isParted(Primitive replayed, int x, int y) {
    DrawCall call = draws.list.call(replayed.callIndex);
    // The two codes can be compared only if the buffer still holds that of the one that is not replayed.
    boolean holdsReplayed = shown.checked.call.blends == shown.checked.call.writesDepth;
    return holdsReplayed || draws.frame.code(x, y) != call.code(replayed.windowDepth(call, x, y));
  }

  private boolean isPlain() {
    if (plain == Known.NOT_YET) {
      plain = Known.of(!settled && !biased && shown.checked.isPlain() && rival.checked.isPlain());
    }
    return plain == Known.YES;
  }

  private boolean isOnSeam() {
    if (onlyMeet == Known.NOT_YET) {
      onlyMeet = Known.of(seams.onlyMeet(shown, rival));
    }
    return onlyMeet == Known.YES;
  }
}
