package whittle.internal.run;

import java.util.ArrayList;
import java.util.List;
import java.util.function.LongConsumer;
import java.util.stream.IntStream;
import whittle.internal.engine.Engine;
import whittle.internal.engine.Ledger;
import whittle.internal.engine.Setup;
import whittle.internal.selection.Occupancy;
import whittle.internal.series.BatchMeans;

/** Takes one engine through its warm-up and then its measured slots. */
final class Replication {
  private static final long SHORTEST_WARMUP = 256;

  /** Full buffers drain in about a slot per packet; this allows for much slower drift. */
  private static final long WARMUP_PER_PACKET = 20;

  private static final int PROGRESS_STEPS = 500;

  private final Plan plan;
  private final Setup setup;
  private final Engine engine;
  private final Observer observer;
  private long warmup;

  /** Sees the occupancy at the beginning of every slot, from slot 0. */
  interface Observer {
    Observer NONE = (occupancy, measured) -> {};

    void see(Occupancy occupancy, boolean measured);
  }

  Replication(Plan plan, Setup setup, Engine engine, Observer observer) {
    this.plan = plan;
    this.setup = setup;
    this.engine = engine;
    this.observer = observer;
  }

  /** Unless a length was asked for, doubles the warm-up until its second half looks stationary. */
  void warmUp() {
    boolean automatic = plan.options().warmup().isEmpty();
    long longest = Math.max(plan.slots(), WARMUP_PER_PACKET * setup.buffer());
    long target = plan.options().warmup().orElse(SHORTEST_WARMUP);
    Ledger ledger = new Ledger(setup);
    BatchMeans costs = new BatchMeans();
    while (warmup < target) {
      observer.see(engine.occupancy(), false);
      engine.step(ledger);
      costs.add(ledger.cost());
      if (++warmup == target && automatic && !costs.forgetsStartEarly()) {
        target = Math.min(2 * target, longest);
      }
    }
    engine.takeDelays();
  }

  /** Runs the measured slots, and now and then tells how many more are done. */
  Outcome measure(LongConsumer advanced) {
    Occupancy occupancy = engine.occupancy();
    double[] before =
        IntStream.range(0, occupancy.classes()).mapToDouble(occupancy::packets).toArray();
    Ledger ledger = new Ledger(setup);
    BatchMeans costs = new BatchMeans();
    BatchMeans regrets = new BatchMeans();
    long regretSlots = 0;
    for (long left = plan.slots(); left > 0; ) {
      long stretch = Math.min(left, plan.slots() / PROGRESS_STEPS + 1);
      for (long slot = 0; slot < stretch; slot++) {
        observer.see(occupancy, true);
        engine.step(ledger);
        costs.add(ledger.cost());
        regrets.add(ledger.regret());
        regretSlots += ledger.regret() > 0 ? 1 : 0;
      }
      left -= stretch;
      advanced.accept(stretch);
    }
    List<Outcome.Packets> classes = new ArrayList<>();
    for (int k = 0; k < before.length; k++) {
      double userSlots = (double) plan.population().users(k) * (double) plan.slots();
      classes.add(
          new Outcome.Packets(
              ledger.waiting(k) / userSlots,
              (ledger.sent(k) + (occupancy.packets(k) - before[k])) / userSlots,
              ledger.dropped(k) / userSlots + setup.models().get(k).foldedPackets()));
    }
    return new Outcome(
        warmup,
        plan.slots(),
        costs.estimate(),
        regrets.estimate(),
        regretSlots,
        regrets.nonzeroBatches(),
        costs.isSettled(),
        List.copyOf(classes));
  }
}
