package whittle.internal.limits;

import java.util.Locale;

/** The stated limits, and the words in which a number outside its range is refused. */
public final class Limits {
  public static final int CLASSES = 64;
  public static final int ROWS = 1_000_000;
  public static final int ROSTER_USERS = 100_000_000;

  /** An arm of up to so many states is quicker to make again than to look up. */
  public static final int SMALL_ARM = 8;

  public static final int RATE = 1_000;
  public static final int BUFFER = 30_000;
  public static final int BUFFER_WITH_OTHER_ARRIVALS = 2_000;
  public static final int STATES = 4_000;
  public static final int FADING_RATES = 16;
  public static final int PATHS = 100_000_000;
  public static final long USERS = 1_000_000_000_000L;
  public static final long USERS_IN_ARRAYS = 2_000_000_000L;
  public static final long SLOTS = 1_000_000_000_000L;
  public static final int HORIZON = 2_500;
  public static final int REPLICATIONS = 1_000_000;
  public static final int THREADS = 1_024;
  public static final int FLUID_SLOTS = 1_000_000;
  public static final int DELAY_USERS = 1_000_000;
  public static final int MEAN_ARRIVALS = 10_000;
  public static final int PACKETS_PER_SLOT = 1_000_000;

  private Limits() {}

  public static String notWithin(long value, long low, long high) {
    return String.format(
        Locale.ROOT, "%d is not allowed; use a whole number from %,d to %,d", value, low, high);
  }

  public static String notPositive(double value) {
    return value + " is not allowed; use a number above 0";
  }
}
