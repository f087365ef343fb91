package fathom.draw;

import fathom.draw.state.Alpha;
import fathom.draw.state.Compare;
import fathom.draw.state.Cull;
import fathom.draw.state.DepthState;
import fathom.draw.state.ShadingState;
import fathom.mesh.Material;
import fathom.mesh.Mesh;
import org.joml.Matrix4dc;

/**
 * A run of a mesh's elements with all the state to draw them. The elements are its triangles,
 * followed by its lines.
 *
 * @param surface the caller's name for what is drawn, which frames and checks give back
 * @param model an affine matrix from the mesh to the world
 * @param material how the model itself looks, or null. It is for diagnosis: the shading state says what is painted
 */
public record Draw(
    int surface,
    Mesh mesh,
    int first,
    int count,
    Matrix4dc model,
    DepthState depth,
    Faces faces,
    ShadingState shadingState,
    Alpha alpha,
    Material material) {

  /**
   * Which faces are drawn, whether as outlines, and how many pixels wide a line is.
   *
   * @param frontIsClockwise on the screen, as for a mirrored mesh that keeps its front. The cull allows for it already
   */
  public record Faces(Cull cull, boolean wireframe, int lineWidth, boolean frontIsClockwise) {
    public static final Faces DEFAULT = new Faces(Cull.NONE, false, 1, false);
  }

  /** An opaque draw of the whole mesh, with no material. */
  public static Draw of(
      int surface, Mesh mesh, Matrix4dc model, DepthState depth, Faces faces, ShadingState shadingState) {
    int count = mesh.triangleCount() + mesh.lineCount();
    return new Draw(surface, mesh, 0, count, model, depth, faces, shadingState, Alpha.OPAQUE, null);
  }

  public Draw withAlpha(Alpha other) {
    return new Draw(surface, mesh, first, count, model, depth, faces, shadingState, other, material);
  }

  public Draw withMaterial(Material other) {
    return new Draw(surface, mesh, first, count, model, depth, faces, shadingState, alpha, other);
  }

  public Draw withDepth(DepthState other) {
    return new Draw(surface, mesh, first, count, model, other, faces, shadingState, alpha, material);
  }

  Draw withIds() {
    ShadingState old = shadingState;
    return new Draw(surface, mesh, first, count, model, depth, faces,
        new ShadingState(ShadingState.Shading.UNLIT, old.rgb(), false, old.texture(), null, old.program()), alpha,
        material);
  }

  /** This draw of another mesh that has the same elements. */
  public Draw withGeometry(Mesh otherMesh, Matrix4dc otherModel) {
    return new Draw(surface, otherMesh, first, count, otherModel, depth, faces, shadingState, alpha, material);
  }

  /** This draw, of one element only. */
  public Draw only(int element) {
    return new Draw(surface, mesh, element, 1, model, depth, faces, shadingState, alpha, material);
  }

  public boolean isWholeMesh() {
    return count == mesh.triangleCount() + mesh.lineCount();
  }

  /** The width of its lines, or 0 if it has none. */
  public int lineWidth() {
    return faces.wireframe() || mesh.lineCount() > 0 ? faces.lineWidth() : 0;
  }

  public boolean writesColor() {
    return shadingState.shading() != ShadingState.Shading.NONE;
  }

  /** The compare, or a simpler one. Where only depth is written, a fragment equal to it changes nothing either way. */
  public Compare simplestCompare() {
    Compare compare = depth.compare();
    if (writesColor()) {
      return compare;
    }
    if (!depth.write() || compare == Compare.EQUAL) {
      return Compare.NEVER;
    }
    return compare == Compare.NOTEQUAL ? Compare.ALWAYS : compare;
  }

  /**
   * An element's alpha at the point whose barycentric weights for corners 1 and 2 are given. Snapping can put a pixel
   * just outside its triangle, so the point is held within it.
   */
  public double alphaAt(int element, double given1, double given2) {
    double weight1 = given1 > 0 ? Math.min(1, given1) : 0;
    double weight2 = given2 > 0 ? Math.min(1 - weight1, given2) : 0;
    double value = alpha.opacity();
    float[] alphas = alpha.vertexAlphas() ? mesh.alphas() : null;
    if (alphas != null) {
      value *= blend(alphas[vertex(element, 0)], alphas[vertex(element, 1)], alphas[vertex(element, 2)],
          weight1, weight2);
    }
    float[] uvs = mesh.uvs();
    if (alpha.texture() != null && uvs != null && !isLine(element)) {
      int at = 6 * element;
      value *= alpha.texture().alpha(
          blend(uvs[at], uvs[at + 2], uvs[at + 4], weight1, weight2),
          blend(uvs[at + 1], uvs[at + 3], uvs[at + 5], weight1, weight2)) / 255.0;
    }
    return value;
  }

  /** Whether an alpha mask leaves a hole at that point. */
  public boolean isCutAt(int element, double weight1, double weight2) {
    return alpha.masks() && alphaAt(element, weight1, weight2) < alpha.cutoff();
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

  private static double blend(double at0, double at1, double at2, double weight1, double weight2) {
    return at0 + (at1 - at0) * weight1 + (at2 - at0) * weight2;
  }
}
