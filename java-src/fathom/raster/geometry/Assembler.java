package fathom.raster.geometry;

import static fathom.raster.kernel.Batch.AXIS;
import static fathom.raster.kernel.Batch.FIRST;
import static fathom.raster.kernel.Batch.MARK;
import static fathom.raster.kernel.Batch.REACH;
import static fathom.raster.kernel.Batch.SLOPE_X;
import static fathom.raster.kernel.Batch.SLOPE_Y;
import static fathom.raster.kernel.Batch.SPAN;
import static fathom.raster.kernel.Batch.X;
import static fathom.raster.kernel.Batch.Y;
import static fathom.raster.kernel.Batch.Z;

import fathom.draw.DrawCall;
import fathom.draw.cluster.Clusters;
import fathom.draw.state.Arithmetic;
import fathom.raster.kernel.Batch;
import fathom.raster.kernel.Kernel;
import fathom.raster.kernel.Primitive;
import fathom.raster.kernel.Rectangle;
import fathom.raster.kernel.Subpixels;
import fathom.raster.kernel.VertexStage;

/**
 * One thread's geometry work: from a call's elements to the primitives that may cover some pixels.
 *
 * <p>Solid float32 triangles go through the kernel a batch at a time. Whatever needs more care goes
 * one element at a time, with the same arithmetic, so that the two meet without a crack.
 */
public final class Assembler {
  /** A box that takes more vectors than this is worth a primitive, which skips what is empty or hidden in it. */
  private static final int MOST_VECTORS = Integer.getInteger("t.small", 64);

  public final Batch batch = new Batch();

  /** The lanes of the batch that {@link #cull} kept, in order. */
  public final int[] kept = new int[Batch.SIZE + 1];

  private final Rectangle pixels;
  private final Setup setup;
  private final LineSetup lineSetup;
  private final Clipper clipper = new Clipper();
  private final double[][] points = new double[Clipper.MOST_CORNERS][3];
  private final float[] gathered = new float[9 * Batch.SIZE + Clusters.PADDING];
  private final boolean[] small = new boolean[Batch.SIZE];
  private Kernel kernel;
  private VertexStage stage;
  private DrawCall call;
  private PrimitiveSink sink;
  private int keptCount;

  /** It makes primitives for those {@code pixels}, wherever the caller moves them. */
  public Assembler(Rectangle pixels) {
    this.pixels = pixels;
    setup = new Setup(pixels);
    lineSetup = new LineSetup(setup);
  }

  /** Whether a call's triangles can go through the kernel. Otherwise each takes {@link #single}. */
  public static boolean batches(DrawCall call) {
    return call.pass.arithmetic().float32() && !call.draw.faces().wireframe();
  }

  public void begin(Kernel nextKernel, PrimitiveSink nextSink) {
    kernel = nextKernel;
    sink = nextSink;
    setup.sink = nextSink;
    call = null;
  }

  public void load(VertexStage next, int callIndex) {
    stage = next;
    if (next.call() != call) {
      if (call == null || call.pass != next.call().pass) {
        clipper.load(stage, next.call().pass.projection().volume().clamp());
      }
      call = next.call();
      setup.load(call, callIndex);
    }
  }

  /** Lets go of the draw list, so that an idle rasterizer keeps no mesh alive. */
  public void release() {
    begin(null, null);
    stage = null;
    setup.release();
  }

  /** Takes the first {@code count} of some triangles into the batch, and gives the number that may be drawn. */
  public int cull(int[] triangles, int count) {
    Clusters.gather(call.draw.mesh(), triangles, 0, count, gathered, 0);
    return cull(gathered, 0, count);
  }

  /** The same for triangles whose corners are gathered already. */
  public int cull(float[] corners, int at, int count) {
    batch.count = count;
    if (stage.beforeCount == 0) {
      kernel.project(stage, corners, at, 3 * count, batch);
    } else {
      kernel.transform(stage.before[0], corners, at, 3 * count, batch);
      if (stage.beforeCount > 1) {
        kernel.transform(stage.before[1], batch.window, X, Y - X, batch);
      }
      kernel.project(stage, batch.window, X, Y - X, batch);
    }
    kernel.cull(batch, pixels, call.pass.arithmetic().subpixelBits(), call.draw.faces().cull().areaSign);
    int[] ints = batch.ints;
    int found = 0;
    for (int lane = 0; lane < count; lane++) {
      kept[found] = lane;
      found += ints[MARK + lane];
    }
    keptCount = found;
    return found;
  }

  /**
   * Sets up what {@link #cull} kept. Lane 0 holds the triangle at {@code from} in {@code triangles}.
   *
   * @param takesBatches whether the sink takes small triangles as they are in the batch
   */
  public void emit(int[] triangles, int from, boolean takesBatches) {
    boolean direct = takesBatches && !call.depth.hasOffset() && keptCount > 0 && setUpSmallOnes();
    int idOfTriangle0 = call.firstId - call.draw.first();
    for (int k = 0; k < keptCount; k++) {
      int lane = kept[k];
      int id = idOfTriangle0 + triangles[from + lane];
      if (direct && small[lane]) {
        sink.fill(batch, lane, id);
      } else {
        projected(lane, id);
      }
    }
  }

  /** Clips and sets up one element by itself. */
  public void single(int id) {
    int element = call.element(id);
    if (call.draw.isLine(element)) {
      edge(element, 0, 0, id);
      return;
    }
    int count = clip(element, 0, 3);
    if (!call.draw.faces().wireframe()) {
      for (int i = 2; i < count; i++) {
        setup.triangle(points[0], points[i - 1], points[i], id);
      }
    } else if (count >= 3) {
      double offset = setup.outlineOffset(points[0], points[count / 3], points[2 * count / 3]);
      for (int corner = 0; corner < 3 && !Double.isNaN(offset); corner++) {
        edge(element, corner, offset, id);
      }
    }
  }

  /** Finishes the depth planes as {@link Setup} would, in a loop whose turns do not wait for one another. */
  private boolean setUpSmallOnes() {
    if (call.pass.arithmetic().interpolation() == Arithmetic.Interpolation.SNAPPED) {
      snapCorners();
    }
    kernel.anchor(batch,
        Float.floatToRawIntBits((float) call.lowestDepth), Float.floatToRawIntBits((float) call.highestDepth));
    int[] ints = batch.ints;
    int left = Integer.MAX_VALUE;
    int bottom = Integer.MAX_VALUE;
    int right = -1;
    int top = -1;
    for (int k = 0; k < keptCount; k++) {
      int lane = kept[k];
      int spanX = ints[SPAN + lane];
      int spanY = ints[AXIS + SPAN + lane];
      small[lane] = (ints[REACH + lane] | ints[AXIS + REACH + lane]) >>> 1 < Batch.LARGE / 2
          && ((spanX >> 3) + 1) * spanY < MOST_VECTORS
          && slopes(lane);
      if (small[lane]) {
        left = Math.min(left, ints[FIRST + lane]);
        bottom = Math.min(bottom, ints[AXIS + FIRST + lane]);
        right = Math.max(right, ints[FIRST + lane] + spanX);
        top = Math.max(top, ints[AXIS + FIRST + lane] + spanY);
      }
    }
    if (right >= 0) {
      sink.prepare(left, bottom, right, top);
    }
    return right >= 0;
  }

  /** Sets a lane's slopes. False if it needs the clipper. */
  private boolean slopes(int a) {
    float[] window = batch.window;
    int b = a + batch.count;
    int c = b + batch.count;
    double x1 = (double) window[X + b] - window[X + a];
    double y1 = (double) window[Y + b] - window[Y + a];
    double z1 = (double) window[Z + b] - window[Z + a];
    double x2 = (double) window[X + c] - window[X + a];
    double y2 = (double) window[Y + c] - window[Y + a];
    double z2 = (double) window[Z + c] - window[Z + a];
    double area = x1 * y2 - x2 * y1;
    double inverseArea = 1 / area;
    batch.planes[SLOPE_X + a] = (float) Setup.tame((z1 * y2 - z2 * y1) * inverseArea);
    batch.planes[SLOPE_Y + a] = (float) Setup.tame((z2 * x1 - z1 * x2) * inverseArea);
    return !Double.isNaN(area);
  }

  private void snapCorners() {
    int bits = call.pass.arithmetic().subpixelBits();
    float[] window = batch.window;
    for (int i = 0; i < 3 * batch.count; i++) {
      if (!Float.isNaN(window[X + i])) {
        window[X + i] = (float) Subpixels.snap(window[X + i], bits) / Primitive.SUBPIXELS;
        window[Y + i] = (float) Subpixels.snap(window[Y + i], bits) / Primitive.SUBPIXELS;
      }
    }
  }

  private void projected(int lane, int id) {
    if (!batch.needsClipper(lane) && call.projective) {
      setup.triangle(batch.point(lane, 0, points[0]), batch.point(lane, 1, points[1]), batch.point(lane, 2, points[2]),
          id);
    } else if (call.pass.projection().volume().clamp() || !(isBeyond(Y, lane) || isBeyond(Z, lane))) {
      single(id);
    }
  }

  /** Whether a whole triangle is past one end of the clip range: see {@link Batch#window}. */
  private boolean isBeyond(int insides, int lane) {
    for (int at = lane; at < 3 * batch.count; at += batch.count) {
      if (!(Float.isNaN(batch.window[X + at]) && batch.window[insides + at] < 0)) {
        return false;
      }
    }
    return true;
  }

  private void edge(int element, int fromCorner, double offset, int id) {
    if (clip(element, fromCorner, 2) == 2) {
      lineSetup.line(call, points[0], points[1], offset, id);
    }
  }

  /** Clips some corners of an element into {@link #points}, and gives the number of points. */
  private int clip(int element, int fromCorner, int cornerCount) {
    for (int i = 0; i < cornerCount; i++) {
      stage.toClipSpace(call.draw.vertex(element, (fromCorner + i) % 3), clipper.corner(i));
    }
    int count = clipper.clip(cornerCount);
    for (int i = 0; i < count; i++) {
      stage.toWindow(clipper.corner(i), points[i]);
      if (!(clipper.corner(i)[3] > 0
          && Double.isFinite(points[i][0] + points[i][1] + points[i][2]))) {
        return 0;
      }
    }
    return count;
  }
}
