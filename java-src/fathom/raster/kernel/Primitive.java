package fathom.raster.kernel;

import fathom.buffer.DepthFormat;
import fathom.buffer.Quantizer;
import fathom.draw.DrawCall;
import fathom.draw.state.DepthState;

/**
 * A triangle that is ready to fill: its snapped corners, its pixel box and its depth plane. It is
 * pooled, so do not keep it.
 */
public final class Primitive {
  public static final int SUBPIXEL_BITS = 8;
  public static final int SUBPIXELS = 1 << SUBPIXEL_BITS;
  public static final int HALF_PIXEL = SUBPIXELS / 2;

  /** Steeper than any real slope, and small enough that no pixel's depth overflows a float. */
  public static final double STEEPEST = 1e25;

  private static final int SATURATED = 1 << 30;

  /** The corners in subpixels, counter-clockwise. */
  public int x0;

  public int y0;
  public int x1;
  public int y1;
  public int x2;
  public int y2;

  /** The pixels that may be covered, inclusive, and within the region that it was set up for. */
  public short minX;

  public short maxX;
  public short minY;
  public short maxY;

  public int id;
  public int callIndex;

  /** Whether it wound counter-clockwise before its corners were put in that order. */
  public boolean counterClockwise;

  /**
   * The whole units of its polygon offset, and the size of one. They are added after the depth is rounded, since a
   * rounding could swallow one.
   */
  public int steps;
  public double step;

  /** The plane of the value that {@link VertexStage#toWindow} gives, with the rest of any polygon offset. */
  public double anchorX;

  public double anchorY;
  public double anchorValue;
  public double slopeX;
  public double slopeY;

  /**
   * The range of that value over the corners. Snapping can put a pixel just outside a sliver, where
   * its plane runs wild, so values are held to this range.
   */
  public double minValue;

  public double maxValue;

  /**
   * Pineda's edge function at a pixel centre: not negative where the pixel is on the inner side. One
   * pixel to the right adds fromY - toY to it, and one pixel up adds toX - fromX.
   *
   * <p>Corners lie within the guard band, so each of those steps is at most 2^23, and across a tile
   * they add up to less than 2^30. A value saturated at 2^30 therefore keeps its sign over the tile
   * and cannot overflow.
   */
  public static int edgeAt(int fromX, int fromY, int toX, int toY, int pixelX, int pixelY) {
    long value = exactEdgeAt(fromX, fromY, toX, toY, pixelX, pixelY);
    if (value > SATURATED) {
      return SATURATED;
    }
    return value < -SATURATED ? -SATURATED : (int) value;
  }

  /** The same, not saturated. */
  public static long exactEdgeAt(int fromX, int fromY, int toX, int toY, int pixelX, int pixelY) {
    long perX = (long) fromY - toY;
    long perY = (long) toX - fromX;
    // The top-left rule, where the top row is row 0: a centre that lies on an edge belongs to the
    // triangle at its right, or on a level edge to the triangle at greater y.
    long tieBreak = ((perX << 32) + perY - 1) >> 63;
    long exact =
        perX * (pixelX * SUBPIXELS + HALF_PIXEL - fromX)
            + perY * (pixelY * SUBPIXELS + HALF_PIXEL - fromY);
    return (exact + tieBreak) >> SUBPIXEL_BITS;
  }

  public static double tame(double slope) {
    return Math.abs(slope) < STEEPEST ? slope : 0;
  }

  /** How much an edge's function rises from a square's bottom left pixel to its innermost one. */
  static int riseOver(int side, int perX, int perY) {
    return (side - 1) * (Math.max(perX, 0) + Math.max(perY, 0));
  }

  /** False if one edge has a whole square of pixels, at most a tile, on its outer side. */
  public boolean mayTouch(int x, int y, int side) {
    return (edgeAt(x0, y0, x1, y1, x, y) + riseOver(side, y0 - y1, x1 - x0)
            | edgeAt(x1, y1, x2, y2, x, y) + riseOver(side, y1 - y2, x2 - x1)
            | edgeAt(x2, y2, x0, y0, x, y) + riseOver(side, y2 - y0, x0 - x2))
        >= 0;
  }

  /** A fragment's window depth. This is the definition that the kernels must equal. */
  public double windowDepth(DrawCall call, int x, int y) {
    double value = value(call, x, y);
    if (steps != 0) {
      return stepped(call, value);
    }
    return call.projective ? value : call.pass.arithmetic().round(call.clamp(encode(call, value)));
  }

  private double stepped(DrawCall call, double value) {
    DepthFormat format = call.format;
    if (format.floating()) {
      return (float) call.clamp((float) value + steps * step);
    }
    double scale = format.scale();
    boolean inFloats = call.pass.arithmetic().float32() && format.fitsFloat();
    double code = Math.rint(inFloats ? (float) value * (float) scale : value * scale) + steps;
    double held = call.clamp(code / scale);
    double unrounded = call.pass.arithmetic().round(call.clamp(value + steps * step));
    return call.code(unrounded) == call.code(held) ? unrounded : held;
  }

  /** Whether a kernel gives its codes by adding its steps to them. */
  public boolean stepsSuitKernel(DrawCall call) {
    double low = minValue + Math.min(0, steps - 1.0) * step;
    double high = maxValue + Math.max(0, steps + 1.0) * step;
    return steps == 0 || (low > call.lowestDepth && high < call.highestDepth
        && (!call.format.floating() || (Math.ulp((float) low) == step && Math.ulp((float) high) == step)));
  }

  private double value(DrawCall call, int x, int y) {
    double value =
        call.pass.arithmetic().float32()
            ? valueInFloat32(x, y)
            : anchorValue + slopeX * (x + 0.5 - anchorX) + slopeY * (y + 0.5 - anchorY);
    return value < minValue ? minValue : value > maxValue ? maxValue : value;
  }

  /** The polygon offset for a fragment whose program has written this depth. */
  public double offsetInShader(DrawCall call, int x, int y, double windowDepth) {
    if (!call.depth.hasOffset() || call.draw.isLine(call.element(id))) {
      return 0;
    }
    double rate = call.projective ? 1 : encodingRate(call, value(call, x, y));
    return call.depth.offset(slopeX * rate, slopeY * rate, call.format.step(windowDepth));
  }

  /** A fragment's code, for a call that suits a kernel. */
  public int code(DrawCall call, Quantizer quantizer, int x, int y) {
    if (steps != 0) {
      return call.code(windowDepth(call, x, y));
    }
    int bits = Math.min(Float.floatToRawIntBits(valueInFloat32(x, y)), Float.floatToRawIntBits((float) maxValue));
    return quantizer.code(Float.intBitsToFloat(Math.max(bits, Float.floatToRawIntBits((float) minValue))));
  }

  private float valueInFloat32(int x, int y) {
    return (float) anchorValue
        + (float) slopeX * (x + 0.5f - (float) anchorX)
        + (float) slopeY * (y + 0.5f - (float) anchorY);
  }

  /** Linear or log depth. It is curved on screen, so polygon offset takes the local slope. */
  private double encode(DrawCall call, double value) {
    double windowDepth = encodeWithoutOffset(call, value);
    DepthState state = call.depth;
    if (!state.hasOffset() || call.programWritesDepth || call.draw.isLine(call.element(id))) {
      return windowDepth;
    }
    double rate = encodingRate(call, value);
    return windowDepth + state.offset(slopeX * rate, slopeY * rate, call.format.step(windowDepth));
  }

  private static double encodingRate(DrawCall call, double value) {
    double nudge = value == 0 ? 0x1p-20 : value * 0x1p-20;
    return (encodeWithoutOffset(call, value + nudge) - encodeWithoutOffset(call, value)) / nudge;
  }

  private static double encodeWithoutOffset(DrawCall call, double value) {
    return call.mapping.windowDepth(call.mapping.perspective() ? 1 / value : value);
  }
}
