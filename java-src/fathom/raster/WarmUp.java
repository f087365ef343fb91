package fathom.raster;

import com.sun.management.ThreadMXBean;
import fathom.raster.kernel.Kernel;
import fathom.raster.kernel.Rectangle;
import java.lang.management.ManagementFactory;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Hands the regions of a process's frames from the scalar kernel to the vector one, which crawls until the JVM has
 * compiled it. Only code that runs is compiled, so the vector kernel gets one region of each frame. It gets more for as
 * long as it draws them as compiled code does, and one again when it does not. Nothing is drawn twice, and a machine
 * that is too busy to compile stays on the scalar kernel.
 */
final class WarmUp {
  /** Compiling costs about what the vector kernel saves in this much drawing, so a shorter job never starts on it. */
  static final long PATIENCE_NANOS = 3_000_000_000L;

  /** Until it is compiled, each vector is an object on the heap. After that a region allocates less than this. */
  private static final long BYTES_PER_REGION = 1 << 18;

  private static final long BYTES_PER_CALL = 1 << 8;
  private static final int ALL = 1 << 20;

  private final Kernel vector;
  private final AtomicLong nanos = new AtomicLong();
  private final AtomicInteger frames = new AtomicInteger();

  /** How many regions of a frame the vector kernel gets. */
  private final AtomicInteger share = new AtomicInteger();
  private boolean tested;

  WarmUp(Kernel vector) {
    this.vector = vector;
  }

  void noteFrame(long frameNanos) {
    frames.incrementAndGet();
    if (nanos.addAndGet(frameNanos) > PATIENCE_NANOS && isFirstAndSound()) {
      share.set(1);
    }
  }

  /** The kernel for one of the regions of a frame. They take turns, so that every kind of region is compiled for. */
  Kernel kernelFor(int region, int regions) {
    return Math.floorMod(region - frames.get(), regions) < share.get() ? vector : Kernels.SCALAR;
  }

  /** Draws a region of a list that has some {@code calls}, and learns from it if the kernel is the vector one. */
  void draw(Kernel kernel, int calls, RegionScheduler.Job job, Rectangle region) {
    if (kernel == Kernels.SCALAR || job.allocates()) {
      job.accept(region);
      return;
    }
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long before = threads.getCurrentThreadAllocatedBytes();
    job.accept(region);
    boolean compiled = threads.getCurrentThreadAllocatedBytes() - before < BYTES_PER_REGION + BYTES_PER_CALL * calls;
    share.updateAndGet(now -> compiled ? Math.min(ALL, now + 1) : 1);
  }

  private synchronized boolean isFirstAndSound() {
    boolean first = !tested;
    tested = true;
    return first && Kernels.passesSelfTest(vector);
  }
}
