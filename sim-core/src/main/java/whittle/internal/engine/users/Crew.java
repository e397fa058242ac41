package whittle.internal.engine.users;

import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.agrona.concurrent.BackoffIdleStrategy;
import org.agrona.concurrent.IdleStrategy;
import org.jspecify.annotations.Nullable;

/**
 * Runs the same jobs side by side, again and again. A slot lasts microseconds, so waiting threads
 * spin before they sleep, and a round allocates nothing. The caller runs the first job itself.
 */
final class Crew implements AutoCloseable {
  private final Runnable own;
  private final int helpers;
  private final IdleStrategy patience = patience();
  private final AtomicInteger unfinished = new AtomicInteger();
  private volatile long round;
  private volatile boolean closed;
  private volatile @Nullable Throwable failure;

  Crew(List<? extends Runnable> jobs) {
    own = jobs.get(0);
    helpers = jobs.size() - 1;
    for (Runnable job : jobs.subList(1, jobs.size())) {
      Thread thread = new Thread(() -> help(job), "whittle-worker");
      thread.setDaemon(true);
      thread.start();
    }
  }

  /** Runs each job once, and returns when all have ended. Only one thread may call this. */
  @SuppressWarnings("NonAtomicVolatileUpdate")
  void run() {
    if (helpers == 0) {
      own.run();
      return;
    }
    unfinished.set(helpers);
    round++;
    own.run();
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

  private void help(Runnable job) {
    IdleStrategy idle = patience();
    long done = 0;
    while (!closed) {
      if (round == done) {
        idle.idle();
        continue;
      }
      try {
        job.run();
      } catch (RuntimeException | Error problem) {
        failure = problem;
      }
      done++;
      unfinished.decrementAndGet();
      idle.reset();
    }
  }

  private static IdleStrategy patience() {
    return new BackoffIdleStrategy(200, 1_000, 1_000, 100_000);
  }
}
