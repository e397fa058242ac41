package whittle.internal.run;

import java.util.List;
import java.util.Optional;
import java.util.function.LongConsumer;
import whittle.internal.diagnostics.Evidence;
import whittle.internal.diagnostics.RosterExaminer;
import whittle.internal.engine.DelayCounts;
import whittle.internal.engine.roster.RosterDelays;
import whittle.internal.engine.roster.RosterEngine;
import whittle.internal.engine.roster.RosterSetup;
import whittle.internal.measure.DelayGroups;
import whittle.internal.measure.Measurements;
import whittle.internal.measure.SlotSeries;
import whittle.internal.measure.UserSums;
import whittle.internal.threads.InOrder;

/**
 * Runs the replications of a roster. All its users count as one class, and each has its own figures
 * besides.
 */
final class RosterRunner {
  private final Plan plan;
  private final RosterSetup setup;
  private final RosterExaminer examiner;
  private final InOrder<UserSums> users = new InOrder<>(UserSums::plus);

  private RosterRunner(Plan plan, RosterSetup setup) {
    this.plan = plan;
    this.setup = setup;
    examiner = new RosterExaminer(setup, plan.slots());
  }

  static Run run(Plan plan, RosterSetup setup) {
    RosterRunner runner = new RosterRunner(plan, setup);
    int[] followed = RosterDelays.followed(plan.population(), plan.options().delayUsers());
    int all = Math.min(1, followed.length);
    Run run =
        Replication.all(
            plan,
            setup.relaxation.longRun().optimum().bound(),
            all + followed.length,
            runner::replicate);
    List<DelayGroups> delays = run.delays();
    return new Run(
        plan,
        run.outcomes(),
        delays.subList(0, all),
        false,
        run.seconds(),
        Optional.of(
            new UserFigures(
                setup.constants(),
                runner.users.total(),
                followed,
                delays.subList(all, delays.size()))));
  }

  private Replication replicate(int number, long seed, LongConsumer advanced) {
    RosterEngine engine = new RosterEngine(setup, seed, plan.options().delayUsers());
    int[] start = examiner.note(engine.states());
    long warmup = plan.warmup().run(engine, engine::step, 0, false);
    engine.openAccounts();
    engine.takeDelays();
    int[] first = examiner.note(engine.states());
    boolean alone = plan.options().replications() == 1;
    SlotSeries series = new SlotSeries(engine, plan.slots(), alone);
    UserSums sums = new UserSums(plan.population());
    long began = System.nanoTime();
    List<List<DelayCounts>> delays =
        Batches.run(
            plan.slots(),
            slots -> {
              for (long slot = 0; slot < slots; slot++) {
                engine.step();
                series.note();
              }
              advanced.accept(slots);
            },
            slots -> {
              if (alone && slots > 0) {
                engine.takeTotals(totals -> sums.add(totals, slots));
              }
              return engine.takeDelays();
            });
    long nanos = System.nanoTime() - began;
    if (!alone) {
      engine.takeTotals(totals -> sums.add(totals, plan.slots()));
    }
    Measurements measured =
        series.measurements(
            warmup,
            all ->
                new SlotSeries.Service(
                    sums.growth(), sums.served(), sums.wasted(), setup.constants().meanFolded()));
    Evidence evidence = examiner.examine(measured, series, sums, start, first, engine.states());
    users.add(number, sums);
    return new Replication(new Outcome(measured, evidence), delays, nanos, false);
  }
}
