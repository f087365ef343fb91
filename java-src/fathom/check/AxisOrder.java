package fathom.check;

import fathom.draw.Draw;
import fathom.draw.DrawCall;
import fathom.draw.DrawList;
import fathom.mesh.Mesh;
import fathom.raster.kernel.VertexStage;
import org.joml.Matrix4d;
import org.joml.Vector3d;

/**
 * How many neighbours in a row of points along the view axis lose their order on the way to the
 * buffer, as in Nathan Reed's "Depth Precision Visualized".
 */
public record AxisOrder(int tied, int swapped) {

  /**
   * Sends evenly spaced points through the vertex stage with the state of a list's first call.
   *
   * @param reciprocal whether z is multiplied by a rounded 1 / w, as the rasterizer does, and not
   *     divided by w, as Reed does
   */
  public static AxisOrder of(DrawList list, double from, double to, int pairs, boolean reciprocal) {
    DrawCall call = alongAxis(list, from, to, pairs);
    VertexStage stage = new VertexStage();
    stage.load(call);
    int farther = call.mapping.increasing() ? 1 : -1;
    int tied = 0;
    int swapped = 0;
    int previous = code(stage, call, 0, reciprocal);
    for (int vertex = 1; vertex <= pairs; vertex++) {
      int code = code(stage, call, vertex, reciprocal);
      int order = farther * Integer.compareUnsigned(code, previous);
      tied += order == 0 ? 1 : 0;
      swapped += order < 0 ? 1 : 0;
      previous = code;
    }
    return new AxisOrder(tied, swapped);
  }

  private static DrawCall alongAxis(DrawList list, double from, double to, int pairs) {
    DrawCall like = list.call(0);
    Matrix4d toWorld = like.pass.view().invert(new Matrix4d());
    double[] positions = new double[3 * (pairs + 1)];
    Vector3d point = new Vector3d();
    for (int vertex = 0; vertex <= pairs; vertex++) {
      toWorld.transformPosition(point.set(0, 0, -(from + (to - from) * vertex / pairs)));
      positions[3 * vertex] = point.x;
      positions[3 * vertex + 1] = point.y;
      positions[3 * vertex + 2] = point.z;
    }
    Mesh points = Mesh.of(positions, new int[0]);
    Draw draw =
        Draw.of(
            0, points, new Matrix4d(), like.draw.depth(), like.draw.faces(), like.draw.shadingState());
    return new DrawCall(draw, like.pass, 0, like.rays, 0, list.format(), list.encoding());
  }

  private static int code(VertexStage stage, DrawCall call, int vertex, boolean reciprocal) {
    double[] clip = new double[4];
    double[] window = new double[3];
    stage.toClipSpace(vertex, clip);
    if (!reciprocal && call.projective) {
      clip[2] = call.pass.arithmetic().round(clip[2] / clip[3]);
      clip[3] = 1;
    }
    stage.toWindow(clip, window);
    double windowDepth =
        call.projective
            ? window[2]
            : call.mapping.windowDepth(call.mapping.perspective() ? 1 / window[2] : window[2]);
    return call.code(call.pass.arithmetic().round(call.clamp(windowDepth)));
  }
}
