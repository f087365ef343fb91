package fathom.raster.geometry;

import static fathom.raster.kernel.Primitive.tame;
import static fathom.raster.kernel.Subpixels.firstCentre;
import static fathom.raster.kernel.Subpixels.lastCentre;
import static fathom.raster.kernel.Subpixels.snap;

import fathom.draw.DrawCall;
import fathom.draw.state.Arithmetic;
import fathom.raster.kernel.Primitive;
import fathom.raster.kernel.Rectangle;

/**
 * Turns triangles in window space into {@link Primitive}s. A point is window x, y
 * and the value of {@link VertexStage#toWindow}.
 */
final class Setup {
  /** More units than this are lost in no rounding, and could overflow a code. */
  private static final int MOST_STEPS = 1 << 20;

  PrimitiveSink sink;

  private final Rectangle pixels;
  private DrawCall call;
  private int callIndex;
  private int culledSign;
  private boolean offsets;
  private int bits;
  private boolean snapsDepth;
  private boolean float32;

  /** Of the last offset that was worked out: its whole units, which it leaves out, and the size of one. */
  private int steps;
  private double step;

  /** Whether the last outline's triangle was counter-clockwise. */
  private boolean outlineWinding;

  Setup(Rectangle pixels) {
    this.pixels = pixels;
  }

  void load(DrawCall next, int index) {
    call = next;
    callIndex = index;
    culledSign = call.draw.faces().cull().areaSign;
    offsets = call.projective && call.depth.hasOffset() && !call.programWritesDepth;
    bits = call.pass.arithmetic().subpixelBits();
    snapsDepth = call.pass.arithmetic().interpolation() == Arithmetic.Interpolation.SNAPPED;
    float32 = call.pass.arithmetic().float32();
  }

  void release() {
    call = null;
  }

  Primitive next() {
    return sink.next();
  }

  void triangle(double[] a, double[] b, double[] c, int id) {
    Primitive p = sink.next();
    if (snapped(p, a[0], a[1], b[0], b[1], c[0], c[1], culledSign)) {
      for (int axis = 0; snapsDepth && axis < 2; axis++) {
        a[axis] = (double) snap(a[axis], bits) / Primitive.SUBPIXELS;
        b[axis] = (double) snap(b[axis], bits) / Primitive.SUBPIXELS;
        c[axis] = (double) snap(c[axis], bits) / Primitive.SUBPIXELS;
      }
      slopes(p, a, b, c);
      finish(p, a, b, c, offsets ? offset(p, a, b, c) : 0, id);
    }
  }

  /** The polygon offset for a triangle's outline, or NaN if the triangle is culled. */
  double outlineOffset(double[] a, double[] b, double[] c) {
    double area = (b[0] - a[0]) * (c[1] - a[1]) - (c[0] - a[0]) * (b[1] - a[1]);
    if (area * culledSign > 0) {
      return Double.NaN;
    }
    outlineWinding = area > 0;
    Primitive scratch = sink.next();
    slopes(scratch, a, b, c);
    return offsets ? offset(scratch, a, b, c) : 0;
  }

  /** Snaps the corners, and does as {@link #shape}. */
  boolean snapped(Primitive p, double ax, double ay, double bx, double by, double cx, double cy, int culled) {
    return shape(p, snap(ax, bits), snap(ay, bits), snap(bx, bits), snap(by, bits), snap(cx, bits), snap(cy, bits),
        culled);
  }

  /** Sets the corners and the box. False if the triangle is culled or its box holds no centre. */
  private boolean shape(Primitive p, int x0, int y0, int x1, int y1, int x2, int y2, int culled) {
    long area = (long) (x1 - x0) * (y2 - y0) - (long) (x2 - x0) * (y1 - y0);
    int minX = Math.max(pixels.left, firstCentre(Math.min(x0, Math.min(x1, x2))));
    int maxX = Math.min(pixels.right, lastCentre(Math.max(x0, Math.max(x1, x2))));
    int minY = Math.max(pixels.bottom, firstCentre(Math.min(y0, Math.min(y1, y2))));
    int maxY = Math.min(pixels.top, lastCentre(Math.max(y0, Math.max(y1, y2))));
    if (area == 0 || area * culled > 0 || minX > maxX || minY > maxY) {
      return false;
    }
    // Swaps corners 1 and 2 of a clockwise triangle, without a branch that could not be predicted.
    int swapX = (x1 ^ x2) & (int) (area >> 63);
    int swapY = (y1 ^ y2) & (int) (area >> 63);
    p.counterClockwise = area > 0;
    p.x0 = x0;
    p.y0 = y0;
    p.x1 = x1 ^ swapX;
    p.y1 = y1 ^ swapY;
    p.x2 = x2 ^ swapX;
    p.y2 = y2 ^ swapY;
    p.minX = (short) minX;
    p.maxX = (short) maxX;
    p.minY = (short) minY;
    p.maxY = (short) maxY;
    return true;
  }

  private static void slopes(Primitive p, double[] a, double[] b, double[] c) {
    slopes(p, b[0] - a[0], b[1] - a[1], b[2] - a[2], c[0] - a[0], c[1] - a[1], c[2] - a[2]);
  }

  /** From two sides that leave one corner. They are taken before snapping, as in Mesa. */
  private static void slopes(Primitive p, double x1, double y1, double z1, double x2, double y2, double z2) {
    double inverseArea = 1 / (x1 * y2 - x2 * y1);
    p.slopeX = tame((z1 * y2 - z2 * y1) * inverseArea);
    p.slopeY = tame((z2 * x1 - z1 * x2) * inverseArea);
  }

  private double offset(Primitive p, double[] a, double[] b, double[] c) {
    double deepest = call.clamp(Math.max(a[2], Math.max(b[2], c[2])));
    step = call.format.step(deepest);
    double offset = call.depth.offset(p.slopeX, p.slopeY, step);
    boolean clamped = offset != 0 && offset == call.depth.offset().clamp();
    steps = clamped || Math.abs(call.depth.offsetUnits()) > MOST_STEPS ? 0 : (int) call.depth.offsetUnits();
    return offset - steps * step;
  }

  void finish(Primitive p, double[] a, double[] b, double[] c, double offset, int id) {
    // Anchored at the value nearest 0, rounding stays small where floats are finest.
    double[] anchor = Math.abs(b[2]) < Math.abs(a[2]) ? b : a;
    anchor = Math.abs(c[2]) < Math.abs(anchor[2]) ? c : anchor;
    p.anchorX = anchor[0];
    p.anchorY = anchor[1];
    p.anchorValue = anchor[2] + offset;
    double min = Math.min(a[2], Math.min(b[2], c[2])) + offset;
    double max = Math.max(a[2], Math.max(b[2], c[2])) + offset;
    boolean line = call.draw.isLine(call.element(id));
    p.steps = offsets && !line ? steps : 0;
    p.step = step;
    if (!call.isSolid(id)) {
      p.counterClockwise = line ? call.isFront(true) : outlineWinding;
    }
    if (call.projective) {
      min = p.steps == 0 ? call.clamp(min) : min;
      max = p.steps == 0 ? call.clamp(max) : max;
      min = float32 ? (float) min : min;
      max = float32 ? (float) max : max;
    }
    p.minValue = min;
    p.maxValue = max;
    p.id = id;
    p.callIndex = callIndex;
    sink.add(p);
  }
}
