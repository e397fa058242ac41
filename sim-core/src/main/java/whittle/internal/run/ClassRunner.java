package whittle.internal.run;

import java.util.List;
import java.util.function.IntFunction;
import java.util.function.LongConsumer;
import whittle.internal.arm.Dynamics;
import whittle.internal.diagnostics.Examiner;
import whittle.internal.engine.DelayCounts;
import whittle.internal.engine.Engine;
import whittle.internal.engine.Ledger;
import whittle.internal.engine.Setup;
import whittle.internal.engine.users.UsersEngine;
import whittle.internal.measure.Measurements;
import whittle.internal.measure.Observer;
import whittle.internal.measure.SlotSeries;
import whittle.internal.selection.Occupancy;
import whittle.internal.warmup.FluidTransient;

/** Runs the replications of a population of classes. */
final class ClassRunner {
  private final Plan plan;
  private final Setup setup;
  private final long leastWarmup;
  private final Examiner examiner;

  private ClassRunner(Plan plan, Setup setup) {
    this.plan = plan;
    this.setup = setup;
    FluidTransient fluid =
        new FluidTransient(
            setup, plan.options().start(), plan.warmup(), plan.slots(), plan.nanosPerSlot());
    leastWarmup = plan.warmup().least(fluid);
    examiner = new Examiner(setup, fluid);
  }

  static Run run(Plan plan, Setup setup, IntFunction<Observer> observers) {
    int atOnce = plan.sideBySide();
    int threadsEach = plan.threads() / atOnce;
    plan.prepareKernel(setup, atOnce * UsersEngine.threadsUsed(plan.population(), threadsEach));
    ClassRunner runner = new ClassRunner(plan, setup);
    return Replication.all(
        plan,
        setup.optimum().bound(),
        plan.options().delayUsers() > 0 ? setup.models().size() : 0,
        (number, seed, advanced) -> {
          Observer observer = observers.apply(number);
          try (Engine engine =
              plan.open(setup, seed, threadsEach, !observer.equals(Observer.NONE))) {
            return runner.measure(engine, observer, runner.warmUp(engine, observer), advanced);
          }
        });
  }

  private long warmUp(Engine engine, Observer observer) {
    Ledger ledger = new Ledger(setup);
    return plan.warmup()
        .run(
            ledger,
            () -> {
              observer.see(engine, false);
              engine.step(ledger);
            },
            leastWarmup,
            setup.discipline().hasFluidLimit());
  }

  private Replication measure(
      Engine engine, Observer observer, long warmup, LongConsumer advanced) {
    Ledger ledger = new Ledger(setup);
    SlotSeries series = new SlotSeries(ledger, plan.slots(), plan.options().replications() == 1);
    long began = System.nanoTime();
    engine.takeDelays();
    Occupancy first = engine.occupancy().copy();
    List<List<DelayCounts>> delays =
        Batches.run(
            plan.slots(),
            slots -> {
              for (long slot = 0; slot < slots; slot++) {
                observer.see(engine, true);
                engine.step(ledger);
                series.note();
              }
              advanced.accept(slots);
            },
            slots -> engine.takeDelays());
    Occupancy last = engine.occupancy();
    Measurements measured =
        series.measurements(warmup, k -> service(k, ledger, series.userSlots(k), first, last));
    Outcome outcome =
        new Outcome(measured, examiner.examine(measured, series, ledger, first, last));
    return new Replication(outcome, delays, System.nanoTime() - began, engine.usedVectors());
  }

  private SlotSeries.Service service(
      int k, Ledger ledger, double userSlots, Occupancy first, Occupancy last) {
    Dynamics arm = setup.models().get(k).arm();
    double[] lengths = setup.models().get(k).byState(arm::level);
    return new SlotSeries.Service(
        arm.hasPackets() ? last.cells(k).sum(lengths) - first.cells(k).sum(lengths) : 0,
        ledger.served(k, state -> true) / userSlots,
        ledger.served(k, state -> arm.sent(state) == 0) / userSlots,
        arm.foldedPackets());
  }
}
