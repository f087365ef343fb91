package fathom.raster;

import fathom.draw.cluster.Loop;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.IntConsumer;

/** Runs one job on several threads: the caller's, and the common pool's. */
final class Workers {
  private Workers() {}

  /** Calls {@code job} with each number below {@code size}, and rethrows the first failure. */
  static void run(int size, IntConsumer job) {
    AtomicReference<Throwable> failure = new AtomicReference<>();
    ForkJoinTask<?>[] tasks = new ForkJoinTask<?>[size];
    for (int i = 0; i < size; i++) {
      int member = i;
      tasks[i] = ForkJoinTask.adapt(() -> attempt(job, member, failure));
    }
    ForkJoinTask.invokeAll(tasks);
    if (failure.get() instanceof RuntimeException exception) {
      throw exception;
    }
    if (failure.get() instanceof Error error) {
      throw error;
    }
  }

  /** Loops on that many threads. */
  static Loop loop(int threads) {
    return (count, piece, body) -> {
      AtomicInteger next = new AtomicInteger();
      run(Math.min(threads, count / piece + 1), member -> {
        for (int from = next.getAndAdd(piece); from < count; from = next.getAndAdd(piece)) {
          body.run(from, Math.min(count, from + piece));
        }
      });
    };
  }

  /** Keeps a failure for later, so that no member is still drawing when the caller hears of it. */
  private static void attempt(IntConsumer job, int member, AtomicReference<Throwable> failure) {
    try {
      job.accept(member);
    } catch (RuntimeException | Error thrown) {
      failure.compareAndSet(null, thrown);
    }
  }
}
