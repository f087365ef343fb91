package fathom.raster;

import com.sun.management.ThreadMXBean;
import fathom.raster.kernel.Kernel;
import fathom.raster.kernel.Rectangle;
import java.lang.management.ManagementFactory;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Hands a process's frames from the scalar kernel to the vector one, which crawls until the JVM has compiled it. Only
 * code that runs is compiled, so once a job has turned out to be long, the vector kernel gets every region for a while.
 * After that it keeps them only while it draws as compiled code does. If not, it gets one region of each frame, and
 * more as those go well. So nothing is drawn twice, and a machine that is too busy to compile stays on the scalar one.
 */
final class WarmUp {
  private static final long SECOND = 1_000_000_000;

  /** A job is long after so many pictures that took half a second in all, or after any drawing that took five. */
  private static final int MANY_PICTURES = 30;

  /** Small pictures gain little, so they must also add up to this, which is 24 of 1920 by 1080. */
  private static final long MANY_PIXELS = 50_000_000;
  /** Twice what compiling takes on a quiet machine. */
  private static final long TRIAL = 3 * SECOND;

  /** Until it is compiled, each vector is an object on the heap. After that a region allocates less than this. */
  private static final long BYTES_PER_REGION = 1 << 18;

  private static final long BYTES_PER_CALL = 1 << 8;
  private static final int ALL = 1 << 20;
  private static final int CORES = Runtime.getRuntime().availableProcessors();

  private final Kernel vector;

  /** How many regions of a frame the vector kernel gets. */
  private final AtomicInteger share = new AtomicInteger();

  private final ThreadLocal<Long> ownNanos = ThreadLocal.withInitial(() -> 0L);
  private volatile int frames;
  private volatile boolean onTrial = true;
  private int pictures;
  private long pixels;
  private long nanos;
  private long trialStart;

  WarmUp(Kernel vector) {
    this.vector = vector;
  }

  /** Notes a frame that a user asked for. The frames that a check draws for itself end with it, and do not count. */
  synchronized void notePicture(int width, int height) {
    pictures++;
    pixels += (long) width * height;
  }

  synchronized void noteFrame(long frameNanos) {
    frames = frames + 1;
    // Callers that draw side by side, as a sweep's do, give the compiler no more time than one of them would.
    ownNanos.set(ownNanos.get() + frameNanos);
    nanos = Math.max(ownNanos.get(), nanos + frameNanos / CORES);
    boolean many = pictures > MANY_PICTURES && pixels > MANY_PIXELS;
    if (trialStart == 0 && nanos > (many ? SECOND / 2 : 5 * SECOND)) {
      trialStart = nanos;
      share.set(Kernels.passesSelfTest(vector) ? ALL : 0);
    }
    onTrial = trialStart == 0 || nanos - trialStart < TRIAL;
  }

  /** The kernel for one of the regions of a frame. They take turns, so that every kind of region is compiled for. */
  Kernel kernelFor(int region, int regions) {
    return Math.floorMod(region - frames, regions) < share.get() ? vector : Kernels.SCALAR;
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
    share.updateAndGet(now -> compiled || onTrial ? Math.min(ALL, now + 1) : 1);
  }
}
