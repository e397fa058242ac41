package whittle.internal.run;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongConsumer;
import java.util.stream.IntStream;
import whittle.internal.arm.ClassModel;
import whittle.internal.arm.Queue;
import whittle.internal.engine.DelayCounts;
import whittle.internal.engine.Engine;
import whittle.internal.engine.Ledger;
import whittle.internal.engine.Setup;
import whittle.internal.limits.Limits;
import whittle.internal.selection.Occupancy;
import whittle.internal.series.BatchMeans;

/** Takes one engine through its warm-up and then its measured slots. */
final class Replication {
  private static final int PROGRESS_STEPS = 512;
  private static final int DELAY_BATCHES = 16;

  private final Plan plan;
  private final Setup setup;
  private final Transient fluid;
  private final Engine engine;
  private final Observer observer;
  private final List<List<DelayCounts>> delays = new ArrayList<>();
  private long warmup;

  /** Sees the engine at the beginning of every slot, from slot 0. */
  interface Observer {
    Observer NONE = (engine, measured) -> {};

    void see(Engine engine, boolean measured);
  }

  Replication(Plan plan, Setup setup, Transient fluid, Engine engine, Observer observer) {
    this.plan = plan;
    this.setup = setup;
    this.fluid = fluid;
    this.engine = engine;
    this.observer = observer;
  }

  /** Unless a length was asked for, doubles the warm-up until the start is forgotten. */
  void warmUp(long least) {
    boolean automatic = plan.options().warmup().isEmpty();
    long target = plan.options().warmup().orElse(Transient.SHORTEST_WARMUP);
    Traces traces = new Traces(setup, automatic ? 4 * target : Limits.SLOTS, false);
    while (warmup < target) {
      observer.see(engine, false);
      traces.step(engine);
      if (++warmup == target && automatic) {
        if (warmup < plan.usualWarmupCap() && !traces.costs.forgetsStartEarly()) {
          target = Math.min(2 * target, plan.usualWarmupCap());
        } else if (warmup < least || traces.drifts()) {
          target = Math.min(2 * target, plan.warmupCap());
        }
      }
    }
    engine.takeDelays();
  }

  /** Runs the measured slots, and now and then tells how many more are done. */
  Outcome measure(Fates fates, LongConsumer advanced) {
    Occupancy before = engine.occupancy().copy();
    boolean alone = plan.replications() == 1;
    Traces traces = new Traces(setup, plan.slots(), alone);
    long steps =
        Math.max(1, Math.min(PROGRESS_STEPS, plan.slots() / DELAY_BATCHES) / DELAY_BATCHES)
            * DELAY_BATCHES;
    for (long step = 1, done = 0; step <= steps; step++) {
      long stretch = plan.slots() * step / steps - done;
      runSlots(traces, stretch);
      done += stretch;
      advanced.accept(stretch);
      if (step % (steps / DELAY_BATCHES) == 0) {
        delays.add(engine.takeDelays());
      }
    }
    Occupancy after = engine.occupancy();
    List<Outcome.Averages> classes =
        IntStream.range(0, after.classes()).mapToObj(k -> averages(k, before, traces)).toList();
    boolean steady = traces.isSteady() && !fluid.outlasts(plan.slots());
    Outcome.Signs signs =
        new Outcome.Signs(
            steady,
            !steady
                && plan.slots() >= BatchMeans.SHORTEST_SERIES
                && fluid.vouchesFor(warmup, k -> classes.get(k).waiting()),
            fluid.bias(warmup, traces::stderr),
            IntStream.range(0, after.classes())
                .filter(k -> traces.liveliness(k) < 1 && fates.isAtRisk(after, k))
                .mapToDouble(traces::liveliness)
                .min()
                .orElse(1),
            fates.anyStuck(before, after, traces.ledger),
            fates.anyStranded(after),
            traces.regrets.fades(),
            Outcomes.mayBeLuck(traces.regretSlots(), plan.slots())
                ? fates.regretShare()
                : Double.NaN,
            1e-6
                * (Math.abs(setup.optimum().bound())
                    + Math.abs(setup.optimum().multiplier())
                    + fates.unit()));
    return new Outcome(
        warmup,
        plan.slots(),
        traces.costs.estimate(),
        traces.regrets.estimate(),
        traces.regretSlots(),
        traces.regrets.nonzeroBatches(),
        signs,
        classes,
        alone ? Arrays.stream(traces.costs.batchMeans()).boxed().toList() : List.of());
  }

  private void runSlots(Traces traces, long slots) {
    for (long slot = 0; slot < slots; slot++) {
      observer.see(engine, true);
      traces.step(engine);
    }
  }

  private Outcome.Averages averages(int k, Occupancy before, Traces traces) {
    Ledger ledger = traces.ledger;
    ClassModel model = setup.models().get(k);
    double userSlots = (double) plan.population().users(k) * (double) plan.slots();
    double[] lengths = model.byState(model.arm()::level);
    double growth = engine.occupancy().cells(k).sum(lengths) - before.cells(k).sum(lengths);
    return new Outcome.Averages(
        ledger.classCost(k) / userSlots,
        model.arm() instanceof Queue ? (ledger.sent(k) + growth) / userSlots : 0,
        ledger.dropped(k) / userSlots + model.arm().foldedPackets(),
        ledger.served(k, state -> true) / userSlots,
        ledger.served(k, state -> model.arm().sent(state) == 0) / userSlots,
        model.arm().foldedPackets(),
        ledger.dropped(k),
        traces.errors(k, growth));
  }

  /** Returns each class's delays in each batch of the measured slots. */
  List<List<DelayCounts>> delays() {
    return IntStream.range(0, delays.get(0).size())
        .mapToObj(k -> delays.stream().map(batch -> batch.get(k)).toList())
        .toList();
  }
}
