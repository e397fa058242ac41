package whittle.experiment;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import whittle.internal.series.Student;
import whittle.stats.Estimate;

/**
 * What a simulation measured.
 *
 * @param engine the one used
 * @param kernel the one in use at the end; the counts engine is scalar
 * @param slots the measured slots of each replication
 * @param warmup the longest warm-up of any replication
 * @param bound the relaxed bound on the cost per user
 * @param cost the long-run average per user
 * @param gap cost less bound; empty if regret was seen too seldom to resolve it, which does not
 *     mean that it is zero
 * @param settled false if there are {@code doubts}, so that the figures may be wrong
 * @param seconds the time that the measured slots took
 * @param gapByDifference whether the regret identity does not hold here, so that the gap is the
 *     plain difference and not the mean regret
 * @param metPrecision false if a precision was asked for and no settled run reached it
 * @param costSamples the costs of the replications, or of one replication's batches of slots; none
 *     if the run allows no interval
 * @param users each user's own figures, if the users are those of a roster. They are then all one
 *     entry of {@code classes}
 */
public record SimulationResult(
    EngineType engine,
    KernelType kernel,
    long slots,
    long warmup,
    double bound,
    Estimate cost,
    Optional<Estimate> gap,
    boolean settled,
    List<ClassResult> classes,
    double seconds,
    List<Doubt> doubts,
    boolean gapByDifference,
    boolean metPrecision,
    List<Double> costSamples,
    List<ClassResult> users) {

  /** Creates a result without figures for each user. */
  public SimulationResult(
      EngineType engine,
      KernelType kernel,
      long slots,
      long warmup,
      double bound,
      Estimate cost,
      Optional<Estimate> gap,
      boolean settled,
      List<ClassResult> classes,
      double seconds,
      List<Doubt> doubts,
      boolean gapByDifference,
      boolean metPrecision,
      List<Double> costSamples) {
    this(
        engine,
        kernel,
        slots,
        warmup,
        bound,
        cost,
        gap,
        settled,
        classes,
        seconds,
        doubts,
        gapByDifference,
        metPrecision,
        costSamples,
        List.of());
  }

  /** Creates a result without its samples. */
  public SimulationResult(
      EngineType engine,
      KernelType kernel,
      long slots,
      long warmup,
      double bound,
      Estimate cost,
      Optional<Estimate> gap,
      boolean settled,
      List<ClassResult> classes,
      double seconds,
      List<Doubt> doubts,
      boolean gapByDifference,
      boolean metPrecision) {
    this(
        engine,
        kernel,
        slots,
        warmup,
        bound,
        cost,
        gap,
        settled,
        classes,
        seconds,
        doubts,
        gapByDifference,
        metPrecision,
        List.of());
  }

  /** Creates a result whose gap is the mean regret. */
  public SimulationResult(
      EngineType engine,
      KernelType kernel,
      long slots,
      long warmup,
      double bound,
      Estimate cost,
      Optional<Estimate> gap,
      boolean settled,
      List<ClassResult> classes,
      double seconds) {
    this(
        engine,
        kernel,
        slots,
        warmup,
        bound,
        cost,
        gap,
        settled,
        classes,
        seconds,
        settled ? List.of() : List.of(Doubt.TOO_SHORT),
        false,
        true);
  }

  /**
   * Returns this run's cost less another's. Runs of one seed share random numbers, so their samples
   * are paired; runs of different lengths are taken as independent.
   */
  public Estimate costLess(SimulationResult other) {
    double mean = cost.mean() - other.cost.mean();
    int samples = Math.min(costSamples.size(), other.costSamples.size());
    if (slots != other.slots || costSamples.size() != other.costSamples.size()) {
      return Student.of(mean, Math.hypot(cost.stderr(), other.cost.stderr()), samples - 1);
    }
    double[] differences = new double[samples];
    Arrays.setAll(differences, i -> costSamples.get(i) - other.costSamples.get(i));
    return Student.of(mean, Student.ofSample(differences).stderr(), samples - 1);
  }

  /**
   * Returns Jain's index of the classes' mean delays, or of a roster's users': 1 if they are equal,
   * and at least 1 over their number.
   */
  public double delayFairness() {
    double[] delays =
        (users.isEmpty() ? classes : users).stream().mapToDouble(ClassResult::meanDelay).toArray();
    double sum = Arrays.stream(delays).sum();
    return sum * sum / delays.length / Arrays.stream(delays).map(delay -> delay * delay).sum();
  }

  /** Returns the share of all served slots in which nothing was sent; NaN for arms. */
  public double wastedShare() {
    double served =
        classes.stream().mapToDouble(each -> (double) each.users() * each.servedFraction()).sum();
    return classes.stream()
            .filter(each -> each.servedFraction() != 0)
            .mapToDouble(each -> (double) each.users() * each.servedFraction() * each.wastedShare())
            .sum()
        / served;
  }

  /**
   * One class's long-run averages. What only a queue has is NaN for an arm.
   *
   * @param dropRate dropped over offered packets; NaN if none was offered
   * @param meanDelay in slots, by Little's law; NaN if no packet was accepted
   * @param delays present if {@link Simulation.Builder#delays} asked for them
   * @param meanCost per user of the class
   * @param wastedShare of its served slots, those in which nothing was sent
   * @param intervals the queue, cost, delay and drop rate again, with their intervals
   */
  public record ClassResult(
      long users,
      double meanQueue,
      double dropRate,
      double meanDelay,
      Optional<Delays> delays,
      double meanCost,
      double servedFraction,
      double wastedShare,
      Intervals intervals) {
    /** Creates the averages without intervals. */
    public ClassResult(
        long users,
        double meanQueue,
        double dropRate,
        double meanDelay,
        Optional<Delays> delays,
        double meanCost,
        double servedFraction,
        double wastedShare) {
      this(
          users,
          meanQueue,
          dropRate,
          meanDelay,
          delays,
          meanCost,
          servedFraction,
          wastedShare,
          new Intervals(
              Estimate.without(meanQueue),
              Estimate.without(meanCost),
              Estimate.without(meanDelay),
              Estimate.without(dropRate)));
    }

    /** Creates the averages of the queue alone. */
    public ClassResult(
        long users, double meanQueue, double dropRate, double meanDelay, Optional<Delays> delays) {
      this(users, meanQueue, dropRate, meanDelay, delays, Double.NaN, Double.NaN, Double.NaN);
    }

    /**
     * Returns whether packets waited all the time and none got through, so that there is no delay.
     */
    public boolean isStarved() {
      return Double.isNaN(meanDelay) && meanQueue > 0;
    }
  }

  /**
   * A class's averages with their 95% intervals. Those of the delay and the drop rate reach farther
   * up than down, and have no upper end if no packet waited or was dropped.
   */
  public record Intervals(
      Estimate meanQueue, Estimate meanCost, Estimate meanDelay, Estimate dropRate) {}

  /**
   * The delays, in slots, of the packets that a sample of users sent while being measured. A packet
   * sent in the slot after its arrival has delay 1. If none was sent, the figures are NaN.
   *
   * @param users the users followed in each replication
   * @param packets the packets that they sent
   * @param waiting their packets still queued at the end, which the figures leave out
   * @param oldestWaiting the least delay that the oldest of those can have
   * @param percentiles the four percentiles again, with their intervals
   */
  public record Delays(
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
      List<Percentile> percentiles) {
    /** Creates the figures without intervals. */
    public Delays(
        int users,
        long packets,
        double mean,
        double p50,
        double p95,
        double p99,
        double p999,
        double max,
        long waiting,
        long oldestWaiting) {
      this(users, packets, mean, p50, p95, p99, p999, max, waiting, oldestWaiting, List.of());
    }

    /** Returns the 99th percentile with its interval, which has no standard error. */
    public Estimate p99Interval() {
      return percentiles.stream()
          .filter(each -> each.percent == 99)
          .findFirst()
          .map(each -> new Estimate(p99, Double.NaN, each.low, each.high))
          .orElse(Estimate.without(p99));
    }
  }

  /**
   * A percentile of the delay with its 95% interval, whose ends are NaN where the run cannot tell.
   */
  public record Percentile(double percent, double slots, double low, double high) {}
}
