package fathom.raster;

import fathom.buffer.Tiling;
import fathom.draw.DrawList;
import fathom.draw.DrawList.PlacedRun;
import fathom.draw.cluster.Loop;
import fathom.raster.geometry.BoxProjector;
import fathom.raster.kernel.Kernel;
import fathom.raster.kernel.Rectangle;
import fathom.raster.kernel.Region;
import fathom.raster.kernel.VertexStage;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiFunction;
import java.util.function.Consumer;

/**
 * Sort-first scheduling. A frame is cut into square regions, and a thread takes one region at a time through every
 * stage of every pass. Threads share nothing that they write, and no bit depends on where the cuts are.
 */
final class RegionScheduler {
  /** Smaller regions share the work more evenly, but more clusters then lie in several, and are projected for each. */
  private static final int REGIONS_A_THREAD = 4;

  /** One thread's work on the regions that it takes. */
  interface Job extends Consumer<Rectangle> {
    default void finish() {}

    /** Whether it allocates for what it finds, or runs a user's code. Allocation then says nothing of its kernel. */
    boolean allocates();
  }

  private RegionScheduler() {}

  /** The {@code jobs} give a thread's job with a kernel. */
  static void run(DrawList list, Rasterizer rasterizer, BiFunction<Worker, Kernel, Job> jobs) {
    long start = System.nanoTime();
    int threads = rasterizer.threads();
    WarmUp warmUp = rasterizer.warmUp();
    Loop loop = Workers.loop(threads);
    list.runs().forEach(placed -> placed.run().prepare(loop));
    List<Rectangle> regions = regions(list, threads);
    AtomicInteger next = new AtomicInteger();
    Workers.run(Math.min(threads, regions.size()), member -> {
      Worker worker = Worker.take();
      Kernel kernel = null;
      Job job = null;
      for (int i = next.getAndIncrement(); i < regions.size(); i = next.getAndIncrement()) {
        Kernel wanted = warmUp == null ? rasterizer.kernel() : warmUp.kernelFor(i, regions.size());
        if (wanted != kernel) {
          finish(job);
          kernel = wanted;
          job = jobs.apply(worker, kernel);
        }
        if (warmUp == null) {
          job.accept(regions.get(i));
        } else {
          warmUp.draw(kernel, list.callCount(), job, regions.get(i));
        }
      }
      finish(job);
      worker.putBack();
    });
    if (warmUp != null) {
      warmUp.noteFrame(System.nanoTime() - start);
    }
  }

  private static void finish(Job job) {
    if (job != null) {
      job.finish();
    }
  }

  /** The regions from the middle of what is drawn outward, so that the cheap ones tend to come last. */
  private static List<Rectangle> regions(DrawList list, int threads) {
    Tiling tiling = list.tiling();
    Rectangle drawn = drawnPixels(list);
    long area = (long) (drawn.right - drawn.left + 1) * (drawn.top - drawn.bottom + 1);
    int side = Region.MOST_SIDE;
    while (threads > 1 && side > Tiling.SIDE && area < (long) REGIONS_A_THREAD * threads * side * side) {
      side /= 2;
    }
    List<Rectangle> regions = new ArrayList<>();
    for (int y = 0; y < tiling.height(); y += side) {
      for (int x = 0; x < tiling.width(); x += side) {
        regions.add(
            new Rectangle().set(x, y, Math.min(tiling.width(), x + side) - 1, Math.min(tiling.height(), y + side) - 1));
      }
    }
    regions.sort(Comparator.comparingInt(region -> Math.abs(region.left + region.right - drawn.left - drawn.right) / 2
        + Math.abs(region.bottom + region.top - drawn.bottom - drawn.top)));
    return regions;
  }

  private static Rectangle drawnPixels(DrawList list) {
    Rectangle frame = new Rectangle().set(0, 0, list.tiling().width() - 1, list.tiling().height() - 1);
    Rectangle drawn = new Rectangle().set(frame.right, frame.top, 0, 0);
    VertexStage stage = new VertexStage();
    BoxProjector projector = new BoxProjector();
    for (PlacedRun placed : list.runs()) {
      stage.load(list.call(placed.firstCall()));
      projector.loadWorld(stage, placed.run().bounds());
      if (projector.project(placed.run().bounds().tree().boxes(), 0, frame)) {
        Rectangle box = projector.covered;
        drawn.set(Math.min(drawn.left, box.left), Math.min(drawn.bottom, box.bottom),
            Math.max(drawn.right, box.right), Math.max(drawn.top, box.top));
      }
    }
    return drawn;
  }
}
