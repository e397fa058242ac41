package whittle.internal.engine;

import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * The packets that some users sent over some slots.
 *
 * @param packets by their delay
 * @param sum of their delays
 * @param waiting the packets still queued at the end
 * @param oldestWaiting the least delay that the oldest of those can have
 */
public record DelayCounts(
    SortedMap<Long, Long> packets, double sum, long longest, long waiting, long oldestWaiting) {
  /** Adds the packets of other users. */
  public DelayCounts plus(DelayCounts other) {
    return with(other, waiting + other.waiting, Math.max(oldestWaiting, other.oldestWaiting));
  }

  /** Adds the packets that the same users sent next. */
  public DelayCounts then(DelayCounts later) {
    return with(later, later.waiting, later.oldestWaiting);
  }

  private DelayCounts with(DelayCounts other, long stillWaiting, long oldest) {
    SortedMap<Long, Long> both = new TreeMap<>(packets);
    other.packets.forEach((delay, count) -> both.merge(delay, count, Long::sum));
    return new DelayCounts(
        both, sum + other.sum, Math.max(longest, other.longest), stillWaiting, oldest);
  }

  public long total() {
    return packets.values().stream().mapToLong(count -> count).sum();
  }

  /** Returns the least delay that this percentage of the packets sent did not exceed, or NaN. */
  public double percentile(double percent) {
    long left = Math.max(1, (long) Math.ceil(Math.nextDown(percent) * (double) total() / 100));
    for (Map.Entry<Long, Long> entry : packets.entrySet()) {
      left -= entry.getValue();
      if (left <= 0) {
        return (double) Math.min(entry.getKey(), longest);
      }
    }
    return Double.NaN;
  }
}
