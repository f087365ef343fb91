package fathom.check;

import fathom.check.exact.ExactTriangle;
import fathom.check.pair.Cause;
import fathom.check.pair.Detail;
import fathom.check.pair.Finding;
import fathom.check.pair.Margin;
import fathom.draw.DrawCall;
import fathom.surface.PlaneTolerance;
import org.joml.Matrix4d;
import org.joml.Vector3d;

/**
 * The two sides of a fight at one pixel.
 *
 * @param gap along the view axis
 * @param step the buffer's resolution there
 * @param clearance how far apart, along their normal, they would be safe
 * @param position in the world
 * @param normal in the world, on the side of the eye
 * @param front the side that belongs in front
 * @param back the other side, or null for the background
 * @param backToBack whether the two triangles face opposite ways
 */
public record Contest(
    double gap,
    double step,
    double clearance,
    Vector3d position,
    Vector3d normal,
    Side front,
    Side back,
    boolean backToBack) {

  /** An element of a call's mesh. */
  public record Side(DrawCall call, int element) {
    static Side of(ExactTriangle triangle) {
      return triangle == null ? null : new Side(triangle.checked.call, triangle.checked.call.element(triangle.id));
    }
  }

  /** A {@code shown} of null is the background. */
  static Contest of(ExactTriangle shown, ExactTriangle rival, boolean rivalInFront, int finding, int x, int y) {
    DrawCall call = rival.checked.call;
    boolean line = !call.isSolid(rival.id);
    ExactTriangle other = shown == null ? rival : shown;
    ExactTriangle face = line ? other : rival;
    double eyeDepth = face.eyeDepth(x, y);
    double inverseDepth = face.checked.depthStep.inverseDepth(eyeDepth);
    boolean level = Finding.cause(finding) == Cause.COPLANAR
        || Finding.has(finding, Finding.SUNK)
        || Finding.detail(finding) == Detail.MATRIX_ORDER;
    double otherDepth = shown == null ? call.mapping.far() : shown.eyeDepth(x, y);
    double margin = line
        ? Margin.of(face, face, inverseDepth, x, y) + face.steepness() * call.draw.faces().lineWidth() / 2
        : Margin.of(rival, other, inverseDepth, x, y);
    Matrix4d toWorld = call.pass.view().invertAffine(new Matrix4d());
    return new Contest(
        level ? 0 : Math.abs(otherDepth - rival.eyeDepth(x, y)),
        call.mapping.resolution(eyeDepth, call.format),
        margin / face.lift(1, inverseDepth) + PlaneTolerance.between(face.tolerance, other.tolerance),
        toWorld.transformPosition(face.eyePoint(x, y, new Vector3d())),
        call.pass.view().transpose3x3(new Matrix4d()).transformDirection(new Vector3d(face.normal)).normalize(),
        Side.of(rivalInFront ? rival : shown),
        Side.of(rivalInFront ? shown : rival),
        shown != null && !line && shown.facesEye != rival.facesEye);
  }
}
