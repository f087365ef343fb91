package fathom.raster.fragment;

import static fathom.raster.kernel.Batch.ANCHOR_X;
import static fathom.raster.kernel.Batch.ANCHOR_Y;
import static fathom.raster.kernel.Batch.ANCHOR_Z;
import static fathom.raster.kernel.Batch.AXIS;
import static fathom.raster.kernel.Batch.EDGE;
import static fathom.raster.kernel.Batch.FIRST;
import static fathom.raster.kernel.Batch.GREATEST;
import static fathom.raster.kernel.Batch.ID;
import static fathom.raster.kernel.Batch.LEAST;
import static fathom.raster.kernel.Batch.NEXT;
import static fathom.raster.kernel.Batch.PER_X;
import static fathom.raster.kernel.Batch.PER_Y;
import static fathom.raster.kernel.Batch.SLOPE_X;
import static fathom.raster.kernel.Batch.SLOPE_Y;
import static fathom.raster.kernel.Batch.SPAN;

import fathom.buffer.Tiling;
import fathom.draw.DrawCall;
import fathom.draw.EyeTriangle;
import fathom.draw.state.Compare;
import fathom.draw.state.FragmentProgram;
import fathom.draw.state.Span;
import fathom.raster.kernel.Batch;
import fathom.raster.kernel.DepthTest;
import fathom.raster.kernel.Kernel;
import fathom.raster.kernel.Primitive;
import fathom.raster.kernel.Region;

/**
 * Fills triangles with a kernel, a column at a time.
 *
 * <p>Where a fragment needs more than the depth test, as at the edge of a mask, in a blended draw or for a program,
 * the kernel only marks the pixels that are covered and may pass.
 * Those are then finished one by one.
 */
public final class Filler {
  /** A box of fewer rows is filled whole, without a look at which of its blocks are empty or hidden. */
  private static final int FEW_ROWS = 8;

  /** With steps this large, an edge's function could overflow within a region, though not within a tile's height. */
  private static final int HUGE = 1 << 20;

  private final Region region;
  private final Occlusion occlusion;
  private final ColumnSpans spans = new ColumnSpans();
  private final Batch batch = new Batch();
  private final DepthTest test = new DepthTest();
  private final DepthTest marking = new DepthTest();
  private EyeTriangle masked = new EyeTriangle();
  private int[] marks;
  private Kernel kernel;
  private RegionColors colors;
  private Shader shader;
  private DrawCall call;

  /** Whether the call's program may discard, and whether it is to see the depth of each fragment that passes. */
  private boolean discards;
  private boolean keepsDepths;

  private int columnCount;

  public Filler(Region region, Occlusion occlusion) {
    this.region = region;
    this.occlusion = occlusion;
  }

  /** {@code shaded} is null if the frame has no colours. */
  public void begin(Kernel nextKernel, Shader nextShader, RegionColors shaded) {
    shader = nextShader;
    kernel = nextKernel;
    colors = shaded;
    call = null;
    masked = new EyeTriangle();
  }

  public void beginRegion() {
    call = null;
  }

  /** Takes the state of a call that suits a kernel. Ids only ever rise in a run that is drawn in turn. */
  public void load(DrawCall next) {
    if (next != call) {
      call = next;
      test.load(region, call.writesId ? region.ids : null, call.kernelCompare, call.writesDepth, call.writesId);
      occlusion.load(call);
      FragmentProgram program = call.draw.shadingState().program();
      discards = call.draw.shadingState().isForward();
      keepsDepths = colors != null && call.writesId && program != null && program.reads(Span.DEPTH);
    }
  }

  /** Whether the call's small triangles can be filled straight from their batch. */
  public boolean takesBatches() {
    return !call.masks && !call.blends && !discards && !keepsDepths;
  }

  /** Starts on a plain call whose fragments only add their ids to {@code sums}, where they pass a compare. */
  void loadSumming(DrawCall next, Compare compare, int[] sums) {
    load(next);
    test.load(region, sums, compare, false, false);
    test.sums = true;
  }

  /** Fills some of a batch's columns, whose pixels have been touched. */
  public void fill(Batch small, int count) {
    test.base = region.quantizer.base();
    kernel.fill(small, count, test);
  }

  /** Fills a primitive, none of whose fragments ranks under {@code rank}. */
  public void fill(Primitive p, int rank) {
    MaskCoverage coverage = call.masks ? MaskCoverage.of(call, p) : MaskCoverage.OPAQUE;
    if (coverage == MaskCoverage.CUT) {
      return;
    }
    boolean exact = p.stepsSuitKernel(call);
    boolean marked =
        coverage == MaskCoverage.MIXED || (call.blends && colors != null) || discards || keepsDepths || !exact;
    if (marked) {
      beginMarking(exact);
    }
    test.base = region.quantizer.base() - p.steps;
    marking.base = test.base;
    region.touch(p.minX, p.minY, p.maxX, p.maxY);
    loadPlane(p, marked ? 1 : p.id);
    if (!exact) {
      batch.ints[LEAST] = 0;
      batch.ints[GREATEST] = 0;
    }
    if (p.maxY - p.minY < FEW_ROWS && p.maxX - p.minX < Kernel.COLUMN) {
      fillColumn(p, p.minX, p.minY, p.maxY, marked);
      return;
    }
    int firstX = p.minX & -Occlusion.SIDE;
    // Columns are aligned to blocks, so the first could reach past the left of the viewport.
    boolean oneByOne = marked || isHuge(p) || firstX < call.pass.viewport().x();
    moveTo(p, firstX, p.minY, p.maxX);
    spans.load(p, firstX);
    for (int x = firstX; x - p.maxX <= 0; x += Occlusion.SIDE) {
      spans.step();
      int column = (x - region.bounds.left) >> Occlusion.SHIFT;
      int bottom = p.minY + spans.first;
      int top = p.minY + spans.last;
      int rows = bottom > top ? 0 : occlusion.showing(column, occlusion.rows(bottom, top), rank);
      for (long rest = Integer.toUnsignedLong(rows); rest != 0; ) {
        int first = Long.numberOfTrailingZeros(rest);
        int end = first + Long.numberOfTrailingZeros(~(rest >> first));
        int from = Math.max(bottom, region.bounds.bottom + first * Occlusion.SIDE);
        int to = Math.min(top, region.bounds.bottom + end * Occlusion.SIDE - 1);
        if (oneByOne) {
          fillColumn(p, x, from, to, marked);
        } else {
          batch.columns[columnCount++] = Batch.column(0, (x - firstX) >> Occlusion.SHIFT, from - p.minY, to - p.minY);
        }
        rest &= -1L << end;
      }
    }
    if (columnCount > 0) {
      kernel.fill(batch, columnCount, test);
      columnCount = 0;
    }
  }

  private static boolean isHuge(Primitive p) {
    return (Math.abs(p.x1 - p.x0) | Math.abs(p.x2 - p.x1) | Math.abs(p.x0 - p.x2)
        | Math.abs(p.y1 - p.y0) | Math.abs(p.y2 - p.y1) | Math.abs(p.y0 - p.y2)) >= HUGE;
  }

  private void fillColumn(Primitive p, int x, int from, int to, boolean marked) {
    int left = Math.max(x, p.minX);
    int right = Math.min(x + Kernel.COLUMN - 1, p.maxX);
    for (int bottom = from; bottom <= to; bottom += Tiling.SIDE) {
      int top = Math.min(to, bottom + Tiling.SIDE - 1);
      moveTo(p, left, bottom, right);
      batch.columns[0] = Batch.column(0, 0, 0, top - bottom);
      kernel.fill(batch, 1, marked ? marking : test);
      if (marked) {
        finishMarked(p, left, right, bottom, top);
      }
    }
  }

  /** Sets the box of the batch's one triangle. */
  private void moveTo(Primitive p, int left, int bottom, int right) {
    int[] ints = batch.ints;
    ints[EDGE + 2 * NEXT] = Primitive.edgeAt(p.x2, p.y2, p.x0, p.y0, left, bottom);
    ints[EDGE + NEXT] = Primitive.edgeAt(p.x1, p.y1, p.x2, p.y2, left, bottom);
    ints[EDGE] = Primitive.edgeAt(p.x0, p.y0, p.x1, p.y1, left, bottom);
    ints[AXIS + FIRST] = bottom;
    ints[SPAN] = right - left;
    ints[FIRST] = left;
  }

  private void loadPlane(Primitive p, int id) {
    int[] ints = batch.ints;
    ints[ID] = id;
    ints[PER_X] = p.y0 - p.y1;
    ints[PER_X + NEXT] = p.y1 - p.y2;
    ints[PER_X + 2 * NEXT] = p.y2 - p.y0;
    ints[PER_Y] = p.x1 - p.x0;
    ints[PER_Y + NEXT] = p.x2 - p.x1;
    ints[PER_Y + 2 * NEXT] = p.x0 - p.x2;
    ints[LEAST] = Float.floatToRawIntBits((float) p.minValue);
    ints[GREATEST] = Float.floatToRawIntBits((float) p.maxValue);
    batch.planes[ANCHOR_X] = (float) p.anchorX;
    batch.planes[ANCHOR_Y] = (float) p.anchorY;
    batch.planes[ANCHOR_Z] = (float) p.anchorValue;
    batch.planes[SLOPE_X] = (float) p.slopeX;
    batch.planes[SLOPE_Y] = (float) p.slopeY;
  }

  /** A tie is marked too, because ids may settle it. Unless the kernel's codes are {@code exact}, all is marked. */
  private void beginMarking(boolean exact) {
    if (marks == null) {
      marks = new int[Region.LENGTH];
    }
    int direction = call.kernelCompare.direction();
    Compare loose = direction == 0 ? call.kernelCompare : direction > 0 ? Compare.LEQUAL : Compare.GEQUAL;
    marking.load(region, marks, exact ? loose : Compare.ALWAYS, false, false);
  }

  private void finishMarked(Primitive p, int left, int right, int bottom, int top) {
    for (int y = bottom; y <= top; y++) {
      for (int x = left, at = region.at(left, y); x <= right; x++, at++) {
        if (marks[at] != 0) {
          marks[at] = 0;
          if (!masked.isCut(call, p.id, x, y)) {
            finish(p, at, x, y);
          }
        }
      }
    }
  }

  private void finish(Primitive p, int at, int x, int y) {
    int code = p.code(call, region.quantizer, x, y);
    boolean hasProgram = call.draw.shadingState().program() != null;
    double windowDepth = hasProgram ? p.windowDepth(call, x, y) : Double.NaN;
    // A program that may discard is drawn in turn, so the plain compare tells whether it runs.
    Span shaded = discards && call.compare.passes(code, region.codes[at])
        ? shader.programs().run(call, p.id, x, y, windowDepth) : null;
    if ((shaded == null || !shaded.discarded) && test.apply(at, code, p.id) && colors != null) {
      colors.pass(call, p.id, x, y, windowDepth, shaded);
    }
  }
}
