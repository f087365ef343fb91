package fathom.raster;

import fathom.draw.DrawList;
import fathom.draw.cluster.Loop;
import fathom.frame.EyeDepths;
import fathom.frame.FragmentCounts;
import fathom.frame.Frame;
import fathom.frame.Resolver;
import fathom.raster.bin.TileVisitor;
import fathom.raster.fragment.FragmentObserver;
import fathom.raster.kernel.Kernel;
import java.util.List;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Draws frames with a kernel on some threads. No choice here changes a bit of the result.
 *
 * @param warmsUp whether the scalar kernel stands in until the JVM has compiled this one
 */
public record Rasterizer(Kernel kernel, int threads, boolean warmsUp) {
  private static final int TILES_AT_ONCE = 32;

  public Rasterizer {
    if (threads < 1) {
      throw new IllegalArgumentException("A rasterizer needs a thread");
    }
  }

  public Rasterizer(Kernel kernel, int threads) {
    this(kernel, threads, false);
  }

  /** The best kernel, after its warm-up. */
  public static Rasterizer best(int threads) {
    return new Rasterizer(Kernels.best(), threads, Kernels.best() != Kernels.SCALAR);
  }

  /** The best kernel on every core. */
  public static Rasterizer fastest() {
    return best(Runtime.getRuntime().availableProcessors());
  }

  /** Clears the frame and draws the list into it. */
  public Frame draw(DrawList list, Frame frame) {
    if (warmsUp) {
      warmUp().notePicture(list.tiling().width(), list.tiling().height());
    }
    return paint(list, frame, true, null);
  }

  /** Draws depth and ids, but no colours. */
  public Frame drawUnshaded(DrawList list, Frame frame) {
    return paint(list, frame, false, null);
  }

  /** Draws depth and ids of sample 0 into a new frame, and reports each fragment that the observer follows. */
  public Frame observe(DrawList list, FragmentObserver observer) {
    return paint(list.samples().get(0), new Frame(), false, observer);
  }

  /** Counts a frame's fragments, at each sample. The kernels do not count, so this draws it again, one at a time. */
  public FragmentCounts counts(Frame frame) {
    FragmentCounts counts = new FragmentCounts(0, 0, frame.counted.shaded());
    for (DrawList list : frame.drawList().samples()) {
      Frame again = observe(list, (call, id, x, y, z, code, stored, stencil, outcome) -> {});
      long builtIn = 0;
      for (int y = 0; y < frame.height(); y++) {
        for (int x = 0; x < frame.width(); x++) {
          int id = again.id(x, y);
          builtIn += id >= 0 && list.callOf(id).draw.shadingState().program() == null ? 1 : 0;
        }
      }
      counts = counts.plus(new FragmentCounts(again.counted.tested(), again.counted.passed(), builtIn));
    }
    return counts;
  }

  /** For each of some surfaces, how many samples passed as it was drawn. This draws the list again. */
  public long[] samplesPassed(DrawList list, int surfaces) {
    List<LongAdder> counts = Stream.generate(LongAdder::new).limit(surfaces).toList();
    list.samples().forEach(sample -> observe(sample, (call, id, x, y, z, code, stored, stencil, outcome) ->
        counts.get(call.draw.surface()).add(outcome == FragmentObserver.Outcome.PASSED ? 1 : 0)));
    return counts.stream().mapToLong(LongAdder::sum).toArray();
  }

  /** For each pixel, top row first, how many fragments passed. This draws the list again. */
  public int[] overdraw(Frame frame) {
    int[] counts = new int[frame.width() * frame.height()];
    observe(frame.drawList(), (call, id, x, y, z, code, stored, stencil, outcome) ->
        counts[frame.rowMajor(x, y)] += outcome == FragmentObserver.Outcome.PASSED ? 1 : 0);
    return counts;
  }

  /** Reads a frame back as distances. Where its calls map depth in several ways, this draws it again. */
  public EyeDepths eyeDepths(Frame frame) {
    if (frame.eyeDepths == null) {
      EyeDepths depths = new EyeDepths(frame);
      if (depths.needsWrites()) {
        observe(frame.drawList(), (call, id, x, y, z, code, stored, stencil, outcome) -> {
          if (outcome == FragmentObserver.Outcome.PASSED && call.writesDepth) {
            depths.recordWrite(call, x, y, code);
          }
        });
      }
      frame.eyeDepths = depths;
    }
    return frame.eyeDepths;
  }

  /** Bins the list, and hands its tiles to one visitor for each thread. */
  public void visit(DrawList list, Supplier<? extends TileVisitor> visitor) {
    RegionScheduler.run(list, this, (worker, now) -> new RegionVisit(worker, list, now, visitor.get()));
  }

  /** Loops on its threads. */
  public Loop loop() {
    return Workers.loop(threads);
  }

  /** Null if its kernel draws from the start. */
  WarmUp warmUp() {
    return warmsUp ? Kernels.warmUp() : null;
  }

  private Frame paint(DrawList list, Frame frame, boolean shading, FragmentObserver observer) {
    frame.begin(list, shading);
    RegionScheduler.run(list, this, (worker, now) -> new RegionPainter(worker, frame, now, observer));
    if (!frame.moreSamples.isEmpty()) {
      List<DrawList> samples = list.samples();
      for (int i = 1; i < samples.size(); i++) {
        frame.count(paint(samples.get(i), frame.moreSamples.get(i - 1), shading, null).counted);
      }
      Workers.loop(threads).run(list.tiling().tileCount(), TILES_AT_ONCE, (from, to) ->
          IntStream.range(from, to).forEach(new Resolver(frame)::resolve));
    }
    return frame;
  }
}
