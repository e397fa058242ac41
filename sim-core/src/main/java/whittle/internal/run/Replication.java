package whittle.internal.run;

import java.util.ArrayList;
import java.util.List;
import java.util.function.LongConsumer;
import java.util.stream.IntStream;
import whittle.internal.diagnostics.Examiner;
import whittle.internal.engine.DelayCounts;
import whittle.internal.engine.Engine;
import whittle.internal.engine.Setup;
import whittle.internal.measure.Measurements;
import whittle.internal.measure.Observer;
import whittle.internal.measure.SlotSeries;
import whittle.internal.selection.Occupancy;

/** Takes one engine through its measured slots. */
final class Replication {
  private static final int PROGRESS_STEPS = 512;
  private static final int DELAY_BATCHES = 16;

  private final Plan plan;
  private final Engine engine;
  private final Observer observer;
  private final SlotSeries series;
  private final List<List<DelayCounts>> delays = new ArrayList<>();

  /** Takes an engine that has had its warm-up. */
  Replication(Plan plan, Setup setup, Engine engine, Observer observer) {
    this.plan = plan;
    this.engine = engine;
    this.observer = observer;
    this.series = new SlotSeries(setup, plan.slots(), plan.options().replications() == 1);
  }

  /** Runs the slots, and now and then tells how many more are done. */
  Outcome measure(long warmup, Examiner examiner, LongConsumer advanced) {
    engine.takeDelays();
    Occupancy first = engine.occupancy().copy();
    long steps =
        Math.max(1, Math.min(PROGRESS_STEPS, plan.slots() / DELAY_BATCHES) / DELAY_BATCHES)
            * DELAY_BATCHES;
    for (long step = 1, done = 0; step <= steps; step++) {
      long slots = plan.slots() * step / steps - done;
      runSlots(slots);
      done += slots;
      advanced.accept(slots);
      if (step % (steps / DELAY_BATCHES) == 0) {
        delays.add(engine.takeDelays());
      }
    }
    Occupancy last = engine.occupancy();
    Measurements measured = series.measurements(warmup, first, last);
    return new Outcome(measured, examiner.examine(measured, series, first, last));
  }

  private void runSlots(long slots) {
    for (long slot = 0; slot < slots; slot++) {
      observer.see(engine, true);
      series.step(engine);
    }
  }

  /** Returns each class's delays in each batch of the measured slots. */
  List<List<DelayCounts>> delays() {
    return IntStream.range(0, delays.get(0).size())
        .mapToObj(k -> delays.stream().map(batch -> batch.get(k)).toList())
        .toList();
  }
}
