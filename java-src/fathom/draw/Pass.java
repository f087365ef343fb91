package fathom.draw;

import fathom.draw.state.Arithmetic;
import fathom.draw.state.Projection;
import fathom.draw.state.Viewport;
import java.util.List;
import org.joml.Matrix4dc;

/**
 * Draws that share a camera.
 *
 * @param view an affine matrix from the world to eye space
 * @param clearsDepth whether depth is cleared first; the first pass of a frame always clears
 * @param clearDepth the window depth that it is cleared to
 * @param draws best given as the very {@link Draws} of an earlier frame
 */
public record Pass(
    Viewport viewport,
    Matrix4dc view,
    Projection projection,
    Arithmetic arithmetic,
    boolean clearsDepth,
    double clearDepth,
    List<Draw> draws) {

  public Pass {
    draws = Draws.of(draws);
    clearDepth = Math.max(0, Math.min(1, clearDepth));
  }

  public Pass withDraws(List<Draw> others) {
    return new Pass(viewport, view, projection, arithmetic, clearsDepth, clearDepth, others);
  }
}
