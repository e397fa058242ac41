package whittle.internal.run;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import whittle.internal.engine.DelayCounts;
import whittle.internal.measure.DelayGroups;
import whittle.internal.random.Streams;
import whittle.internal.threads.Parallel;

/**
 * One finished replication.
 *
 * @param delays by class, and then by batch
 * @param nanos that its measured slots took
 */
record Replication(
    Outcome outcome, List<List<DelayCounts>> delays, long nanos, boolean usedVectors) {
  /** Runs one of a plan's replications. */
  @FunctionalInterface
  interface Job {
    /** The listener hears now and then how many more slots have been measured. */
    Replication run(int number, long seed, LongConsumer advanced);
  }

  /** Runs them all, side by side where threads and heap allow. So many classes have delays. */
  static Run all(Plan plan, double bound, int followed, Job job) {
    int count = plan.options().replications();
    int atOnce = plan.sideBySide();
    Outcome[] outcomes = new Outcome[count];
    List<DelayGroups> delays =
        Stream.generate(() -> new DelayGroups(count)).limit(followed).toList();
    AtomicLong nanos = new AtomicLong();
    AtomicLong done = new AtomicLong();
    AtomicBoolean vectors = new AtomicBoolean();
    double total = (double) plan.slots() * count;
    Parallel.forEach(
        count,
        atOnce,
        i -> {
          Replication one =
              job.run(
                  i,
                  Streams.replicationSeed(plan.options().seed(), i),
                  slots ->
                      plan.options().progress().accept((double) done.addAndGet(slots) / total));
          outcomes[i] = one.outcome;
          nanos.addAndGet(one.nanos);
          vectors.compareAndSet(false, one.usedVectors);
          IntStream.range(0, followed).forEach(k -> delays.get(k).add(i, one.delays.get(k)));
        });
    // The time of as many replications, one after another, as the busiest thread ran.
    double seconds = (double) nanos.get() / 1e9 / count * Math.ceil((double) count / atOnce);
    return new Run(
        plan,
        new Outcomes(List.of(outcomes), bound),
        delays,
        vectors.get(),
        seconds,
        Optional.empty());
  }
}
