package whittle.internal.threads;

import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.IntConsumer;
import java.util.stream.Stream;

/** Runs numbered jobs on a few threads, in order of their numbers. */
public final class Parallel {
  private final int jobs;
  private final IntConsumer job;
  private final List<Thread> helpers;
  private final AtomicInteger next = new AtomicInteger();
  private final AtomicReference<Throwable> failure = new AtomicReference<>();

  private Parallel(int jobs, int threads, IntConsumer job) {
    this.jobs = jobs;
    this.job = job;
    helpers = Stream.generate(() -> new Thread(this::help, "whittle-job")).limit(threads).toList();
  }

  /**
   * Returns when all have ended. A failure, or an interrupt of the caller, interrupts the jobs in
   * hand, and is thrown here once they have ended.
   */
  public static void forEach(int jobs, int threads, IntConsumer job) {
    if (Math.min(threads, jobs) > 1) {
      new Parallel(jobs, Math.min(threads, jobs), job).run();
      return;
    }
    for (int i = 0; i < jobs; i++) {
      Cancellation.check();
      job.accept(i);
    }
  }

  private void run() {
    helpers.forEach(Thread::start);
    boolean interrupted = false;
    for (Thread helper : helpers) {
      while (helper.isAlive()) {
        try {
          helper.join();
        } catch (InterruptedException cancelled) {
          interrupted = true;
          stop();
        }
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
    Cancellation.check();
    Throwable problem = failure.get();
    if (problem instanceof Error error) {
      throw error;
    }
    if (problem instanceof RuntimeException exception) {
      throw exception;
    }
  }

  private void help() {
    try {
      for (int i = next.getAndIncrement(); i < jobs; i = next.getAndIncrement()) {
        job.accept(i);
      }
    } catch (RuntimeException | Error problem) {
      failure.compareAndSet(null, problem);
      stop();
    }
  }

  private void stop() {
    next.set(jobs);
    helpers.forEach(Thread::interrupt);
  }
}
