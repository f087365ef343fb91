package fathom.raster.kernel.simd;

import fathom.raster.kernel.Batch;
import fathom.raster.kernel.DepthTest;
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
    TriangleLanes.transform(matrix, source, at, stride, 3 * batch.count, batch.window);
  }

  @Override
  public void project(VertexStage stage, float[] source, int at, int stride, Batch batch) {
    TriangleLanes.project(stage, source, at, stride, 3 * batch.count, batch.window);
  }

  @Override
  public void cull(Batch batch, Rectangle pixels, int subpixelBits, int culledSign) {
    TriangleLanes.snap(batch, Batch.X, 0, subpixelBits, pixels.left, pixels.right);
    TriangleLanes.snap(batch, Batch.Y, Batch.AXIS, subpixelBits, pixels.bottom, pixels.top);
    TriangleLanes.edges(batch.ints, batch.count, culledSign);
    TriangleLanes.mark(batch, culledSign);
  }

  @Override
  public void anchor(Batch batch, int lowestBits, int highestBits) {
    TriangleLanes.anchor(batch, lowestBits, highestBits);
  }

  @Override
  public void fill(Batch batch, int lane, int across, int width, int at, int id, DepthTest test) {
    fillLanes(batch, lane, across, width, at, id, test);
    if (Lanes.COUNT < COLUMN && width > Lanes.COUNT) {
      fillLanes(batch, lane, across + Lanes.COUNT, width - Lanes.COUNT, at + Lanes.COUNT, id, test);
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
    PixelLanes.clearTile(pixels, at, value);
  }

  @Override
  public void copyTile(int[] pixels, int at, int[] target, int start) {
    PixelLanes.copyTile(pixels, at, target, start);
  }

  private static void fillLanes(Batch batch, int lane, int across, int width, int at, int id, DepthTest test) {
    if (test.keeps != 0) {
      PixelLanes.fillDepth(batch, lane, across, width, at, test);
    } else {
      PixelLanes.fill(batch, lane, across, width, at, id, test);
    }
  }
}
