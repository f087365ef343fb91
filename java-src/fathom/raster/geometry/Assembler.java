package fathom.raster.geometry;

import static fathom.raster.kernel.Batch.AXIS;
import static fathom.raster.kernel.Batch.ID;
import static fathom.raster.kernel.Batch.MARK;
import static fathom.raster.kernel.Batch.SMALL;
import static fathom.raster.kernel.Batch.SPAN;
import static fathom.raster.kernel.Batch.X;
import static fathom.raster.kernel.Batch.Y;

import fathom.draw.DrawCall;
import fathom.draw.cluster.Clusters;
import fathom.draw.state.Arithmetic;
import fathom.raster.kernel.Batch;
import fathom.raster.kernel.Frustum;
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
  /** The lanes of the batch that {@link #cull} kept, in order. */
  public final int[] kept = new int[Batch.SIZE + 1];

  private final Batch batch = new Batch();
  private final Rectangle pixels;
  private final Setup setup;
  private final LineSetup lineSetup;
  private final Clipper clipper = new Clipper();
  private final double[][] points = new double[Clipper.MOST_CORNERS][3];
  private final float[] gathered = new float[9 * Batch.SIZE + Clusters.PADDING];
  private final Frustum frustum = new Frustum();
  private Kernel kernel;
  private VertexStage stage;
  private DrawCall call;
  private PrimitiveSink sink;
  private int keptCount;
  private boolean hasSmallOnes;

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

  @SuppressWarnings("ReferenceEquality") // Only the very same one can be skipped cheaply.
  public void load(VertexStage next, int callIndex) {
    stage = next;
    if (next.call() != call) {
      if (call == null || call.pass != next.call().pass) {
        frustum.load(stage, pixels);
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
    return cull(gathered, 0, count, false);
  }

  /** The same for triangles whose corners are gathered already. {@code inside} says that none needs clipping. */
  public int cull(float[] corners, int at, int count, boolean inside) {
    batch.count = count;
    batch.hasOutcodes = !inside;
    if (stage.beforeCount == 0) {
      project(corners, at, 3 * count);
    } else {
      kernel.transform(stage.before[0], corners, at, 3 * count, batch);
      if (stage.beforeCount > 1) {
        kernel.transform(stage.before[1], batch.window, X, Y - X, batch);
      }
      project(batch.window, X, Y - X);
    }
    kernel.cull(batch, pixels, call.pass.arithmetic().subpixelBits(), call.draw.faces().cull().areaSign);
    int[] ints = batch.ints;
    int found = 0;
    int marks = 0;
    for (int lane = 0; lane < count; lane++) {
      int mark = ints[MARK + lane];
      kept[found] = lane;
      found += mark & 1;
      marks |= 1 << mark;
    }
    keptCount = found;
    hasSmallOnes = (marks & 1 << SMALL) != 0;
    return found;
  }

  /**
   * Sets up what {@link #cull} kept. Lane 0 holds the triangle at {@code from} in {@code triangles}.
   *
   * @param takesBatches whether the sink takes small triangles as they are in the batch
   */
  public void emit(int[] triangles, int from, boolean takesBatches) {
    boolean direct = takesBatches && hasSmallOnes && !call.depth.hasOffset();
    if (direct) {
      setUpPlanes();
    }
    int idOfTriangle0 = call.firstId - call.draw.first();
    for (int k = 0; k < keptCount; k++) {
      if (direct && batch.ints[MARK + kept[k]] == SMALL) {
        k = fillSmallOnes(k, triangles, from, idOfTriangle0) - 1;
      } else if (batch.needsClipper(kept[k]) || !call.projective) {
        single(idOfTriangle0 + triangles[from + kept[k]]);
      } else {
        setup.triangle(batch.point(kept[k], 0, points[0]), batch.point(kept[k], 1, points[1]),
            batch.point(kept[k], 2, points[2]), idOfTriangle0 + triangles[from + kept[k]]);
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

  private void project(float[] corners, int at, int stride) {
    if (batch.hasOutcodes) {
      kernel.projectAny(stage, corners, at, stride, batch, frustum);
    } else {
      kernel.project(stage, corners, at, stride, batch);
    }
  }

  private void setUpPlanes() {
    if (call.pass.arithmetic().interpolation() == Arithmetic.Interpolation.SNAPPED) {
      int bits = call.pass.arithmetic().subpixelBits();
      float[] window = batch.window;
      for (int i = 0; i < 3 * batch.count; i++) {
        window[X + i] = (float) Subpixels.snap(window[X + i], bits) / Primitive.SUBPIXELS;
        window[Y + i] = (float) Subpixels.snap(window[Y + i], bits) / Primitive.SUBPIXELS;
      }
    }
    kernel.planes(batch,
        Float.floatToRawIntBits((float) call.lowestDepth), Float.floatToRawIntBits((float) call.highestDepth));
  }

  /** Fills the kept triangles from the {@code first} on for as long as they are small, and gives where it stopped. */
  private int fillSmallOnes(int first, int[] triangles, int from, int idOfTriangle0) {
    int[] ints = batch.ints;
    int[] columns = batch.columns;
    int count = 0;
    int k = first;
    for (; k - keptCount < 0 && ints[MARK + kept[k]] == SMALL; k++) {
      int lane = kept[k];
      ints[ID + lane] = idOfTriangle0 + triangles[from + lane];
      int column = Batch.column(lane, 0, 0, ints[AXIS + SPAN + lane]);
      for (int end = count + (ints[SPAN + lane] >> 3); count - end <= 0; ) {
        columns[count++] = column;
        column += Batch.column(0, 1, 0, 0);
      }
    }
    sink.fill(batch, count);
    return k;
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
