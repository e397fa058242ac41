package whittle.internal.engine;

import org.HdrHistogram.Histogram;

/** One class's packet delays: exact up to 20,000 slots, and to four digits above. */
public final class DelayTally {
  private final Histogram histogram = new Histogram(4);
  private double sum;
  private long longest;
  private long waiting;
  private long oldestWaiting;

  public void sent(long delay, int packets) {
    histogram.recordValueWithCount(delay, packets);
    sum += (double) delay * packets;
    longest = Math.max(longest, delay);
  }

  public void stillWaiting(long packets, long age) {
    waiting += packets;
    oldestWaiting = Math.max(oldestWaiting, age);
  }

  /** Adds another replication's packets. */
  public synchronized void add(DelayTally other) {
    histogram.add(other.histogram);
    sum += other.sum;
    longest = Math.max(longest, other.longest);
    stillWaiting(other.waiting, other.oldestWaiting);
  }

  public long packets() {
    return histogram.getTotalCount();
  }

  public double mean() {
    return sum / (double) packets();
  }

  /** Returns the least delay that this percentage of the packets sent did not exceed, or NaN. */
  public double percentile(double percent) {
    return packets() == 0
        ? Double.NaN
        : (double) Math.min(histogram.getValueAtPercentile(percent), longest);
  }

  public long waiting() {
    return waiting;
  }

  public long oldestWaiting() {
    return oldestWaiting;
  }
}
