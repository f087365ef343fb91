package fathom.draw;

import fathom.draw.state.Cull;
import fathom.draw.state.DepthState;
import fathom.draw.state.ShadingState;
import fathom.mesh.Mesh;
import org.joml.Matrix4dc;

/**
 * A run of a mesh's elements with all the state to draw them. The elements are its triangles,
 * followed by its lines.
 *
 * @param surface the caller's name for what is drawn, which frames and checks give back
 * @param model an affine matrix from the mesh to the world
 */
public record Draw(
    int surface,
    Mesh mesh,
    int first,
    int count,
    Matrix4dc model,
    DepthState depth,
    Faces faces,
    ShadingState shadingState) {

  /** Which faces are drawn, whether as outlines, and how many pixels wide a line is. */
  public record Faces(Cull cull, boolean wireframe, int lineWidth) {
    public static final Faces DEFAULT = new Faces(Cull.NONE, false, 1);
  }

  /** A draw of the whole mesh. */
  public static Draw of(
      int surface, Mesh mesh, Matrix4dc model, DepthState depth, Faces faces, ShadingState shadingState) {
    int count = mesh.triangleCount() + mesh.lineCount();
    return new Draw(surface, mesh, 0, count, model, depth, faces, shadingState);
  }

  public boolean isLine(int element) {
    return element >= mesh.triangleCount();
  }

  /** The vertex at corner 0, 1 or 2 of an element. A line's third corner is its first. */
  public int vertex(int element, int corner) {
    return isLine(element)
        ? mesh.lines()[2 * (element - mesh.triangleCount()) + (corner & 1)]
        : mesh.triangles()[3 * element + corner];
  }
}
