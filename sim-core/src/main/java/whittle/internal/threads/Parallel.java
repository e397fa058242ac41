package whittle.internal.threads;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.IntConsumer;

/** Runs numbered jobs on a few threads, in order of their numbers. */
public final class Parallel {
  private Parallel() {}

  /** Returns when all have ended. After a failure no more are begun, and it is thrown here. */
  public static void forEach(int jobs, int threads, IntConsumer job) {
    AtomicInteger next = new AtomicInteger();
    AtomicReference<Throwable> failure = new AtomicReference<>();
    Runnable work =
        () -> {
          try {
            for (int i = next.getAndIncrement(); i < jobs; i = next.getAndIncrement()) {
              job.accept(i);
            }
          } catch (RuntimeException | Error problem) {
            failure.compareAndSet(null, problem);
            next.set(jobs);
          }
        };
    List<Thread> helpers = new ArrayList<>();
    for (int i = 1; i < Math.min(threads, jobs); i++) {
      helpers.add(new Thread(work, "whittle-job"));
    }
    helpers.forEach(Thread::start);
    work.run();
    try {
      for (Thread helper : helpers) {
        helper.join();
      }
    } catch (InterruptedException interrupted) {
      next.set(jobs);
      Thread.currentThread().interrupt();
      throw new IllegalStateException("interrupted", interrupted);
    }
    Throwable problem = failure.get();
    if (problem instanceof Error error) {
      throw error;
    }
    if (problem instanceof RuntimeException exception) {
      throw exception;
    }
  }
}
