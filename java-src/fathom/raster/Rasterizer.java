package fathom.raster;

import fathom.draw.DrawList;
import fathom.frame.EyeDepths;
import fathom.frame.FragmentCounts;
import fathom.frame.Frame;
import fathom.raster.bin.TileVisitor;
import fathom.raster.fragment.FragmentObserver;
import fathom.raster.kernel.Kernel;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * Draws frames with a kernel on some threads. No choice here changes a bit of the result.
 *
 * @param warmsUp whether the scalar kernel stands in until the JVM has compiled this one
 */
public record Rasterizer(Kernel kernel, int threads, boolean warmsUp) {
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
    return paint(list, frame, true, null);
  }

  /** Draws depth and ids, but no colours. */
  public Frame drawUnshaded(DrawList list, Frame frame) {
    return paint(list, frame, false, null);
  }

  /** Draws depth and ids into a new frame one fragment at a time, and reports each fragment. */
  public Frame observe(DrawList list, FragmentObserver observer) {
    return paint(list, new Frame(), false, observer);
  }

  /** Counts a frame's fragments. The kernels do not count, so this may draw it again, one fragment at a time. */
  public FragmentCounts counts(Frame frame) {
    DrawList list = frame.drawList();
    if (frame.counted == null) {
      frame.counted = observe(list, (call, id, x, y, z, stored, outcome) -> {}).counted;
    }
    long builtIn = 0;
    for (int y = 0; y < frame.height(); y++) {
      for (int x = 0; x < frame.width(); x++) {
        int id = frame.id(x, y);
        builtIn += id >= 0 && list.callOf(id).draw.shadingState().program() == null ? 1 : 0;
      }
    }
    return frame.counted.plus(new FragmentCounts(0, 0, builtIn));
  }

  /** Reads a frame back as distances. Where its calls map depth in several ways, this draws it again. */
  public EyeDepths eyeDepths(Frame frame) {
    if (frame.eyeDepths == null) {
      EyeDepths depths = new EyeDepths(frame);
      if (depths.needsWrites()) {
        observe(frame.drawList(), (call, id, x, y, windowDepth, stored, outcome) -> {
          if (outcome == FragmentObserver.Outcome.PASSED && call.writesDepth) {
            depths.recordWrite(call, x, y, windowDepth);
          }
        });
      }
      frame.eyeDepths = depths;
    }
    return frame.eyeDepths;
  }

  /** Bins the list, and hands its tiles to one visitor for each thread. */
  public void visit(DrawList list, Supplier<? extends TileVisitor> visitor) {
    withKernel(
        list,
        false,
        now -> RegionScheduler.run(list, threads, worker -> new RegionVisit(worker, list, now, visitor.get())));
  }

  private Frame paint(DrawList list, Frame frame, boolean shading, FragmentObserver observer) {
    boolean counting = list.hasPrograms() || observer != null;
    withKernel(list, shading, now -> {
      frame.begin(list, shading);
      RegionScheduler.run(list, threads, worker -> new RegionPainter(worker, frame, now, counting, observer));
    });
    return frame;
  }

  private void withKernel(DrawList list, boolean shading, Consumer<Kernel> drawing) {
    if (warmsUp) {
      Kernels.warmUp().draw(list, shading, drawing);
    } else {
      drawing.accept(kernel);
    }
  }
}
