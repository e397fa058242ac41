package whittle.internal.threads;

import java.util.concurrent.CancellationException;

/** Lets long work end when its thread is interrupted. */
public final class Cancellation {
  private Cancellation() {}

  /** Throws if this thread has been interrupted, and leaves it so. It costs one read of a field. */
  public static void check() {
    if (Thread.currentThread().isInterrupted()) {
      throw new CancellationException("the thread was interrupted");
    }
  }
}
