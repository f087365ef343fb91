package fathom.raster.kernel.simd;

import fathom.draw.DrawCall;
import fathom.draw.state.Cull;
import fathom.draw.state.Viewport;
import fathom.raster.kernel.Batch;
import fathom.raster.kernel.VertexBuffer;
import fathom.raster.kernel.Kernel;
import fathom.raster.kernel.Primitive;
import fathom.raster.kernel.Tile;
import fathom.raster.kernel.VertexStage;

/** The kernel on the Vector API: a lane is a triangle before binning, and a pixel after it. */
public final class VectorKernel implements Kernel {
  public VectorKernel() {
    if (Lanes.COUNT < 4) {
      throw new UnsupportedOperationException("this processor has no 128-bit vectors");
    }
  }

  @Override
  public String name() {
    return "vector, " + Lanes.COUNT + " lanes";
  }

  @Override
  public void transform(float[] matrix, VertexBuffer source, int first, int count, VertexBuffer target) {
    for (int corner = 0; corner < 3; corner++) {
      int from = corner * source.stride + first;
      TriangleLanes.transform(matrix, source, from, count, target, corner * target.stride);
    }
  }

  @Override
  public void project(VertexStage stage, VertexBuffer source, int first, int count, Batch batch) {
    for (int corner = 0; corner < 3; corner++) {
      int from = corner * source.stride + first;
      TriangleLanes.project(stage, source, from, count, batch.window, corner * batch.window.stride);
    }
  }

  @Override
  public void cull(Batch batch, int count, Cull cull, Viewport port) {
    VertexBuffer window = batch.window;
    TriangleLanes.snap(window.xs, window.stride, count, port.x(), port.right(), batch.spare.xs, batch.marks);
    TriangleLanes.snap(window.ys, window.stride, count, port.y(), port.top(), batch.spare.ys, batch.spareMarks);
    TriangleLanes.mark(batch, count, cull.areaSign);
  }

  @Override
  public void fill(Primitive primitive, DrawCall call, Tile tile, long blocks) {
    PixelLanes.fill(primitive, call, tile, blocks);
  }
}
