package fathom.raster.kernel;

import static fathom.raster.kernel.Subpixels.snap;
import static fathom.raster.kernel.VertexStage.dot;

import fathom.buffer.Tiling;
import fathom.draw.DrawCall;
import fathom.draw.state.Cull;
import fathom.draw.state.Viewport;

/** The kernel for any JVM. */
public final class ScalarKernel implements Kernel {
  public static final Kernel INSTANCE = new ScalarKernel();

  private ScalarKernel() {}

  @Override
  public String name() {
    return "scalar";
  }

  @Override
  public void transform(float[] matrix, VertexBuffer source, int first, int count, VertexBuffer target) {
    for (int corner = 0; corner < 3; corner++) {
      int from = corner * source.stride + first;
      int to = corner * target.stride;
      for (int i = 0; i < count; i++) {
        float x = source.xs[from + i];
        float y = source.ys[from + i];
        float z = source.zs[from + i];
        target.xs[to + i] = dot(matrix, 0, x, y, z);
        target.ys[to + i] = dot(matrix, 1, x, y, z);
        target.zs[to + i] = dot(matrix, 2, x, y, z);
      }
    }
  }

  @Override
  public void project(VertexStage stage, VertexBuffer source, int first, int count, Batch batch) {
    float[] matrix = stage.toClip;
    VertexBuffer window = batch.window;
    for (int corner = 0; corner < 3; corner++) {
      int from = corner * source.stride + first;
      int to = corner * window.stride;
      for (int i = 0; i < count; i++) {
        float x = source.xs[from + i];
        float y = source.ys[from + i];
        float z = source.zs[from + i];
        float clipZ = dot(matrix, 2, x, y, z);
        float clipW = dot(matrix, 3, x, y, z);
        float inverseW = 1 / clipW;
        float windowX = dot(matrix, 0, x, y, z) * inverseW * stage.scaleX + stage.centreX;
        float windowY = dot(matrix, 1, x, y, z) * inverseW * stage.scaleY + stage.centreY;
        float aboveLow = clipZ - clipW * stage.ndcLow;
        float belowHigh = clipW - clipZ;
        boolean safe =
            aboveLow >= 0
                && belowHigh >= 0
                && inverseW > 0
                && Math.abs(windowX) <= SAFE_RANGE
                && Math.abs(windowY) <= SAFE_RANGE;
        window.xs[to + i] = safe ? windowX : Float.NaN;
        window.ys[to + i] = safe ? windowY : aboveLow;
        window.zs[to + i] = safe ? clipZ * inverseW * stage.scaleZ + stage.centreZ : belowHigh;
      }
    }
  }

  @Override
  public void cull(Batch batch, int count, Cull cull, Viewport viewport) {
    VertexBuffer window = batch.window;
    int stride = window.stride;
    for (int i = 0; i < count; i++) {
      int x0 = snap(window.xs[i]);
      int x1 = snap(window.xs[stride + i]);
      int x2 = snap(window.xs[2 * stride + i]);
      int y0 = snap(window.ys[i]);
      int y1 = snap(window.ys[stride + i]);
      int y2 = snap(window.ys[2 * stride + i]);
      long area = (long) (x1 - x0) * (y2 - y0) - (long) (x2 - x0) * (y1 - y0);
      // Signs stand in for branches, which would be mispredicted half the time.
      int dropped = (int) ((-area * cull.areaSign) >> 32) | centres(x0, x1, x2) | centres(y0, y1, y2);
      boolean needsClipper =
          Float.isNaN(window.xs[i] + window.xs[stride + i] + window.xs[2 * stride + i]);
      batch.marks[i] = needsClipper ? 1 : ~dropped >>> 31;
    }
  }

  @Override
  public void fill(Primitive p, DrawCall call, Tile tile, long blocks) {
    Coverage coverage = tile.coverage;
    coverage.load(p, tile);
    for (int x = coverage.left; x <= coverage.right; x++) {
      int column = Blocks.column(blocks, x);
      if (column != 0) {
        coverage.moveTo(x);
        int firstY = Math.max(coverage.firstY, tile.y + Blocks.bottom(column));
        fillColumn(p, call, tile, x, firstY, Math.min(coverage.lastY, tile.y + Blocks.top(column)));
      }
    }
  }

  private static void fillColumn(Primitive p, DrawCall call, Tile tile, int x, int firstY, int lastY) {
    float column = (float) p.anchorValue + (float) p.slopeX * (x + 0.5f - (float) p.anchorX);
    float slopeY = (float) p.slopeY;
    float anchorY = (float) p.anchorY;
    float centreY = firstY + 0.5f;
    int at = Tiling.offset(x, firstY);
    // Written as a difference, this is not a counted loop, which C2 would unroll at a loss.
    for (int end = at + (lastY - firstY) * Tiling.STRIP; at - end <= 0; at += Tiling.STRIP) {
      tile.test(call, at, call.quantizer.code(column + slopeY * (centreY++ - anchorY), p.minCode, p.maxCode), p.id);
    }
  }

  /** Negative if no pixel centre lies between the three. */
  private static int centres(int a, int b, int c) {
    return Subpixels.lastCentre(Math.max(a, Math.max(b, c)))
        - Subpixels.firstCentre(Math.min(a, Math.min(b, c)));
  }
}
