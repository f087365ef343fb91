package fathom.draw;

import fathom.draw.state.Arithmetic;
import fathom.draw.state.Projection;
import fathom.draw.state.Viewport;
import java.util.List;
import org.joml.Matrix4d;
import org.joml.Matrix4dc;
import org.joml.Vector3d;
import org.joml.Vector3dc;

/**
 * Draws that share a camera.
 *
 * @param view an affine matrix from the world to eye space
 * @param clearsDepth whether depth is cleared first; the first pass of a frame always clears
 * @param clearDepth the window depth that it is cleared to
 * @param draws best given as the very {@link Draws} of an earlier frame
 * @param clearStencil what the stencil buffer is cleared to first, or -1
 * @param origin the point of the user's world at which this one has its origin
 */
public record Pass(
    Viewport viewport,
    Matrix4dc view,
    Projection projection,
    Arithmetic arithmetic,
    boolean clearsDepth,
    double clearDepth,
    List<Draw> draws,
    int clearStencil,
    Vector3dc origin) {

  public Pass {
    draws = Draws.of(draws);
    clearDepth = Math.max(0, Math.min(1, clearDepth));
  }

  public Pass(Viewport viewport, Matrix4dc view, Projection projection, Arithmetic arithmetic, boolean clearsDepth,
      double clearDepth, List<Draw> draws) {
    this(viewport, view, projection, arithmetic, clearsDepth, clearDepth, draws, -1, new Vector3d());
  }

  public Pass withDraws(List<Draw> others) {
    return new Pass(viewport, view, projection, arithmetic, clearsDepth, clearDepth, others, clearStencil, origin);
  }

  public Pass seenThrough(Viewport port, Projection lens) {
    return new Pass(port, view, lens, arithmetic, clearsDepth, clearDepth, draws, clearStencil, origin);
  }

  /** From eye space to the user's world. */
  public Matrix4d toWorld() {
    return view.invertAffine(new Matrix4d()).translateLocal(origin);
  }
}
