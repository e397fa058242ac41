package whittle.internal.run;

import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import whittle.internal.diagnostics.Check;
import whittle.internal.diagnostics.Examiner;
import whittle.internal.engine.DelayCounts;
import whittle.internal.engine.Engine;
import whittle.internal.engine.Setup;
import whittle.internal.engine.users.UsersEngine;
import whittle.internal.measure.DelayGroups;
import whittle.internal.measure.Observer;
import whittle.internal.random.Streams;
import whittle.internal.series.BatchMeans;
import whittle.internal.threads.Parallel;
import whittle.internal.warmup.FluidTransient;
import whittle.internal.warmup.Warmup;

/** Runs a plan's replications, side by side where threads and heap allow. */
public final class Runner {
  /** A precision that would need more slots than this is left unmet. */
  private static final long MOST_SLOTS_FOR_PRECISION = 1_000_000_000;

  private static final double PRECISION_MARGIN = 1.3;

  /**
   * A run that has no interval, or is narrow enough but not settled, grows by at most this in all.
   */
  private static final double MOST_BLIND_GROWTH = 100;

  private static final double BLIND_STEP = 4;

  private Runner() {}

  public static Run run(Plan plan) {
    return run(plan, replication -> Observer.NONE);
  }

  /**
   * To reach a precision, the run starts again with more slots. So its result is exactly that of a
   * run which asked for those slots, and no engine is kept alive in between.
   */
  public static Run run(Plan plan, IntFunction<Observer> observers) {
    Setup setup = plan.setup();
    Run run = once(plan, setup, observers);
    double blindGrowth = 1;
    while (!run.metPrecision() && !run.outcomes().diagnosis().failed().contains(Check.STUCK)) {
      double excess = run.outcomes().honestHalfWidth() / plan.options().precision().orElseThrow();
      double factor =
          excess > 1
              ? Math.max(2, PRECISION_MARGIN * excess * excess)
              : Double.isNaN(excess) ? MOST_BLIND_GROWTH : BLIND_STEP;
      double needed = (double) run.plan().slots() * factor;
      blindGrowth *= excess > 1 || run.plan().slots() < BatchMeans.SHORTEST_SERIES ? 1 : factor;
      if (needed > MOST_SLOTS_FOR_PRECISION || blindGrowth > MOST_BLIND_GROWTH) {
        break;
      }
      run = once(plan.withSlots((long) needed), setup, observers);
    }
    return run;
  }

  private static Run once(Plan plan, Setup setup, IntFunction<Observer> observers) {
    int count = plan.options().replications();
    int threads = plan.threads();
    int atOnce = plan.sideBySide();
    plan.prepareKernel(
        setup, atOnce * UsersEngine.threadsUsed(plan.population(), threads / atOnce));
    Warmup warmup = plan.warmup();
    FluidTransient fluid =
        new FluidTransient(
            setup, plan.options().start(), warmup, plan.slots(), plan.nanosPerSlot());
    long leastWarmup = warmup.least(fluid);
    Examiner examiner = new Examiner(setup, fluid);
    Outcome[] outcomes = new Outcome[count];
    int followed = plan.options().delayUsers() > 0 ? setup.models().size() : 0;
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
          long seed = Streams.replicationSeed(plan.options().seed(), i);
          Observer observer = observers.apply(i);
          try (Engine engine =
              plan.open(setup, seed, threads / atOnce, !observer.equals(Observer.NONE))) {
            long leftOut = warmup.run(engine, setup, leastWarmup, observer);
            Replication replication = new Replication(plan, setup, engine, observer);
            long began = System.nanoTime();
            outcomes[i] =
                replication.measure(
                    leftOut,
                    examiner,
                    slots ->
                        plan.options().progress().accept((double) done.addAndGet(slots) / total));
            nanos.addAndGet(System.nanoTime() - began);
            vectors.compareAndSet(false, engine.usedVectors());
            List<List<DelayCounts>> batches = replication.delays();
            IntStream.range(0, followed).forEach(k -> delays.get(k).add(i, batches.get(k)));
          }
        });
    // The time of as many replications, one after another, as the busiest thread ran.
    double seconds = (double) nanos.get() / 1e9 / count * Math.ceil((double) count / atOnce);
    return new Run(
        plan,
        new Outcomes(List.of(outcomes), setup.optimum().bound()),
        delays,
        vectors.get(),
        seconds);
  }
}
