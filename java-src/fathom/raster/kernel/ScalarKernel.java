package fathom.raster.kernel;

import static fathom.raster.kernel.Batch.ANCHOR_X;
import static fathom.raster.kernel.Batch.ANCHOR_Y;
import static fathom.raster.kernel.Batch.ANCHOR_Z;
import static fathom.raster.kernel.Batch.AXIS;
import static fathom.raster.kernel.Batch.EDGE;
import static fathom.raster.kernel.Batch.FIRST;
import static fathom.raster.kernel.Batch.GREATEST;
import static fathom.raster.kernel.Batch.LEAST;
import static fathom.raster.kernel.Batch.MARK;
import static fathom.raster.kernel.Batch.NEXT;
import static fathom.raster.kernel.Batch.PER_X;
import static fathom.raster.kernel.Batch.PER_Y;
import static fathom.raster.kernel.Batch.REACH;
import static fathom.raster.kernel.Batch.SLOPE_X;
import static fathom.raster.kernel.Batch.SLOPE_Y;
import static fathom.raster.kernel.Batch.SPAN;
import static fathom.raster.kernel.Batch.X;
import static fathom.raster.kernel.Batch.Y;
import static fathom.raster.kernel.Batch.Z;
import static fathom.raster.kernel.Subpixels.snap;
import static fathom.raster.kernel.VertexStage.dot;

import fathom.buffer.Tiling;
import java.util.Arrays;

/** The kernel for any JVM. */
public final class ScalarKernel implements Kernel {
  public static final Kernel INSTANCE = new ScalarKernel();

  private ScalarKernel() {}

  @Override
  public String name() {
    return "scalar";
  }

  @Override
  public void transform(float[] matrix, float[] source, int at, int stride, Batch batch) {
    for (int i = 0; i < 3 * batch.count; i++) {
      float x = source[at + i];
      float y = source[at + stride + i];
      float z = source[at + 2 * stride + i];
      batch.window[X + i] = dot(matrix, 0, x, y, z);
      batch.window[Y + i] = dot(matrix, 1, x, y, z);
      batch.window[Z + i] = dot(matrix, 2, x, y, z);
    }
  }

  @Override
  public void project(VertexStage stage, float[] source, int at, int stride, Batch batch) {
    float[] matrix = stage.toClip;
    float[] window = batch.window;
    for (int i = 0; i < 3 * batch.count; i++) {
      float x = source[at + i];
      float y = source[at + stride + i];
      float z = source[at + 2 * stride + i];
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
      window[X + i] = safe ? windowX : Float.NaN;
      window[Y + i] = safe ? windowY : aboveLow;
      window[Z + i] = safe ? clipZ * inverseW * stage.scaleZ + stage.centreZ : belowHigh;
    }
  }

  @Override
  public void cull(Batch batch, Rectangle pixels, int bits, int culledSign) {
    for (int lane = 0; lane < batch.count; lane++) {
      batch.ints[MARK + lane] = batch.needsClipper(lane) || shape(batch, lane, pixels, bits, culledSign) ? 1 : 0;
    }
  }

  @Override
  public void anchor(Batch batch, int lowestBits, int highestBits) {
    float[] window = batch.window;
    for (int lane = 0; lane < batch.count; lane++) {
      int a = Float.floatToRawIntBits(window[Z + lane]);
      int b = Float.floatToRawIntBits(window[Z + batch.count + lane]);
      int c = Float.floatToRawIntBits(window[Z + 2 * batch.count + lane]);
      int sizeA = a & Integer.MAX_VALUE;
      int sizeB = b & Integer.MAX_VALUE;
      // Signs stand in for branches, which would be mispredicted half the time.
      int anchor = batch.count & (sizeB - sizeA) >> 31;
      anchor += lane + ((2 * batch.count - anchor) & ((c & Integer.MAX_VALUE) - Math.min(sizeA, sizeB)) >> 31);
      batch.planes[ANCHOR_X + lane] = window[X + anchor];
      batch.planes[ANCHOR_Y + lane] = window[Y + anchor];
      batch.planes[ANCHOR_Z + lane] = window[Z + anchor];
      batch.ints[LEAST + lane] = Math.max(lowestBits, Math.min(highestBits, Math.min(a, Math.min(b, c))));
      batch.ints[GREATEST + lane] = Math.max(lowestBits, Math.min(highestBits, Math.max(a, Math.max(b, c))));
    }
  }

  @Override
  public void fill(Batch batch, int lane, int across, int width, int at, int id, DepthTest test) {
    int[] ints = batch.ints;
    float[] planes = batch.planes;
    int perX0 = ints[PER_X + lane];
    int perX1 = ints[PER_X + NEXT + lane];
    int perX2 = ints[PER_X + 2 * NEXT + lane];
    int edge0 = ints[EDGE + lane] + perX0 * across;
    int edge1 = ints[EDGE + NEXT + lane] + perX1 * across;
    int edge2 = ints[EDGE + 2 * NEXT + lane] + perX2 * across;
    float anchorX = planes[ANCHOR_X + lane];
    float anchorZ = planes[ANCHOR_Z + lane];
    float slopeX = planes[SLOPE_X + lane];
    int least = ints[LEAST + lane];
    int greatest = ints[GREATEST + lane];
    float left = ints[FIRST + lane] + across + 0.5f;
    float y = ints[AXIS + FIRST + lane] + 0.5f;
    // Written as differences, these are not counted loops, which C2 would unroll at a loss.
    for (int row = at, end = at + ints[AXIS + SPAN + lane] * Region.STRIDE; row - end <= 0; row += Region.STRIDE) {
      float alongY = planes[SLOPE_Y + lane] * (y++ - planes[ANCHOR_Y + lane]);
      float x = left;
      for (int i = row, e0 = edge0, e1 = edge1, e2 = edge2; i - row - width < 0; i++, x++) {
        if ((e0 | e1 | e2) >= 0) {
          int bits = Float.floatToRawIntBits(anchorZ + slopeX * (x - anchorX) + alongY);
          test.apply(i, test.code(Float.intBitsToFloat(bits < least ? least : bits > greatest ? greatest : bits)), id);
        }
        e0 += perX0;
        e1 += perX1;
        e2 += perX2;
      }
      edge0 += ints[PER_Y + lane];
      edge1 += ints[PER_Y + NEXT + lane];
      edge2 += ints[PER_Y + 2 * NEXT + lane];
    }
  }

  @Override
  public boolean ranksUnder(int[] codes, int at, int width, int height, int flip, int rank) {
    for (int row = at; row < at + height * Region.STRIDE; row += Region.STRIDE) {
      for (int i = row; i - row - width < 0; i++) {
        if ((codes[i] ^ flip) >= rank) {
          return false;
        }
      }
    }
    return true;
  }

  @Override
  public void clearTile(int[] pixels, int at, int value) {
    for (int row = at; row < at + Tiling.SIDE * Region.STRIDE; row += Region.STRIDE) {
      Arrays.fill(pixels, row, row + Tiling.SIDE, value);
    }
  }

  @Override
  public void copyTile(int[] pixels, int at, int[] target, int start) {
    for (int x = 0; x < Tiling.SIDE; x += Tiling.STRIP) {
      for (int y = 0; y < Tiling.SIDE; y++) {
        System.arraycopy(pixels, at + y * Region.STRIDE + x, target, start + Tiling.offset(x, y), Tiling.STRIP);
      }
    }
  }

  private static boolean shape(Batch batch, int lane, Rectangle pixels, int bits, int culledSign) {
    int x0 = snap(batch.window[X + lane], bits);
    int x1 = snap(batch.window[X + batch.count + lane], bits);
    int x2 = snap(batch.window[X + 2 * batch.count + lane], bits);
    int y0 = snap(batch.window[Y + lane], bits);
    int y1 = snap(batch.window[Y + batch.count + lane], bits);
    int y2 = snap(batch.window[Y + 2 * batch.count + lane], bits);
    long area = (long) (x1 - x0) * (y2 - y0) - (long) (x2 - x0) * (y1 - y0);
    int[] ints = batch.ints;
    int spans = box(ints, lane, x0, x1, x2, pixels.left, pixels.right)
        | box(ints, AXIS + lane, y0, y1, y2, pixels.bottom, pixels.top);
    if ((spans | -area * culledSign) < 0) {
      return false;
    }
    int x = ints[FIRST + lane] * Primitive.SUBPIXELS + Primitive.HALF_PIXEL;
    int y = ints[AXIS + FIRST + lane] * Primitive.SUBPIXELS + Primitive.HALF_PIXEL;
    int sign = (int) (area >> 63) | 1;
    edge(ints, lane, x0 - x, y0 - y, x1 - x, y1 - y, sign);
    edge(ints, NEXT + lane, x1 - x, y1 - y, x2 - x, y2 - y, sign);
    edge(ints, 2 * NEXT + lane, x2 - x, y2 - y, x0 - x, y0 - y, sign);
    return true;
  }

  /** Sets one axis of a box, and gives its span. */
  private static int box(int[] ints, int at, int a, int b, int c, int start, int end) {
    int low = Math.min(a, Math.min(b, c));
    int high = Math.max(a, Math.max(b, c));
    int first = Math.max(start, Subpixels.firstCentre(low));
    int span = Math.min(end, Subpixels.lastCentre(high)) - first;
    ints[FIRST + at] = first;
    ints[SPAN + at] = span;
    ints[REACH + at] = high - low;
    return span;
  }

  /** As {@link Primitive#edgeAt}, for corners that are measured from the pixel's centre. */
  private static void edge(int[] ints, int at, int fromX, int fromY, int toX, int toY, int sign) {
    int perX = (fromY - toY) * sign;
    int perY = (toX - fromX) * sign;
    int tieBreak = ((perX << 16) + perY - 1) >> 31;
    ints[EDGE + at] = ((fromX * toY - toX * fromY) * sign + tieBreak) >> Primitive.SUBPIXEL_BITS;
    ints[PER_X + at] = perX;
    ints[PER_Y + at] = perY;
  }
}
