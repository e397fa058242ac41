package whittle.internal.limits;

import java.util.Locale;

/** What this JVM's heap can hold, and the words in which more is refused. */
public final class HeapLimit {
  public static final long MEGABYTE = 1 << 20;

  /** The program's own objects, and the collector's room to work. */
  private static final long RESERVE = 8 * MEGABYTE;

  private static final double SLACK = 1.15;

  /** Some collectors keep a third of the heap from large arrays. */
  private static final double ROOM_FOR_GENERATIONS = 1.6;

  private static final long HEAP = Runtime.getRuntime().maxMemory();

  private HeapLimit() {}

  /** Returns how many jobs of this size fit beside what takes so many bytes already. */
  public static long fitting(long bytes, long taken) {
    return (long)
        Math.max(
            0, ((double) (HEAP - RESERVE) - SLACK * (double) taken) / (SLACK * (double) bytes));
  }

  /** Says that a job does not fit, and names a heap that would do under any collector. */
  public static String notFitting(String what, long bytes) {
    return String.format(
        Locale.ROOT,
        "%s need %,d MB, and this JVM's heap of %,d MB cannot spare that; set JAVA_OPTS=-Xmx%dm",
        what,
        bytes / MEGABYTE + 1,
        HEAP / MEGABYTE,
        (long) (ROOM_FOR_GENERATIONS * (double) bytes + 4 * RESERVE) / MEGABYTE);
  }
}
