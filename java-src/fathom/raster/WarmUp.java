package fathom.raster;

import com.sun.management.ThreadMXBean;
import fathom.draw.DrawList;
import fathom.draw.Draws;
import fathom.frame.Frame;
import fathom.raster.kernel.Kernel;
import java.lang.management.ManagementFactory;
import java.util.function.Consumer;

/**
 * Keeps frames on the scalar kernel until the JVM has compiled the vector one, which crawls before that. Only code that
 * runs is compiled, so a background thread draws the latest frame again and again with it.
 *
 * <p>That takes about two seconds of processor time, which a short job would never win back. So it starts only once
 * the job has turned out to be long.
 */
final class WarmUp {
  private static final long SECOND = 1_000_000_000;

  /** A job is long after so many frames that took half a second in all, or after fewer that took five. */
  private static final int MANY_FRAMES = 30;

  /** A larger frame is not drawn twice, for the sake of the heap. It is long enough to warm the kernel itself. */
  private static final long MOST_PIXELS = 1 << 23;

  /** Until it is compiled, each vector is an object on the heap. After that a frame allocates less than this. */
  private static final long BYTES_PER_FRAME = 1 << 20;

  private static final long BYTES_PER_CALL = 1 << 10;

  private record Sample(DrawList list, boolean shading) {}

  private final Kernel vector;
  private volatile Sample latest;
  private volatile boolean over;
  private volatile Kernel current = Kernels.SCALAR;
  private boolean started;
  private long frames;
  private long nanos;

  WarmUp(Kernel vector) {
    this.vector = vector;
  }

  /** Runs the {@code drawing} of a list with the kernel that is the faster now. */
  void draw(DrawList list, boolean shading, Consumer<Kernel> drawing) {
    long start = System.nanoTime();
    drawing.accept(current);
    if (!over) {
      noteFrame(list, shading, System.nanoTime() - start);
    }
  }

  private synchronized void noteFrame(DrawList list, boolean shading, long frameNanos) {
    nanos += frameNanos;
    frames++;
    if (over || (nanos < 5 * SECOND && (frames < MANY_FRAMES || nanos < SECOND / 2))) {
      return;
    }
    // A fragment program is the user's code, which must not run again behind their back.
    boolean programs = list.needs(Draws.Need.PROGRAM);
    if (programs && list.anyCall(call -> call.draw.shadingState().isForward())) {
      return;
    }
    latest = (long) list.tiling().width() * list.tiling().height() > MOST_PIXELS ? null
        : new Sample(list.samples().get(0), shading && !programs);
    if (!started) {
      started = true;
      Thread thread = new Thread(this::run, "fathom-warm-up");
      thread.setDaemon(true);
      thread.start();
    }
  }

  private void run() {
    boolean sound = Kernels.passesSelfTest(vector);
    try {
      if (sound) {
        drawUntilCompiled();
      }
    } catch (RuntimeException | OutOfMemoryError e) {
      // The heap had no room for a second frame. Real frames will warm the kernel instead.
    } finally {
      finish(sound ? vector : Kernels.SCALAR);
    }
  }

  private void drawUntilCompiled() {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    Rasterizer rasterizer = new Rasterizer(vector, 1);
    Frame frame = new Frame();
    long end = System.nanoTime() + 10 * SECOND;
    for (Sample sample = latest; sample != null && System.nanoTime() - end < 0; sample = latest) {
      long before = threads.getCurrentThreadAllocatedBytes();
      if (sample.shading) {
        rasterizer.draw(sample.list, frame);
      } else {
        rasterizer.drawUnshaded(sample.list, frame);
      }
      long allocated = threads.getCurrentThreadAllocatedBytes() - before;
      if (allocated < BYTES_PER_FRAME + BYTES_PER_CALL * sample.list.callCount()) {
        return;
      }
    }
  }

  private synchronized void finish(Kernel kernel) {
    over = true;
    latest = null;
    current = kernel;
  }
}
