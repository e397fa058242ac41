package whittle.internal.model;

import java.util.Locale;
import whittle.model.InputException;

/** Refuses work that the heap cannot hold, before any of it is allocated. */
public final class Heap {
  private static final long MEGABYTE = 1 << 20;

  /** The program's own objects, and the collector's room to work. */
  private static final long RESERVE = 20 * MEGABYTE;

  private static final double SLACK = 1.15;

  private Heap() {}

  /** Returns how many jobs of this size fit at once. */
  public static long fitting(long bytes) {
    return (long)
        ((double) (Runtime.getRuntime().maxMemory() - RESERVE) / (SLACK * (double) bytes));
  }

  /** Throws unless one job of this size fits. */
  public static void require(String parameter, String what, long bytes, String alternative) {
    if (fitting(bytes) < 1) {
      long needed = (long) (SLACK * SLACK * (double) bytes + 2 * RESERVE) / MEGABYTE;
      throw new InputException(
          parameter,
          String.format(
              Locale.ROOT,
              "%s need a heap of about %,d MB, and this JVM has %,d MB; set JAVA_OPTS=-Xmx%dm%s",
              what,
              needed,
              Runtime.getRuntime().maxMemory() / MEGABYTE,
              needed,
              alternative));
    }
  }
}
