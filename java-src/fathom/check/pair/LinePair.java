package fathom.check.pair;

import static fathom.check.pair.Finding.EDGE;
import static fathom.check.pair.Finding.NONE;
import static fathom.check.pair.Finding.RIVAL_IN_FRONT;
import static fathom.check.pair.Finding.VISIBLE;
import static fathom.check.pair.Finding.WRONG;

import fathom.check.exact.CheckedDraws;
import fathom.check.exact.ExactLine;
import fathom.check.exact.ExactTriangle;
import fathom.draw.DrawCall;
import fathom.raster.kernel.Primitive;
import fathom.surface.PlaneTolerance;
import org.joml.Vector3dc;

/**
 * A line against the face that hides it at a pixel. The pixel's centre lies up to half the line's width to one side of
 * the line, where a slanted face is nearer or farther than on the line itself. So the two are compared at the line's
 * own point, and the line belongs in front if that lies on the face or before it.
 */
public final class LinePair implements Pair {
  private final CheckedDraws draws;
  private final Visibility visibility;
  private final ExactLine line = new ExactLine();
  private ExactTriangle face;
  private ExactTriangle element;
  private boolean judged;
  private double tolerance;

  public LinePair(CheckedDraws draws) {
    this.draws = draws;
    visibility = new Visibility(draws.list);
  }

  @Override
  public void load(ExactTriangle nextFace, ExactTriangle nextElement) {
    face = nextFace;
    element = nextElement;
    judged = face != null && face.checked.layer == element.checked.layer && !IdealTest.isSettled(face, element);
    if (judged) {
      tolerance = PlaneTolerance.between(face.tolerance, element.toleranceAlong(face.normal));
      line.load(element);
    }
  }

  @Override
  public int judge(Primitive replayed, int x, int y) {
    if (!judged || face.isSnappedOnto(x, y) || isBlendedIn(replayed, x, y) || !line.moveTo(x, y)) {
      return NONE;
    }
    double inverseDepth = element.checked.depthStep.inverseDepth(-line.point.z);
    double gap = inverseDepth - face.held(face.inverseDepthAt(line.x, line.y));
    if (!(gap >= -face.lift(tolerance, inverseDepth))) {
      return NONE;
    }
    double height = height(line.point);
    double sine = Math.abs(height(line.end()) - height(line.start())) / line.length();
    Cause cause = Cause.COPLANAR;
    if (Math.abs(height) > tolerance
        || !PlaneTolerance.areParallel(sine, Math.min(face.width(), line.length()), tolerance)) {
      int width = element.checked.call.draw.faces().lineWidth();
      if (height <= (1 + width) * sine * line.lengthPerPixel) {
        return height > 0 ? EDGE : NONE;
      }
      boolean bySlope = gap <= width * face.steepness() + Margin.of(face, face, inverseDepth, x, y);
      cause = !bySlope
          ? Cause.STATE
          : gap < face.checked.depthStep.stepAt(inverseDepth) ? Cause.STORAGE : Cause.ARITHMETIC;
    }
    int finding = Finding.of(WRONG, cause, cause == Cause.STATE ? Detail.NONE : Detail.LINES) | RIVAL_IN_FRONT;
    return visibility.differ(face, element, x, y) ? finding | VISIBLE : finding;
  }

  /** A blended line leaves no id, even where it passes the test. */
  private boolean isBlendedIn(Primitive replayed, int x, int y) {
    DrawCall call = element.checked.call;
    if (!call.blends) {
      return false;
    }
    int code = call.code(replayed.windowDepth(call, x, y));
    int stored = draws.frame.code(x, y);
    return call.compare.passes(code, stored) || (call.writesDepth && code == stored);
  }

  private double height(Vector3dc point) {
    Vector3dc corner = face.corners[0];
    return face.normal.dot(point.x() - corner.x(), point.y() - corner.y(), point.z() - corner.z());
  }
}
