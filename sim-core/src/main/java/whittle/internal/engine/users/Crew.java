package whittle.internal.engine.users;

import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLongArray;
import org.agrona.concurrent.BackoffIdleStrategy;
import org.agrona.concurrent.IdleStrategy;
import org.jspecify.annotations.Nullable;

/**
 * Runs the same jobs side by side, again and again. A slot lasts microseconds, so waiting threads
 * spin before they sleep, and a round allocates nothing. The caller runs the first job itself, and
 * then any whose thread has not begun it, as when the JIT or another program has its processor.
 */
final class Crew implements AutoCloseable {
  /** So many longs keep each job's claim in a cache line of its own. */
  private static final int SPACING = 16;

  private final Runnable[] jobs;

  /** For each job, the last round in which it was begun. */
  private final AtomicLongArray begun;

  private final IdleStrategy patience = patience();
  private final AtomicInteger unfinished = new AtomicInteger();
  private volatile long round;
  private volatile boolean closed;
  private volatile @Nullable Throwable failure;

  Crew(List<? extends Runnable> jobs) {
    this.jobs = jobs.toArray(Runnable[]::new);
    begun = new AtomicLongArray(SPACING * jobs.size());
    for (int i = 1; i < jobs.size(); i++) {
      int job = i;
      Thread thread = new Thread(() -> help(job), "whittle-worker");
      thread.setDaemon(true);
      thread.start();
    }
  }

  /** Runs each job once, and returns when all have ended. Only one thread may call this. */
  @SuppressWarnings("NonAtomicVolatileUpdate")
  void run() {
    if (jobs.length == 1) {
      jobs[0].run();
      return;
    }
    unfinished.set(jobs.length - 1);
    long now = ++round;
    jobs[0].run();
    for (int job = 1; job < jobs.length; job++) {
      runUnlessBegun(job, now);
    }
    patience.reset();
    while (unfinished.get() > 0) {
      patience.idle();
    }
    if (failure != null) {
      throw new IllegalStateException("a worker thread failed", failure);
    }
  }

  @Override
  public void close() {
    closed = true;
  }

  private void help(int job) {
    IdleStrategy idle = patience();
    long seen = 0;
    while (!closed) {
      long now = round;
      if (now == seen) {
        idle.idle();
        continue;
      }
      runUnlessBegun(job, now);
      seen = now;
      idle.reset();
    }
  }

  private void runUnlessBegun(int job, long now) {
    if (begun.get(SPACING * job) == now - 1 && begun.compareAndSet(SPACING * job, now - 1, now)) {
      try {
        jobs[job].run();
      } catch (RuntimeException | Error problem) {
        failure = problem;
      }
      unfinished.decrementAndGet();
    }
  }

  private static IdleStrategy patience() {
    return new BackoffIdleStrategy(200, 1_000, 1_000, 100_000);
  }
}
