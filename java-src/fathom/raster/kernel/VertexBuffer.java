package fathom.raster.kernel;

import fathom.mesh.Mesh;
import java.util.Collections;
import java.util.Map;
import java.util.WeakHashMap;

/**
 * Triangle corners as floats, one array for each axis: the rasterizer's vertex buffer.
 *
 * <p>Corner k of triangle t is at {@code k * stride + t}. A shared vertex is stored, and so
 * transformed, once for each triangle. That is more arithmetic than indices need but no gathering,
 * which is what makes whole vectors of triangles cheap.
 */
public final class VertexBuffer {
  /** Room past the last triangle for the widest vector to read or write. */
  static final int PADDING = 16;

  private static final Map<Mesh, VertexBuffer> UPLOADED =
      Collections.synchronizedMap(new WeakHashMap<>());

  public final int stride;
  public final float[] xs;
  public final float[] ys;
  public final float[] zs;

  VertexBuffer(int triangles) {
    stride = triangles + PADDING;
    xs = new float[3 * stride];
    ys = new float[3 * stride];
    zs = new float[3 * stride];
  }

  /** Writes one corner into {@code point}, and gives that. */
  public double[] point(int at, double[] point) {
    point[0] = xs[at];
    point[1] = ys[at];
    point[2] = zs[at];
    return point;
  }

  /** A mesh's corners, made once and kept for as long as the mesh lives. */
  public static VertexBuffer of(Mesh mesh) {
    return UPLOADED.computeIfAbsent(mesh, VertexBuffer::upload);
  }

  private static VertexBuffer upload(Mesh mesh) {
    VertexBuffer corners = new VertexBuffer(mesh.triangleCount());
    double[] positions = mesh.positions();
    int[] triangles = mesh.triangles();
    for (int triangle = 0; triangle < mesh.triangleCount(); triangle++) {
      for (int corner = 0; corner < 3; corner++) {
        int from = 3 * triangles[3 * triangle + corner];
        int to = corner * corners.stride + triangle;
        corners.xs[to] = (float) positions[from];
        corners.ys[to] = (float) positions[from + 1];
        corners.zs[to] = (float) positions[from + 2];
      }
    }
    return corners;
  }
}
