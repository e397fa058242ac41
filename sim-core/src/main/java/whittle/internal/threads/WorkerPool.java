package whittle.internal.threads;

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
public final class WorkerPool implements AutoCloseable {
  /** So many longs keep each job's claim in a cache line of its own. */
  private static final int SPACING = 16;

  private static final int SPINS = 200;
  private static final int YIELDS = 1_000;
  private static final long SHORTEST_PARK_NANOS = 1_000;
  private static final long LONGEST_PARK_NANOS = 100_000;

  private final Runnable[] jobs;

  /** For each job, the last round in which it was begun. */
  private final AtomicLongArray begun;

  private final IdleStrategy waiting = backOff();
  private final AtomicInteger unfinished = new AtomicInteger();
  private volatile long round;
  private volatile boolean closed;
  private volatile @Nullable Throwable failure;

  public WorkerPool(List<? extends Runnable> jobs) {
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
  public void run() {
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
    waiting.reset();
    while (unfinished.get() > 0) {
      waiting.idle();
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
    IdleStrategy idle = backOff();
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

  private static IdleStrategy backOff() {
    return new BackoffIdleStrategy(SPINS, YIELDS, SHORTEST_PARK_NANOS, LONGEST_PARK_NANOS);
  }
}
