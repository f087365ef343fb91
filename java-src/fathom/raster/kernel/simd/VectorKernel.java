package fathom.raster.kernel.simd;

import fathom.buffer.Quantizer;
import fathom.raster.kernel.Batch;
import fathom.raster.kernel.DepthTest;
import fathom.raster.kernel.Frustum;
import fathom.raster.kernel.Kernel;
import fathom.raster.kernel.Rectangle;
import fathom.raster.kernel.VertexStage;

/** The kernel on the Vector API: a lane is a triangle up to set-up, and a pixel after it. */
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
  public void transform(float[] matrix, float[] source, int at, int stride, Batch batch) {
    VertexLanes.transform(matrix, source, at, stride, 3 * batch.count, batch.window);
  }

  @Override
  public void project(VertexStage stage, float[] source, int at, int stride, Batch batch) {
    VertexLanes.toClip(stage.toClip, source, at, stride, 3 * batch.count, batch.window);
    VertexLanes.toWindow(stage, 3 * batch.count, batch.window);
  }

  @Override
  public void projectAny(VertexStage stage, float[] source, int at, int stride, Batch batch, Frustum frustum) {
    VertexLanes.toClip(stage.toClip, source, at, stride, 3 * batch.count, batch.window);
    VertexLanes.outcodes(stage, batch, frustum);
    VertexLanes.toWindow(stage, 3 * batch.count, batch.window);
  }

  @Override
  public void cull(Batch batch, Rectangle pixels, int subpixelBits, int culledSign) {
    TriangleLanes.snap(batch, Batch.X, 0, subpixelBits, pixels.left, pixels.right);
    TriangleLanes.snap(batch, Batch.Y, Batch.AXIS, subpixelBits, pixels.bottom, pixels.top);
    TriangleLanes.edges(batch.ints, batch.count, culledSign);
    TriangleLanes.mark(batch, culledSign);
    if (batch.hasOutcodes) {
      TriangleLanes.markClipped(batch.ints, batch.count);
    }
  }

  @Override
  public void planes(Batch batch, int lowestBits, int highestBits) {
    TriangleLanes.slopes(batch);
    TriangleLanes.anchor(batch, lowestBits, highestBits);
  }

  @Override
  public void fill(Batch batch, int count, DepthTest test) {
    if (test.keeps != 0) {
      PixelLanes.fillDepth(batch, count, test);
    } else {
      PixelLanes.fill(batch, count, test);
    }
  }

  @Override
  public boolean ranksUnder(int[] codes, int at, int width, int height, int flip, int rank) {
    return PixelLanes.ranksUnder(codes, at, width, height, flip, rank)
        && (Lanes.COUNT == COLUMN
            || PixelLanes.ranksUnder(codes, at + Lanes.COUNT, width - Lanes.COUNT, height, flip, rank));
  }

  @Override
  public void clearTile(int[] pixels, int at, int value) {
    TileLanes.clearTile(pixels, at, value);
  }

  @Override
  public void copyTile(int[] pixels, int at, int[] target, int start) {
    TileLanes.copyTile(pixels, at, target, start);
  }

  @Override
  public void quantizeTile(int[] depths, int at, int[] target, int start, Quantizer quantizer) {
    TileLanes.quantizeTile(depths, at, target, start, quantizer);
  }

  @Override
  public int shadeFlat(int[] ids, int[] colors, int from, int to, int[] cache) {
    return TileLanes.shadeFlat(ids, colors, from, to, cache);
  }
}
