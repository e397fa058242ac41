package whittle.internal.guard;

import java.util.Locale;
import java.util.concurrent.Semaphore;
import java.util.function.Supplier;
import whittle.model.InputException;

/** Refuses work that the heap cannot hold, before any of it is allocated. */
public final class Heap {
  private static final long MEGABYTE = 1 << 20;

  /** The program's own objects, and the collector's room to work. */
  private static final long RESERVE = 8 * MEGABYTE;

  private static final double SLACK = 1.15;

  /** Some collectors keep a third of the heap from large arrays. */
  private static final double ROOM_FOR_GENERATIONS = 1.6;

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
    return (long)
        ((double) (Runtime.getRuntime().maxMemory() - RESERVE) / (SLACK * (double) bytes));
  }

  /**
   * Returns the refusal of a job that does not fit, with a heap that would do under any collector.
   */
  public static InputException refuse(
      String parameter, String what, long bytes, String alternative) {
    long needed = (long) (ROOM_FOR_GENERATIONS * (double) bytes + 4 * RESERVE) / MEGABYTE;
    return new InputException(
        parameter,
        String.format(
            Locale.ROOT,
            "%s need %,d MB, and this JVM's heap of %,d MB cannot spare that; set"
                + " JAVA_OPTS=-Xmx%dm%s",
            what,
            bytes / MEGABYTE + 1,
            Runtime.getRuntime().maxMemory() / MEGABYTE,
            needed,
            alternative));
  }
}
