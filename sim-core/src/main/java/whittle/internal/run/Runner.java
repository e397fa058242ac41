package whittle.internal.run;

import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import whittle.internal.engine.DelayTally;
import whittle.internal.engine.Engine;
import whittle.internal.engine.Setup;
import whittle.internal.limits.Heap;
import whittle.internal.random.Streams;
import whittle.internal.run.Replication.Observer;

/** Runs a plan's replications, side by side where threads and heap allow. */
public final class Runner {
  /** A precision that would need more slots than this is left unmet. */
  private static final long MOST_SLOTS_FOR_PRECISION = 1_000_000_000;

  private static final double PRECISION_MARGIN = 1.3;

  private Runner() {}

  public static Run run(Plan plan, Progress progress) {
    return run(plan, plan.setup(), progress, replication -> Observer.NONE);
  }

  /**
   * To reach a precision, the run starts again with more slots. So its result is exactly that of a
   * run which asked for those slots, and no engine is kept alive in between.
   */
  static Run run(Plan plan, Setup setup, Progress progress, IntFunction<Observer> observers) {
    Run run = once(plan, setup, progress, observers);
    while (!run.metPrecision()) {
      double excess = run.halfWidth() / plan.options().precision().orElseThrow();
      double factor = Double.isNaN(excess) ? 100 : Math.max(2, PRECISION_MARGIN * excess * excess);
      double needed = (double) run.plan().slots() * factor;
      if (needed > MOST_SLOTS_FOR_PRECISION) {
        break;
      }
      run = once(plan.withSlots((long) needed), setup, progress, observers);
    }
    return run;
  }

  private static Run once(
      Plan plan, Setup setup, Progress progress, IntFunction<Observer> observers) {
    int count = plan.replications();
    int threads = plan.options().threads();
    int atOnce = (int) Math.max(1, Math.min(Math.min(threads, count), Heap.fitting(plan.bytes())));
    Outcome[] outcomes = new Outcome[count];
    int followed = plan.options().delayUsers() > 0 ? setup.models().size() : 0;
    List<DelayTally> delays = Stream.generate(DelayTally::new).limit(followed).toList();
    AtomicLong nanos = new AtomicLong();
    AtomicLong done = new AtomicLong();
    double total = (double) plan.slots() * count;
    Parallel.forEach(
        count,
        atOnce,
        i -> {
          long seed = Streams.replicationSeed(plan.options().seed(), i);
          try (Engine engine = plan.open(setup, seed, threads / atOnce)) {
            Replication replication = new Replication(plan, setup, engine, observers.apply(i));
            replication.warmUp();
            long began = System.nanoTime();
            outcomes[i] =
                replication.measure(
                    slots -> progress.update((double) done.addAndGet(slots) / total));
            nanos.addAndGet(System.nanoTime() - began);
            addDelays(delays, engine.takeDelays());
          }
        });
    // The time of as many replications, one after another, as the busiest thread ran.
    double seconds = (double) nanos.get() / 1e9 / count * Math.ceil((double) count / atOnce);
    return new Run(plan, setup.optimum(), new Outcomes(List.of(outcomes)), delays, seconds);
  }

  private static void addDelays(List<DelayTally> totals, List<DelayTally> more) {
    for (int k = 0; k < totals.size(); k++) {
      totals.get(k).add(more.get(k));
    }
  }
}
