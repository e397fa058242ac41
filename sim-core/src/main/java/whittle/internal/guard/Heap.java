package whittle.internal.guard;

import java.util.concurrent.Semaphore;
import java.util.function.Supplier;
import whittle.internal.limits.HeapLimit;
import whittle.model.InputException;

/** Refuses work that the heap cannot hold, before any of it is allocated. */
public final class Heap {
  private static final long MEGABYTE = HeapLimit.MEGABYTE;

  private static final int MEGABYTES =
      (int) Math.min(Integer.MAX_VALUE, Runtime.getRuntime().maxMemory() / MEGABYTE);

  private static final Semaphore FREE = new Semaphore(MEGABYTES);

  private Heap() {}

  /** Does work that needs so many bytes, once other such work has left room for it. */
  public static <T> T withRoom(long bytes, Supplier<T> work) {
    int megabytes = (int) Math.min(MEGABYTES, 2 * bytes / MEGABYTE);
    FREE.acquireUninterruptibly(megabytes);
    try {
      return work.get();
    } finally {
      FREE.release(megabytes);
    }
  }

  /** Returns how many jobs of this size fit at once. */
  public static long fitting(long bytes) {
    return HeapLimit.fitting(bytes, 0);
  }

  /**
   * Returns the refusal of a job that does not fit, with a heap that would do under any collector.
   */
  public static InputException refuse(
      String parameter, String what, long bytes, String alternative) {
    return new InputException(parameter, HeapLimit.notFitting(what, bytes) + alternative);
  }
}
