package fathom.raster;

import fathom.buffer.DepthFormat;
import fathom.buffer.Encoding;
import fathom.buffer.Quantizer;
import fathom.buffer.Tiling;
import fathom.draw.DrawCall;
import fathom.draw.DrawList;
import fathom.draw.DrawList.PlacedRun;
import fathom.draw.Draws;
import fathom.draw.Pass;
import fathom.draw.state.Compare;
import fathom.frame.FragmentCounts;
import fathom.frame.Frame;
import fathom.raster.fragment.FragmentObserver;
import fathom.raster.fragment.FragmentPath;
import fathom.raster.fragment.Occlusion;
import fathom.raster.fragment.RegionColors;
import fathom.raster.fragment.Shader;
import fathom.raster.fragment.StencilFiller;
import fathom.raster.geometry.BoxProjector;
import fathom.raster.kernel.Batch;
import fathom.raster.kernel.Kernel;
import fathom.raster.kernel.Primitive;
import fathom.raster.kernel.Rectangle;
import fathom.raster.kernel.Region;
import fathom.raster.traversal.InTurn;
import java.util.Arrays;

/** One thread's drawing: every run of a frame into a region, which is then shaded and stored. */
final class RegionPainter implements RegionScheduler.Job, InTurn.Target {
  private final Worker worker;
  private final Region region;
  private final Frame frame;
  private final DrawList list;
  private final Kernel kernel;
  private final FragmentObserver observer;
  private final Shader shader;
  private final StencilFiller stencilFiller;
  private final Quantizer quantizer;

  /**
   * Whether the region holds depths, which are rounded to codes only as they are stored. With no ids a pixel ends up
   * with the least, the greatest or the last of its depths, and rounding never reverses an order.
   */
  private final boolean roundsLast;

  private final RegionColors colors;
  private final FragmentPath fragmentPath;
  private final Primitive primitive = new Primitive();
  private DrawCall call;
  private boolean onKernel;
  private boolean onStencilFiller;

  /** The observer may be null. */
  RegionPainter(Worker worker, Frame frame, Kernel kernel, FragmentObserver observer) {
    this.worker = worker;
    this.frame = frame;
    this.kernel = kernel;
    this.observer = observer;
    list = frame.drawList();
    region = worker.region;
    stencilFiller = frame.stencil == null ? null : worker.stencilFiller;
    quantizer = Quantizer.of(list.format());
    roundsLast = frame.ids == null && observer == null && list.format().fitsFloat() && !quantizer.isNeutral()
        && !list.needs(Draws.Need.CODES)
        && list.encoding() == Encoding.PROJECTIVE
        && list.passes().stream().allMatch(pass ->
            pass.arithmetic().float32() && !Float.isNaN(quantizer.depthOf(list.format().code(pass.clearDepth()))));
    region.quantizer = roundsLast ? Quantizer.of(DepthFormat.FLOAT32) : quantizer;
    shader = new Shader(list);
    colors = frame.colors == null ? null : worker.colors;
    worker.colors.begin(colors == null ? null : shader, kernel);
    worker.filler.begin(kernel, shader, colors);
    fragmentPath = new FragmentPath(region, shader, colors, observer);
  }

  @Override
  public void accept(Rectangle bounds) {
    region.begin(bounds, kernel, frame.ids != null);
    worker.colors.beginRegion();
    worker.filler.beginRegion();
    int nextRun = 0;
    for (int index = 0; index < list.passes().size(); index++) {
      Pass pass = list.passes().get(index);
      if (index == 0 || pass.clearsDepth()) {
        int code = list.format().code(pass.clearDepth());
        region.clearDepth(roundsLast ? Float.floatToRawIntBits(quantizer.depthOf(code)) : code);
      }
      if (frame.stencil != null && (index == 0 || pass.clearStencil() >= 0)) {
        Arrays.fill(region.stencil, (byte) Math.max(0, pass.clearStencil()));
      }
      for (; nextRun < list.runs().size() && list.runs().get(nextRun).pass() == index; nextRun++) {
        if (worker.moveTo(bounds, list, index)) {
          draw(list.runs().get(nextRun));
        }
      }
      worker.stencilFiller.flush();
    }
    for (int y = bounds.bottom; y <= bounds.top; y += Tiling.SIDE) {
      for (int x = bounds.left; x <= bounds.right; x += Tiling.SIDE) {
        if (region.isTouched(x, y, x, y)) {
          store(x, y);
        }
      }
    }
    for (int y = bounds.bottom; frame.stencil != null && y <= bounds.top; y++) {
      System.arraycopy(region.stencil, region.at(bounds.left, y), frame.stencil, frame.rowMajor(bounds.left, y),
          bounds.right - bounds.left + 1);
    }
  }

  @Override
  public boolean allocates() {
    return observer != null || list.needs(Draws.Need.FUNCTION);
  }

  @Override
  public void finish() {
    frame.count(fragmentPath.counts().plus(new FragmentCounts(0, 0, shader.programRuns())));
  }

  @Override
  public boolean load(DrawCall next) {
    call = next;
    boolean followed = observer != null && observer.follows(call);
    onKernel = call.suitsKernel && !followed && call.depth.earlierTests() == null;
    onStencilFiller = stencilFiller != null && !followed && stencilFiller.load(call);
    if (followed && stencilFiller != null) {
      stencilFiller.flush();
    }
    if (onKernel) {
      worker.filler.load(call);
    }
    boolean idle = call.kernelCompare == Compare.NEVER || (call.blends && colors == null && !call.writesDepth);
    return followed || !idle || call.depth.earlierTests() != null;
  }

  @Override
  public boolean takesBatches() {
    return onKernel && worker.filler.takesBatches();
  }

  @Override
  public boolean skips(BoxProjector box) {
    return hasRanks() && worker.occlusion.hides(box.covered, worker.occlusion.rank(call, box.winningDepth(call)));
  }

  @Override
  public Primitive next() {
    return primitive;
  }

  @Override
  public void add(Primitive p) {
    if (onKernel) {
      worker.filler.fill(p, hasRanks() ? worker.occlusion.rank(call, p) : Occlusion.NEAREST);
    } else if (onStencilFiller) {
      stencilFiller.fill(p);
    } else {
      fragmentPath.fill(p, call);
    }
  }

  @Override
  public void fill(Batch batch, int count) {
    for (int i = 0; i < count; i++) {
      int lane = Batch.lane(batch.columns[i]);
      int left = batch.ints[Batch.FIRST + lane];
      int bottom = batch.ints[Batch.AXIS + Batch.FIRST + lane];
      region.touch(left, bottom, left + batch.ints[Batch.SPAN + lane], bottom + Batch.furtherRows(batch.columns[i]));
    }
    worker.filler.fill(batch, count);
  }

  private boolean hasRanks() {
    return onKernel && call.direction != 0;
  }

  private void draw(PlacedRun placed) {
    DrawCall first = list.call(placed.firstCall());
    if (placed.run().anyOrder && first.suitsKernel && (observer == null || !observer.follows(first))) {
      worker.nearestFirst.draw(list, placed, kernel);
    } else {
      worker.occlusion.begin(kernel);
      worker.inTurn.draw(list, placed, kernel, this);
    }
  }

  private void store(int x, int y) {
    int at = region.at(x, y);
    int start = frame.index(x, y);
    frame.depth.storeTile(start / Tiling.AREA, (target, to) -> {
      if (roundsLast) {
        kernel.quantizeTile(region.codes, at, target, to, quantizer);
      } else {
        kernel.copyTile(region.codes, at, target, to);
      }
    });
    if (frame.ids != null) {
      kernel.copyTile(region.ids, at, frame.ids, start);
      frame.hasIds[start / Tiling.AREA] = true;
    }
    if (colors != null) {
      int right = Math.min(x + Tiling.SIDE - 1, region.bounds.right);
      int top = Math.min(y + Tiling.SIDE - 1, region.bounds.top);
      kernel.copyTile(colors.finish(x, y, right, top), at, frame.colors, start);
    }
  }
}
