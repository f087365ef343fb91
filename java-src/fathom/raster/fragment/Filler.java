package fathom.raster.fragment;

import static fathom.raster.kernel.Batch.ANCHOR_X;
import static fathom.raster.kernel.Batch.ANCHOR_Y;
import static fathom.raster.kernel.Batch.ANCHOR_Z;
import static fathom.raster.kernel.Batch.AXIS;
import static fathom.raster.kernel.Batch.EDGE;
import static fathom.raster.kernel.Batch.FIRST;
import static fathom.raster.kernel.Batch.GREATEST;
import static fathom.raster.kernel.Batch.LEAST;
import static fathom.raster.kernel.Batch.NEXT;
import static fathom.raster.kernel.Batch.PER_X;
import static fathom.raster.kernel.Batch.PER_Y;
import static fathom.raster.kernel.Batch.SLOPE_X;
import static fathom.raster.kernel.Batch.SLOPE_Y;
import static fathom.raster.kernel.Batch.SPAN;
import static fathom.raster.kernel.Batch.SPARE;

import fathom.buffer.Tiling;
import fathom.draw.DrawCall;
import fathom.draw.EyeTriangle;
import fathom.draw.state.Compare;
import fathom.raster.kernel.Batch;
import fathom.raster.kernel.DepthTest;
import fathom.raster.kernel.Kernel;
import fathom.raster.kernel.Primitive;
import fathom.raster.kernel.Region;

/**
 * Fills triangles with a kernel, a column at a time.
 *
 * <p>Where a fragment needs more than the depth test, as at the edge of a mask or in a blended draw, the kernel only
 * marks the pixels that are covered and may pass. Those are then finished one by one.
 */
public final class Filler {
  /** A box of fewer rows is filled whole, without a look at which of its blocks are empty or hidden. */
  private static final int FEW_ROWS = 8;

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
  private DrawCall call;

  public Filler(Region region, Occlusion occlusion) {
    this.region = region;
    this.occlusion = occlusion;
  }

  /** {@code shaded} is null if the frame has no colours. */
  public void begin(Kernel nextKernel, RegionColors shaded) {
    kernel = nextKernel;
    colors = shaded;
    call = null;
    masked = new EyeTriangle();
  }

  /** Takes the state of a call that suits a kernel. Ids only ever rise in a run that is drawn in turn. */
  public void load(DrawCall next) {
    if (next != call) {
      call = next;
      test.load(region.codes, call.writesId ? region.ids : null, call.quantizer, call.kernelCompare, call.writesDepth,
          call.writesId);
      occlusion.load(call);
    }
  }

  /** Whether the call's small triangles can be filled straight from their batch. */
  public boolean takesBatches() {
    return !call.masks && !call.blends;
  }

  public void fill(Batch small, int lane, int id) {
    int[] ints = small.ints;
    int at = region.at(ints[FIRST + lane], ints[AXIS + FIRST + lane]);
    int width = ints[SPAN + lane] + 1;
    int across = 0;
    do {
      kernel.fill(small, lane, across, Math.min(Kernel.COLUMN, width - across), at + across, id, test);
      across += Kernel.COLUMN;
    } while (across - width < 0);
  }

  /** Fills a primitive, none of whose fragments ranks under {@code rank}. */
  public void fill(Primitive p, int rank) {
    MaskCoverage coverage = call.masks ? MaskCoverage.of(call, p) : MaskCoverage.OPAQUE;
    if (coverage == MaskCoverage.CUT) {
      return;
    }
    boolean marked = coverage == MaskCoverage.MIXED || (call.blends && colors != null);
    if (marked) {
      beginMarking();
    }
    region.touch(p.minX, p.minY, p.maxX, p.maxY);
    loadPlane(p);
    if (p.maxY - p.minY < FEW_ROWS && p.maxX - p.minX < FEW_ROWS) {
      fillColumn(p, p.minX, p.maxX, p.minY, p.maxY, marked);
      return;
    }
    int firstX = p.minX & -Occlusion.SIDE;
    spans.load(p, firstX);
    for (int x = firstX; x - p.maxX <= 0; x += Occlusion.SIDE) {
      spans.step();
      int column = (x - region.bounds.left) >> Occlusion.SHIFT;
      int bottom = p.minY + spans.first;
      int top = p.minY + spans.last;
      int rows = bottom > top ? 0 : occlusion.open(column, occlusion.rows(bottom, top));
      if (rows != 0) {
        rows = rank == Occlusion.NEAREST ? rows : occlusion.showing(column, rows, rank);
        fillBlocks(p, x, bottom, top, rows, marked);
      }
    }
  }

  /** Fills each stretch of some blocks in a column, at most a tile's height at a time, which edges in ints allow. */
  private void fillBlocks(Primitive p, int x, int bottom, int top, int rows, boolean marked) {
    for (long rest = Integer.toUnsignedLong(rows); rest != 0; ) {
      int first = Long.numberOfTrailingZeros(rest);
      int count = Math.min(Tiling.SIDE / Occlusion.SIDE, Long.numberOfTrailingZeros(~(rest >> first)));
      int y = region.bounds.bottom + first * Occlusion.SIDE;
      fillColumn(p, Math.max(x, p.minX), Math.min(x + Occlusion.SIDE - 1, p.maxX),
          Math.max(bottom, y), Math.min(top, y + count * Occlusion.SIDE - 1), marked);
      rest &= -1L << (first + count);
    }
  }

  private void fillColumn(Primitive p, int left, int right, int bottom, int top, boolean marked) {
    int[] ints = batch.ints;
    ints[FIRST + SPARE] = left;
    ints[AXIS + FIRST + SPARE] = bottom;
    ints[AXIS + SPAN + SPARE] = top - bottom;
    ints[EDGE + SPARE] = Primitive.edgeAt(p.x0, p.y0, p.x1, p.y1, left, bottom);
    ints[EDGE + NEXT + SPARE] = Primitive.edgeAt(p.x1, p.y1, p.x2, p.y2, left, bottom);
    ints[EDGE + 2 * NEXT + SPARE] = Primitive.edgeAt(p.x2, p.y2, p.x0, p.y0, left, bottom);
    kernel.fill(batch, SPARE, 0, right - left + 1, region.at(left, bottom), marked ? 1 : p.id, marked ? marking : test);
    if (marked) {
      finishMarked(p, left, right, bottom, top);
    }
  }

  private void loadPlane(Primitive p) {
    int[] ints = batch.ints;
    ints[PER_X + SPARE] = p.y0 - p.y1;
    ints[PER_X + NEXT + SPARE] = p.y1 - p.y2;
    ints[PER_X + 2 * NEXT + SPARE] = p.y2 - p.y0;
    ints[PER_Y + SPARE] = p.x1 - p.x0;
    ints[PER_Y + NEXT + SPARE] = p.x2 - p.x1;
    ints[PER_Y + 2 * NEXT + SPARE] = p.x0 - p.x2;
    ints[LEAST + SPARE] = Float.floatToRawIntBits((float) p.minValue);
    ints[GREATEST + SPARE] = Float.floatToRawIntBits((float) p.maxValue);
    batch.planes[ANCHOR_X + SPARE] = (float) p.anchorX;
    batch.planes[ANCHOR_Y + SPARE] = (float) p.anchorY;
    batch.planes[ANCHOR_Z + SPARE] = (float) p.anchorValue;
    batch.planes[SLOPE_X + SPARE] = (float) p.slopeX;
    batch.planes[SLOPE_Y + SPARE] = (float) p.slopeY;
  }

  /** A tie is marked too, because ids may settle it. */
  private void beginMarking() {
    if (marks == null) {
      marks = new int[Region.LENGTH];
    }
    int direction = call.kernelCompare.direction();
    Compare loose = direction == 0 ? call.kernelCompare : direction > 0 ? Compare.LEQUAL : Compare.GEQUAL;
    marking.load(region.codes, marks, call.quantizer, loose, false, false);
  }

  private void finishMarked(Primitive p, int left, int right, int bottom, int top) {
    boolean blends = call.blends && colors != null;
    for (int y = bottom; y <= top; y++) {
      for (int x = left, at = region.at(left, y); x <= right; x++, at++) {
        if (marks[at] != 0) {
          marks[at] = 0;
          if (!masked.isCut(call, p.id, x, y) && test.apply(at, p.code(call.quantizer, x, y), p.id) && blends) {
            colors.blend(call, p.id, x, y, Double.NaN, null);
          }
        }
      }
    }
  }
}
