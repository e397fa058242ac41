package whittle.internal.measure;

import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import whittle.internal.engine.DelayCounts;
import whittle.internal.series.Student;
import whittle.stats.Estimate;

/**
 * One class's delays in nearly independent groups, whose spread gives the percentiles their
 * intervals: the batches of one replication, or else the replications.
 */
public final class DelayGroups {
  private static final int MOST_GROUPS = 32;

  /** A percentile with fewer packets beyond it has no upper end. */
  private static final int FEWEST_BEYOND = 10;

  private final int replications;
  private final SortedMap<Integer, DelayCounts> groups = new TreeMap<>();

  private record Percentile(double percent, double slots, double low, double high) {}

  /** The constructor of the API's percentile, which lies above this package. */
  @FunctionalInterface
  public interface PercentileRecord<P> {
    P of(double percent, double slots, double low, double high);
  }

  /** That of its delays. */
  @FunctionalInterface
  public interface DelaysRecord<P, D> {
    D of(
        int users,
        long packets,
        double mean,
        double p50,
        double p95,
        double p99,
        double p999,
        double max,
        long waiting,
        long oldestWaiting,
        List<P> percentiles);
  }

  public DelayGroups(int replications) {
    this.replications = replications;
  }

  /** Returns a group with no packets. */
  public static DelayGroups none() {
    DelayGroups empty = new DelayGroups(1);
    empty.add(0, List.of(new DelayCounts(new TreeMap<>(), 0, 0, 0, 0)));
    return empty;
  }

  /** Takes one replication's batches. The order of the replications does not matter. */
  public synchronized void add(int replication, List<DelayCounts> batches) {
    if (replications == 1) {
      batches.forEach(batch -> groups.put(groups.size(), batch));
    } else {
      groups.merge(
          replication % MOST_GROUPS,
          batches.stream().reduce(DelayCounts::then).orElseThrow(),
          DelayCounts::plus);
    }
  }

  public synchronized List<DelayCounts> groups() {
    return List.copyOf(groups.values());
  }

  /** Returns the figures, for so many followed users. */
  public <P, D> D summary(
      int users, boolean withIntervals, PercentileRecord<P> percentile, DelaysRecord<P, D> delays) {
    DelayCounts all = all();
    List<Percentile> percentiles =
        DoubleStream.of(50, 95, 99, 99.9)
            .mapToObj(
                percent ->
                    withIntervals
                        ? percentile(all, percent)
                        : new Percentile(percent, all.percentile(percent), Double.NaN, Double.NaN))
            .toList();
    return delays.of(
        users,
        all.total(),
        all.sum() / (double) all.total(),
        percentiles.get(0).slots(),
        percentiles.get(1).slots(),
        percentiles.get(2).slots(),
        percentiles.get(3).slots(),
        all.percentile(100),
        all.waiting(),
        all.oldestWaiting(),
        percentiles.stream()
            .map(each -> percentile.of(each.percent, each.slots, each.low, each.high))
            .toList());
  }

  /** Returns the share of the packets that took longer than so many slots, with its interval. */
  public Estimate shareLaterThan(long delay) {
    DelayCounts all = all();
    double share = shareAbove(all, delay);
    double half = halfWidth(all, delay) / 100;
    return new Estimate(share, Double.NaN, share - half, share + half);
  }

  /** Returns all the packets. */
  public DelayCounts all() {
    return groups().stream()
        .reduce(replications == 1 ? DelayCounts::then : DelayCounts::plus)
        .orElseThrow();
  }

  /**
   * Woodruff's interval (1952): the share of packets above the percentile has a standard error, and
   * the percentiles at the ends of that share's interval bound the true one.
   */
  private Percentile percentile(DelayCounts all, double percent) {
    double value = all.percentile(percent);
    if (!((double) all.total() * (1 - percent / 100) >= FEWEST_BEYOND)) {
      return new Percentile(percent, value, Double.NaN, Double.NaN);
    }
    double low = percent - halfWidth(all, (long) value - 1);
    double high =
        percent
            + Math.max(
                halfWidth(all, (long) value),
                halfWidth(all, (long) value - 1)
                    * (100 - percent)
                    / (100 * shareAbove(all, (long) value - 1)));
    return new Percentile(
        percent,
        value,
        all.percentile(Math.max(0, low)),
        high < 100 ? all.percentile(high) : Double.NaN);
  }

  /** Returns the 95% half-width of the percentage of packets with a longer delay. */
  private double halfWidth(DelayCounts all, long delay) {
    double share = shareAbove(all, delay);
    double[] residuals =
        groups().stream()
            .mapToDouble(group -> above(group, delay) - share * (double) group.total())
            .toArray();
    return 100 * Student.ofSample(residuals).halfWidth() * residuals.length / (double) all.total();
  }

  private static double shareAbove(DelayCounts counts, long delay) {
    return above(counts, delay) / (double) counts.total();
  }

  private static double above(DelayCounts counts, long delay) {
    return (double)
        counts.packets().tailMap(delay + 1).values().stream().mapToLong(count -> count).sum();
  }
}
