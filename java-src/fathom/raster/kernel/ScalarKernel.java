package fathom.raster.kernel;

import static fathom.raster.kernel.Batch.ANCHOR_X;
import static fathom.raster.kernel.Batch.ANCHOR_Y;
import static fathom.raster.kernel.Batch.ANCHOR_Z;
import static fathom.raster.kernel.Batch.AXIS;
import static fathom.raster.kernel.Batch.EDGE;
import static fathom.raster.kernel.Batch.FIRST;
import static fathom.raster.kernel.Batch.GREATEST;
import static fathom.raster.kernel.Batch.ID;
import static fathom.raster.kernel.Batch.LARGE;
import static fathom.raster.kernel.Batch.LEAST;
import static fathom.raster.kernel.Batch.MANY_VECTORS;
import static fathom.raster.kernel.Batch.MARK;
import static fathom.raster.kernel.Batch.NEXT;
import static fathom.raster.kernel.Batch.OTHER;
import static fathom.raster.kernel.Batch.OUTCODE;
import static fathom.raster.kernel.Batch.PER_X;
import static fathom.raster.kernel.Batch.PER_Y;
import static fathom.raster.kernel.Batch.REACH;
import static fathom.raster.kernel.Batch.SLOPE_X;
import static fathom.raster.kernel.Batch.SLOPE_Y;
import static fathom.raster.kernel.Batch.SMALL;
import static fathom.raster.kernel.Batch.SPAN;
import static fathom.raster.kernel.Batch.X;
import static fathom.raster.kernel.Batch.Y;
import static fathom.raster.kernel.Batch.Z;
import static fathom.raster.kernel.Subpixels.snap;
import static fathom.raster.kernel.VertexStage.dot;

import fathom.buffer.Quantizer;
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
    projectAny(stage, source, at, stride, batch, null);
  }

  @Override
  public void projectAny(VertexStage stage, float[] source, int at, int stride, Batch batch, Frustum frustum) {
    float[] matrix = stage.toClip;
    float[] window = batch.window;
    for (int i = 0; i < 3 * batch.count; i++) {
      float x = source[at + i];
      float y = source[at + stride + i];
      float z = source[at + 2 * stride + i];
      float clipX = dot(matrix, 0, x, y, z);
      float clipY = dot(matrix, 1, x, y, z);
      float clipZ = dot(matrix, 2, x, y, z);
      float clipW = dot(matrix, 3, x, y, z);
      float inverseW = 1 / clipW;
      window[X + i] = clipX * inverseW * stage.scaleX + stage.centreX;
      window[Y + i] = clipY * inverseW * stage.scaleY + stage.centreY;
      window[Z + i] = clipZ * inverseW * stage.scaleZ + stage.centreZ;
      if (frustum != null) {
        float low = clipW * stage.ndcLow;
        float slack = Math.abs(clipW) * Frustum.SLACK;
        boolean safe = clipZ >= low && clipZ <= clipW && inverseW > 0
            && Math.abs(window[X + i]) <= SAFE_RANGE && Math.abs(window[Y + i]) <= SAFE_RANGE;
        batch.ints[OUTCODE + i] = frustum.planes & ((safe ? 0 : Integer.MIN_VALUE)
            | (clipX < clipW * frustum.left - slack ? 1 : 0) | (clipX > clipW * frustum.right + slack ? 2 : 0)
            | (clipY < clipW * frustum.bottom - slack ? 4 : 0) | (clipY > clipW * frustum.top + slack ? 8 : 0)
            | (clipZ < low ? 16 : 0) | (clipZ > clipW ? 32 : 0));
      }
    }
  }

  @Override
  public void cull(Batch batch, Rectangle pixels, int bits, int culledSign) {
    int[] ints = batch.ints;
    for (int lane = 0; lane < batch.count; lane++) {
      if (batch.needsClipper(lane)) {
        int shared = ints[OUTCODE + lane] & ints[OUTCODE + batch.count + lane] & ints[OUTCODE + 2 * batch.count + lane];
        ints[MARK + lane] = shared << 1 == 0 ? OTHER : 0;
      } else {
        ints[MARK + lane] = shape(batch, lane, pixels, bits, culledSign);
      }
    }
  }

  @Override
  public void planes(Batch batch, int lowestBits, int highestBits) {
    float[] window = batch.window;
    for (int lane = 0; lane < batch.count; lane++) {
      if (batch.ints[MARK + lane] != SMALL) {
        continue;
      }
      slopes(batch, lane);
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
  public void fill(Batch batch, int count, DepthTest test) {
    for (int i = 0; i < count; i++) {
      int column = batch.columns[i];
      fill(batch, Batch.lane(column), Batch.across(column), Batch.firstRow(column), Batch.furtherRows(column), test);
    }
  }

  private static void fill(Batch batch, int lane, int across, int up, int furtherRows, DepthTest test) {
    int[] ints = batch.ints;
    int width = Math.min(COLUMN, ints[SPAN + lane] + 1 - across);
    int at = test.origin + (ints[AXIS + FIRST + lane] + up) * Region.STRIDE + ints[FIRST + lane] + across;
    int id = ints[ID + lane];
    float[] planes = batch.planes;
    int perX0 = ints[PER_X + lane];
    int perX1 = ints[PER_X + NEXT + lane];
    int perX2 = ints[PER_X + 2 * NEXT + lane];
    int edge0 = ints[EDGE + lane] + perX0 * across + ints[PER_Y + lane] * up;
    int edge1 = ints[EDGE + NEXT + lane] + perX1 * across + ints[PER_Y + NEXT + lane] * up;
    int edge2 = ints[EDGE + 2 * NEXT + lane] + perX2 * across + ints[PER_Y + 2 * NEXT + lane] * up;
    float anchorX = planes[ANCHOR_X + lane];
    float anchorZ = planes[ANCHOR_Z + lane];
    float slopeX = planes[SLOPE_X + lane];
    int least = ints[LEAST + lane];
    int greatest = ints[GREATEST + lane];
    float left = ints[FIRST + lane] + across + 0.5f;
    float y = ints[AXIS + FIRST + lane] + up + 0.5f;
    // Written as differences, these are not counted loops, which C2 would unroll at a loss.
    for (int row = at, end = at + furtherRows * Region.STRIDE; row - end <= 0; row += Region.STRIDE) {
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

  @Override
  public void quantizeTile(int[] depths, int at, int[] target, int start, Quantizer quantizer) {
    copyTile(depths, at, target, start);
    for (int i = start; i < start + Tiling.AREA; i++) {
      target[i] = quantizer.code(Float.intBitsToFloat(target[i]));
    }
  }

  @Override
  public int shadeFlat(int[] ids, int[] colors, int from, int to, int[] cache) {
    for (int at = from; at < to; at++) {
      int slot = 2 * ids[at] & (cache.length - 2);
      if (cache[slot] != ids[at]) {
        return at;
      }
      colors[at] = cache[slot + 1];
    }
    return to;
  }

  private static void slopes(Batch batch, int a) {
    float[] window = batch.window;
    int b = a + batch.count;
    int c = b + batch.count;
    double x1 = (double) window[X + b] - window[X + a];
    double y1 = (double) window[Y + b] - window[Y + a];
    double z1 = (double) window[Z + b] - window[Z + a];
    double x2 = (double) window[X + c] - window[X + a];
    double y2 = (double) window[Y + c] - window[Y + a];
    double z2 = (double) window[Z + c] - window[Z + a];
    double inverseArea = 1 / (x1 * y2 - x2 * y1);
    batch.planes[SLOPE_X + a] = (float) Primitive.tame((z1 * y2 - z2 * y1) * inverseArea);
    batch.planes[SLOPE_Y + a] = (float) Primitive.tame((z2 * x1 - z1 * x2) * inverseArea);
  }

  /** Sets a triangle's box and edges, and gives its mark. */
  private static int shape(Batch batch, int lane, Rectangle pixels, int bits, int culledSign) {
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
      return 0;
    }
    if ((ints[REACH + lane] | ints[AXIS + REACH + lane]) >= LARGE
        || (ints[SPAN + lane] / COLUMN + 1) * ints[AXIS + SPAN + lane] >= MANY_VECTORS) {
      return OTHER;
    }
    int x = ints[FIRST + lane] * Primitive.SUBPIXELS + Primitive.HALF_PIXEL;
    int y = ints[AXIS + FIRST + lane] * Primitive.SUBPIXELS + Primitive.HALF_PIXEL;
    int sign = (int) (area >> 63) | 1;
    edge(ints, lane, x0 - x, y0 - y, x1 - x, y1 - y, sign);
    edge(ints, NEXT + lane, x1 - x, y1 - y, x2 - x, y2 - y, sign);
    edge(ints, 2 * NEXT + lane, x2 - x, y2 - y, x0 - x, y0 - y, sign);
    return SMALL;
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
