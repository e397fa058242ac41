package whittle.internal.engine.users;

import java.util.SortedMap;
import java.util.TreeMap;
import org.HdrHistogram.Histogram;
import whittle.internal.engine.DelayCounts;

/** Counts one class's packet delays: exactly up to 20,000 slots, and to four digits above. */
final class DelayTally {
  private static final int SIGNIFICANT_DIGITS = 4;
  private final Histogram histogram = new Histogram(SIGNIFICANT_DIGITS);
  private double sum;
  private long longest;

  void sent(long delay, int packets) {
    histogram.recordValueWithCount(delay, packets);
    sum += (double) delay * packets;
    longest = Math.max(longest, delay);
  }

  /** Returns the counts, and starts afresh. */
  DelayCounts take(long waiting, long oldestWaiting) {
    SortedMap<Long, Long> packets = new TreeMap<>();
    histogram
        .recordedValues()
        .forEach(each -> packets.put(each.getValueIteratedTo(), each.getCountAtValueIteratedTo()));
    DelayCounts counts = new DelayCounts(packets, sum, longest, waiting, oldestWaiting);
    histogram.reset();
    sum = 0;
    longest = 0;
    return counts;
  }
}
