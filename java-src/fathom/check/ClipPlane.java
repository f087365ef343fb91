package fathom.check;

import fathom.check.exact.CheckedDraw;
import fathom.draw.Draw;
import fathom.draw.DrawCall;
import fathom.draw.DrawList;
import fathom.draw.Pass;
import fathom.draw.state.Alpha;
import fathom.draw.state.Compare;
import fathom.draw.state.DepthState;
import fathom.draw.state.Projection;
import fathom.draw.state.ShadingState;
import fathom.util.Box;
import java.util.ArrayList;
import java.util.List;
import org.joml.Matrix4d;
import org.joml.Matrix4dc;
import org.joml.Vector4d;

/** The near or the far plane, and how to draw what it cuts away. It is read from the matrix, so it may be tilted. */
public enum ClipPlane {
  NEAR,
  FAR;

  /** Depth beyond a plane is scaled by this, which leaves room for all but a speck before the eye. */
  private static final double SCALE = 1e-4;

  /** A surface that lies on a plane, to within float32, is not beyond it. */
  private static final double ON_PLANE = 1e-6;

  private static final ShadingState PLAIN = ShadingState.of(ShadingState.Shading.UNLIT, 0);

  /** The plane in eye space. Its product with a point is negative beyond it. */
  Vector4d equation(Projection projection) {
    Vector4d clipZ = projection.matrix().getRow(2, new Vector4d());
    Vector4d clipW = projection.matrix().getRow(3, new Vector4d());
    boolean low = (this == NEAR) != projection.volume().reversed();
    return low ? clipZ.fma(-projection.volume().ndcLow(), clipW) : clipW.sub(clipZ);
  }

  /** Whether a call's box reaches beyond the plane, and not only behind the eye. */
  boolean mayCut(DrawCall call) {
    Projection projection = call.pass.projection();
    if (projection.volume().clamp()) {
      return false;
    }
    Vector4d plane = equation(projection);
    double scale = Math.sqrt(plane.x * plane.x + plane.y * plane.y + plane.z * plane.z);
    Matrix4dc modelView = call.pass.view().mul(call.draw.model(), new Matrix4d());
    Box box = call.draw.mesh().bounds();
    Vector4d corner = new Vector4d();
    boolean beyond = false;
    boolean beforeEye = !projection.isPerspective();
    for (int i = 0; i < 8; i++) {
      modelView.transform(corner.set(box.corner(i), 1));
      beyond |= plane.dot(corner) < -ON_PLANE * scale * Math.abs(corner.z);
      beforeEye |= corner.z < 0;
    }
    return beyond && beforeEye;
  }

  /** Whichever of two calls draws farther out at this end. */
  DrawCall outermost(DrawCall a, DrawCall b) {
    Projection.Volume first = a.pass.projection().volume();
    Projection.Volume second = b.pass.projection().volume();
    boolean wider = this == NEAR ? second.near() < first.near() : second.far() > first.far();
    return !first.clamp() && (wider || second.clamp()) ? b : a;
  }

  /** Passes that draw the nearest of what {@code calls} have beyond the plane, one draw for each and in their order. */
  List<Pass> passesBeyond(DrawList list, List<CheckedDraw> calls) {
    // Depth starts at 0 on the plane and grows away from it, so before the near plane the greater is the nearer.
    DepthState depth = DepthState.of(this == NEAR ? Compare.GREATER : Compare.LESS);
    List<Pass> passes = new ArrayList<>();
    for (int from = 0; from < calls.size(); ) {
      int index = calls.get(from).call.passIndex;
      List<Draw> draws = new ArrayList<>();
      for (; from < calls.size() && calls.get(from).call.passIndex == index; from++) {
        Draw draw = calls.get(from).call.draw;
        Alpha alpha = draw.alpha();
        // What is wholly transparent is not missed.
        double cutoff = alpha.blends() ? Math.max(alpha.cutoff(), Double.MIN_NORMAL) : alpha.cutoff();
        Alpha opaque = new Alpha(alpha.opacity(), alpha.texture(), alpha.vertexAlphas(), cutoff, false);
        draws.add(
            new Draw(draw.surface(), draw.mesh(), draw.first(), draw.count(), draw.model(),
                depth.withScissorOf(draw.depth()), draw.faces(), PLAIN, opaque, draw.material()));
      }
      Pass pass = list.passes().get(index);
      passes.add(
          new Pass(pass.viewport(), pass.view(), beyond(pass.projection()), pass.arithmetic(), false,
              this == NEAR ? 0 : 1, draws));
    }
    return passes;
  }

  private Projection beyond(Projection projection) {
    Matrix4d matrix = new Matrix4d(projection.matrix()).setRow(2, equation(projection).mul(-SCALE));
    // Only the matrix is used to clip and to draw. The planes stated here say no more than which way depth runs.
    return new Projection(matrix.determineProperties(), new Projection.Volume(1, 2, this == NEAR, true, false));
  }
}
