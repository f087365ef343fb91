package fathom.raster.geometry;

import fathom.draw.DrawCall;
import fathom.draw.Run;
import fathom.draw.state.DepthState;
import fathom.raster.kernel.Kernel;
import fathom.raster.kernel.Rectangle;
import fathom.raster.kernel.VertexStage;
import fathom.util.Box;
import org.joml.Matrix4d;
import org.joml.Matrix4dc;

/**
 * Bounds the pixels and the depths of every fragment that comes from within a box. The bounds hold for the rounded
 * arithmetic of the rasterizer, not only for exact arithmetic, because culling by them must change no bit.
 *
 * <p>A window coordinate is a ratio r / w of two affine functions. Where it is u at the box's centre, it differs from
 * that by (r - u w) / w, whose top is affine and 0 at the centre. So one dot product bounds it, with no corners.
 */
public final class BoxProjector {
  private static final double HALF_ULP = 0x1p-24;

  /** A row times a point rounds each term at most 4 times. The rest is for rounding the matrix and the point. */
  private static final int ROUNDINGS_A_MATRIX = 5;

  private static final int ROUNDINGS_FROM_THE_WORLD = 22;

  /** Covers the divide and the viewport transform, and a clipped corner's way back to float32. */
  private static final double WINDOW_ROUNDING = 8 * HALF_ULP;

  /** The same in pixels, anywhere in the guard band. */
  private static final double PIXEL_ROUNDING = 0.02;

  /** The pixels that the last box may cover. */
  public final Rectangle covered = new Rectangle();

  /** The window depths that it may have, before polygon offset and clamping. */
  public double leastDepth;

  public double greatestDepth;

  /** Whether nothing in it needs clipping. */
  public boolean inside;

  /** Rows that give window x, y and depth times w, and then w. Each is four factors and its greatest error. */
  private final double[] rows = new double[20];

  private final double[] terms = new double[4];
  private final double[] spare = new double[4];
  private double margin;
  private double centreZ;
  private double lowDepth;
  private double highDepth;
  private boolean clipsDepth;

  /** For boxes in the mesh of the stage's call. */
  public void loadMesh(VertexStage stage) {
    DrawCall call = stage.call();
    Box box = call.draw.mesh().bounds();
    for (int axis = 0; axis < 3; axis++) {
      terms[axis] = Math.max(Math.abs(box.min.get(axis)), Math.abs(box.max.get(axis)));
    }
    terms[3] = 1;
    for (int i = 0; i < stage.beforeCount; i++) {
      addUpTerms(stage.before[i]);
    }
    addUpTerms(stage.toClip);
    double error = HALF_ULP * ROUNDINGS_A_MATRIX * (1 + stage.beforeCount) + (stage.beforeCount > 0 ? HALF_ULP : 0);
    for (int row = 0; row < 4; row++) {
      for (int column = 0; column < 4; column++) {
        rows[5 * row + column] = stage.toClip[4 * column + row];
      }
      for (int i = stage.beforeCount - 1; i >= 0; i--) {
        multiplyRow(5 * row, stage.before[i]);
      }
      rows[5 * row + 4] = error * terms[row];
    }
    toWindow(stage, call.draw.lineWidth());
  }

  /** For boxes in the world, of a run whose first call the stage has. */
  public void loadWorld(VertexStage stage, Run.Bounds bounds) {
    Matrix4dc view = stage.call().pass.view();
    Matrix4dc projection = stage.call().pass.projection().matrix();
    Matrix4dc toClip = projection.mul(view, new Matrix4d());
    System.arraycopy(bounds.terms(), 0, terms, 0, 3);
    terms[3] = 1;
    float[] matrix = new float[16];
    addUpTerms(view.get(matrix));
    addUpTerms(projection.get(matrix));
    for (int row = 0; row < 4; row++) {
      for (int column = 0; column < 4; column++) {
        rows[5 * row + column] = toClip.get(column, row);
      }
      rows[5 * row + 4] = HALF_ULP * ROUNDINGS_FROM_THE_WORLD * terms[row];
    }
    toWindow(stage, bounds.lineWidth());
  }

  /** Bounds a node's box within some pixels. False if it covers none of them. NaN never culls anything. */
  public boolean project(float[] boxes, int node, Rectangle pixels) {
    int at = 6 * node;
    double halfX = ((double) boxes[at + 3] - boxes[at]) * 0.5;
    double halfY = ((double) boxes[at + 4] - boxes[at + 1]) * 0.5;
    double halfZ = ((double) boxes[at + 5] - boxes[at + 2]) * 0.5;
    double x = boxes[at] + halfX;
    double y = boxes[at + 1] + halfY;
    double z = boxes[at + 2] + halfZ;
    double w = value(15, x, y, z);
    double leastW = w - reach(15, 0, halfX, halfY, halfZ);
    if (!(leastW > 0.75 * w) && isOutside(pixels, x, y, z, halfX, halfY, halfZ)) {
      return false;
    }
    if (!(leastW > 0)) {
      covered.set(pixels.left, pixels.bottom, pixels.right, pixels.top);
      inside = false;
      leastDepth = Double.NEGATIVE_INFINITY;
      greatestDepth = Double.POSITIVE_INFINITY;
      return true;
    }
    double inverseW = 1 / w;
    double inverseLeastW = 1 / leastW;
    double windowX = value(0, x, y, z) * inverseW;
    double windowY = value(5, x, y, z) * inverseW;
    double depth = value(10, x, y, z) * inverseW;
    double reachX = reach(0, windowX, halfX, halfY, halfZ) * inverseLeastW + margin;
    double reachY = reach(5, windowY, halfX, halfY, halfZ) * inverseLeastW + margin;
    double reachZ = reach(10, depth, halfX, halfY, halfZ) * inverseLeastW;
    reachZ += WINDOW_ROUNDING * (Math.abs(depth - centreZ) + reachZ) + HALF_ULP * Math.abs(depth) + Float.MIN_NORMAL;
    leastDepth = depth - reachZ;
    greatestDepth = depth + reachZ;
    inside = leastDepth > lowDepth && greatestDepth < highDepth
        && Math.abs(windowX) + Math.abs(windowY) + reachX + reachY < Kernel.SAFE_RANGE && inverseLeastW < 1e37;
    // Measured inward from the edges of the pixels, a cast rounds the right way, and takes NaN to the edge.
    covered.set(
        pixels.left + inward(windowX - reachX + 0.5 - pixels.left),
        pixels.bottom + inward(windowY - reachY + 0.5 - pixels.bottom),
        pixels.right - inward(pixels.right + 1.5 - windowX - reachX),
        pixels.top - inward(pixels.top + 1.5 - windowY - reachY));
    return !covered.isEmpty() && !(clipsDepth && (greatestDepth < lowDepth || leastDepth > highDepth));
  }

  /** The window depth, with polygon offset, beyond which no fragment of the last box lies on the side that wins. */
  public double winningDepth(DrawCall call) {
    double depth = call.direction > 0 ? leastDepth : greatestDepth;
    DepthState state = call.depth;
    if (state.hasOffset()) {
      // A slope has no bound. The offset is also rounded into the depth.
      double units = (1 + Math.max(0, -call.direction * state.offsetUnits())) * call.format.step(1) + 2 * HALF_ULP;
      depth -= call.direction * (call.direction * state.offsetFactor() < 0 ? Double.POSITIVE_INFINITY : units);
    }
    return depth;
  }

  private static int inward(double pixels) {
    return Math.max(0, Math.min(1 << 20, (int) pixels));
  }

  /** Whether a box is wholly beyond one plane of the frustum through the pixels. */
  private boolean isOutside(Rectangle pixels, double x, double y, double z, double halfX, double halfY, double halfZ) {
    double w = value(15, x, y, z);
    for (int axis = 0; axis < (clipsDepth ? 3 : 2); axis++) {
      double low = axis == 0 ? pixels.left - margin : axis == 1 ? pixels.bottom - margin : lowDepth;
      double high = axis == 0 ? pixels.right + 1 + margin : axis == 1 ? pixels.top + 1 + margin : highDepth;
      double value = value(5 * axis, x, y, z);
      if (value - low * w + reach(5 * axis, low, halfX, halfY, halfZ) < 0
          || value - high * w - reach(5 * axis, high, halfX, halfY, halfZ) > 0) {
        return true;
      }
    }
    return false;
  }

  private double value(int row, double x, double y, double z) {
    return rows[row] * x + rows[row + 1] * y + rows[row + 2] * z + rows[row + 3];
  }

  /** How far a row less {@code ratio} times w can be from its value at the centre, rounding included. */
  private double reach(int row, double ratio, double halfX, double halfY, double halfZ) {
    return Math.abs(rows[row] - ratio * rows[15]) * halfX
        + Math.abs(rows[row + 1] - ratio * rows[16]) * halfY
        + Math.abs(rows[row + 2] - ratio * rows[17]) * halfZ
        + rows[row + 4]
        + Math.abs(ratio - (row == 10 ? centreZ : 0)) * rows[19];
  }

  private void toWindow(VertexStage stage, int lineWidth) {
    placeRow(0, stage.scaleX, stage.centreX, 1);
    placeRow(5, stage.scaleY, stage.centreY, 1);
    // Depth leaves the error of w to reach(), to be tight. It keeps enough to cover our own rounding in doubles,
    // which is all that a depth range with no width has.
    placeRow(10, stage.scaleZ, stage.centreZ, HALF_ULP);
    centreZ = stage.centreZ;
    double atLow = centreZ + (double) stage.ndcLow * stage.scaleZ;
    double atHigh = centreZ + stage.scaleZ;
    lowDepth = Math.min(atLow, atHigh);
    highDepth = Math.max(atLow, atHigh);
    clipsDepth = !stage.call().pass.projection().volume().clamp();
    // A line's tips slide by up to a pixel, and its sides are half its width away.
    double widening = lineWidth == 0 ? 0 : 1.5 + lineWidth / 2.0;
    margin = 0.5 / (1 << stage.call().pass.arithmetic().subpixelBits()) + PIXEL_ROUNDING + widening;
  }

  /** Turns a row of clip space into one of the window. */
  private void placeRow(int row, double scale, double centre, double shareOfErrorOfW) {
    for (int column = 0; column < 4; column++) {
      rows[row + column] = rows[row + column] * scale + rows[15 + column] * centre;
    }
    rows[row + 4] = rows[row + 4] * Math.abs(scale) + shareOfErrorOfW * rows[19] * Math.abs(centre);
  }

  /** Takes the sizes of a point's terms through a matrix. */
  private void addUpTerms(float[] matrix) {
    for (int row = 0; row < 4; row++) {
      spare[row] = Math.abs(matrix[row]) * terms[0] + Math.abs(matrix[4 + row]) * terms[1]
          + Math.abs(matrix[8 + row]) * terms[2] + Math.abs(matrix[12 + row]) * terms[3] + Float.MIN_NORMAL;
    }
    System.arraycopy(spare, 0, terms, 0, 4);
  }

  private void multiplyRow(int row, float[] matrix) {
    for (int column = 0; column < 4; column++) {
      spare[column] = rows[row] * matrix[4 * column] + rows[row + 1] * matrix[4 * column + 1]
          + rows[row + 2] * matrix[4 * column + 2] + rows[row + 3] * matrix[4 * column + 3];
    }
    System.arraycopy(spare, 0, rows, row, 4);
  }
}
