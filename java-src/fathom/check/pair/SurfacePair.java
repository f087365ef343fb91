package fathom.check.pair;

import static fathom.check.pair.Finding.COPLANAR;
import static fathom.check.pair.Finding.EDGE;
import static fathom.check.pair.Finding.NONE;
import static fathom.check.pair.Finding.RIVAL_IN_FRONT;
import static fathom.check.pair.Finding.SUNK;
import static fathom.check.pair.Finding.TIED;
import static fathom.check.pair.Finding.VISIBLE;
import static fathom.check.pair.Finding.WRONG;

import fathom.check.exact.CheckedDraws;
import fathom.check.exact.ExactTriangle;
import fathom.check.exact.CheckedDraw;
import fathom.draw.DrawCall;
import fathom.draw.state.DepthState;
import fathom.raster.kernel.Primitive;
import org.joml.Vector3d;

/**
 * The triangle that a pixel shows against a rival that also covers it. What holds for the pair is
 * worked out once, and only when a pixel needs it.
 */
public final class SurfacePair {
  private enum Known {
    NOT_YET,
    YES,
    NO;

    static Known of(boolean fact) {
      return fact ? YES : NO;
    }
  }

  private final CheckedDraws draws;
  private final ColorDifference looks;
  private final Seams seams = new Seams();
  private final Vector3d tilt = new Vector3d();

  private ExactTriangle shown;
  private ExactTriangle rival;
  private boolean comparable;
  private boolean shareBuffer;
  private boolean biased;
  private double coplanarTolerance;
  private double gapPerPixel;
  private Known parallel;
  private Known onlyMeet;
  private Known plain;
  private Known visible;

  /** What a coplanar pixel gets where the depth test cannot part the two, and where it can. */
  private int whenTogether;

  private int whenParted;

  public SurfacePair(CheckedDraws draws) {
    this.draws = draws;
    looks = new ColorDifference(draws.list);
  }

  /** Starts on a pair. A {@code nextShown} of null is the background. */
  public void load(ExactTriangle nextShown, ExactTriangle nextRival) {
    shown = nextShown;
    rival = nextRival;
    parallel = Known.NOT_YET;
    onlyMeet = Known.NOT_YET;
    plain = Known.NOT_YET;
    visible = Known.NOT_YET;
    if (shown != null) {
      comparable = shown.checked.layer == rival.checked.layer;
      shareBuffer = shown.checked.epoch == rival.checked.epoch;
      biased = isBiased(shown.checked.call, rival.checked.call);
      coplanarTolerance = coplanarTolerance(shown, rival);
      gapPerPixel = Math.abs(shown.perX - rival.perX) + Math.abs(shown.perY - rival.perY);
    }
  }

  /** The {@link Finding} at a pixel that the rival's primitive covers. */
  public int judge(Primitive primitive, int x, int y) {
    int finding = shown == null ? againstBackground(x, y) : comparable ? againstShown(primitive, x, y) : NONE;
    if (Finding.kind(finding) <= EDGE) {
      return finding;
    }
    if (shown != null && (isOnSeam() || isSnapped(x, y))) {
      return edge(Finding.kind(finding) == WRONG);
    }
    return isVisible(x, y) ? finding | VISIBLE : finding;
  }

  /** The gap, in inverse depth, under which the order of the two is left to chance. */
  public static double margin(ExactTriangle a, ExactTriangle b, double inverseDepth) {
    return a.checked.depthStep.stepAt(inverseDepth) + a.roundingError(inverseDepth) + b.roundingError(inverseDepth);
  }

  /** The height within which two triangles were meant to lie in one plane. */
  public static double coplanarTolerance(ExactTriangle a, ExactTriangle b) {
    // Where one has more decimals, it was placed by them, and the other is no rougher for it.
    double finer = Math.min(a.decimalTolerance, b.decimalTolerance);
    return (finer > 0 ? 2 * finer : a.decimalTolerance + b.decimalTolerance) + a.binaryTolerance + b.binaryTolerance;
  }

  private int againstShown(Primitive primitive, int x, int y) {
    double shownInverseDepth = shown.inverseDepth(x, y);
    double rivalInverseDepth = rival.inverseDepth(x, y);
    if (Math.abs(rivalInverseDepth - shownInverseDepth) <= shown.lift(coplanarTolerance, shownInverseDepth)
        && isParallel(shownInverseDepth)) {
      return whenParted != whenTogether && isParted(primitive, x, y) ? whenParted : whenTogether;
    }
    shownInverseDepth = shown.held(shownInverseDepth);
    rivalInverseDepth = rival.held(rivalInverseDepth);
    double gap = Math.abs(rivalInverseDepth - shownInverseDepth);
    boolean wrong = rivalInverseDepth > shownInverseDepth;
    if (!wrong
        && (!shareBuffer
            || gap >= margin(shown, rival, shownInverseDepth)
            || (biased && favoured(shownInverseDepth) > 0 && isParted(primitive, x, y)))) {
      return NONE;
    }
    if (gap <= gapPerPixel) {
      return edge(wrong);
    }
    Cause cause = gap < shown.checked.depthStep.stepAt(shownInverseDepth) ? Cause.STORAGE : Cause.ARITHMETIC;
    if (!wrong) {
      return Finding.of(TIED, cause);
    }
    boolean state = !isPlain() && !IdealTest.shows(rival, rivalInverseDepth, shown, shownInverseDepth);
    return Finding.of(WRONG, state ? Cause.STATE : cause) | RIVAL_IN_FRONT;
  }

  private static int edge(boolean rivalNearer) {
    return rivalNearer ? EDGE | RIVAL_IN_FRONT : EDGE;
  }

  /** A fragment that lost to the clear value. Its gap is to where that value lies. */
  private int againstBackground(int x, int y) {
    CheckedDraw checked = rival.checked;
    double inverseDepth = rival.held(rival.inverseDepth(x, y));
    double gap = Math.abs(checked.depthStep.windowDepth(inverseDepth) - checked.clearDepth)
        * checked.depthStep.rateAt(inverseDepth);
    if (gap <= rival.steepness()) {
      return EDGE;
    }
    // Far from the clear value, rounding can be to blame only for missing a pre-pass's depth.
    boolean byRounding = checked.followsPrepass || gap < margin(rival, rival, inverseDepth);
    Cause cause = gap < checked.depthStep.stepAt(inverseDepth) ? Cause.STORAGE : Cause.ARITHMETIC;
    boolean state = !(byRounding && IdealTest.beatsClear(rival, inverseDepth));
    return Finding.of(WRONG, state ? Cause.STATE : cause) | RIVAL_IN_FRONT;
  }

  /** Whether the planes agree over a whole triangle, and do not just cross at this pixel. */
  private boolean isParallel(double inverseDepth) {
    if (parallel == Known.NOT_YET) {
      double sine = shown.normal.cross(rival.normal, tilt).length();
      parallel = Known.of(sine == 0 || sine * Math.min(shown.width(), rival.width()) <= 3 * coplanarTolerance);
      if (parallel == Known.YES) {
        judgeCoplanar(inverseDepth);
      }
    }
    return parallel == Known.YES;
  }

  private void judgeCoplanar(double inverseDepth) {
    boolean redrawn = shown.id > rival.id && shown.checked.call.compare.passes(0, 0) && shown.hasCornersOf(rival);
    int favoured = biased ? favoured(inverseDepth) : 0;
    boolean rivalInFront = favoured < 0 || (favoured == 0 && isLikelierDecal(rival, shown));
    whenTogether = Finding.of(COPLANAR, Cause.COPLANAR) | (rivalInFront ? RIVAL_IN_FRONT : 0);
    whenParted = favoured > 0 ? NONE : whenTogether;
    if (!shareBuffer || redrawn) {
      whenTogether = NONE;
      whenParted = NONE;
    } else if (favoured > 0 && isSunk(inverseDepth)) {
      whenTogether = Finding.of(WRONG, Cause.STATE) | RIVAL_IN_FRONT | SUNK;
      whenParted = whenTogether;
    }
  }

  /**
   * Whether the rival is a decal with an offset of the wrong sign, and not a wall that is pushed
   * back on purpose. A decal is the smaller, is drawn later, and once sunk shows nowhere. Two of
   * those suffice for a negative offset, which is what a move to reversed depth leaves behind.
   */
  private boolean isSunk(double inverseDepth) {
    CheckedDraw checked = rival.checked;
    double offset =
        rival.idealWindowDepth(inverseDepth) - checked.call.clamp(checked.depthStep.windowDepth(inverseDepth));
    if (checked.away() * offset <= 0) {
      return false;
    }
    int signs = (isLikelierDecal(rival, shown) ? 1 : 0) + (rival.id > shown.id ? 1 : 0);
    return signs + (signs > 0 && !draws.shows(checked.subject) ? 1 : 0) >= (offset < 0 ? 2 : 3);
  }

  private static boolean isLikelierDecal(ExactTriangle a, ExactTriangle b) {
    double difference = a.checked.size - b.checked.size;
    return Math.abs(difference) > 1e-6 * a.checked.size ? difference < 0 : a.id > b.id;
  }

  /** 1 if offsets or depth ranges put the shown triangle ahead at equal distance, -1 if the rival. */
  private int favoured(double inverseDepth) {
    return shown.checked.away()
        * (int) Math.signum(rival.idealWindowDepth(inverseDepth) - shown.idealWindowDepth(inverseDepth));
  }

  /** Whether the shown fragment won by its stored value, and not by its turn. */
  private boolean isParted(Primitive primitive, int x, int y) {
    DrawCall call = rival.checked.call;
    return !shown.checked.call.writesDepth || draws.frame.code(x, y) != call.code(primitive.windowDepth(call, x, y));
  }

  private static boolean isBiased(DrawCall a, DrawCall b) {
    DepthState stateA = a.draw.depth();
    DepthState stateB = b.draw.depth();
    return stateA.offsetFactor() != stateB.offsetFactor()
        || stateA.offsetUnits() != stateB.offsetUnits()
        || !a.mapping.equals(b.mapping);
  }

  private boolean isPlain() {
    if (plain == Known.NOT_YET) {
      plain = Known.of(shareBuffer && !biased && shown.checked.isPlain() && rival.checked.isPlain());
    }
    return plain == Known.YES;
  }

  private boolean isOnSeam() {
    if (onlyMeet == Known.NOT_YET) {
      onlyMeet = Known.of(seams.onlyMeet(shown, rival));
    }
    return onlyMeet == Known.YES;
  }

  private boolean isSnapped(int x, int y) {
    return shown.isSnappedOnto(shown.inverseDepth(x, y)) || rival.isSnappedOnto(rival.inverseDepth(x, y));
  }

  /** Once a pair has been seen to differ, it is not shaded again. */
  private boolean isVisible(int x, int y) {
    if (visible == Known.NOT_YET) {
      boolean differ = looks.differ(shown, rival, x, y);
      if (differ || (ColorDifference.isUniform(shown) && ColorDifference.isUniform(rival))) {
        visible = Known.of(differ);
      }
    }
    return visible == Known.YES;
  }
}
