package whittle.internal.run;

import java.util.function.Function;
import java.util.function.IntFunction;
import whittle.internal.diagnostics.Check;
import whittle.internal.engine.Setup;
import whittle.internal.engine.roster.RosterSetup;
import whittle.internal.measure.Observer;
import whittle.internal.series.BatchMeans;

/** Runs a plan, and lengthens it until it has the precision that was asked for. */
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
    if (plan.population().roster().isEmpty()) {
      return run(plan, replication -> Observer.NONE);
    }
    RosterSetup setup = plan.rosterSetup();
    return untilPrecise(plan, each -> RosterRunner.run(each, setup));
  }

  /** Runs a population of classes, and shows each replication's slots to its observer. */
  public static Run run(Plan plan, IntFunction<Observer> observers) {
    Setup setup = plan.setup();
    return untilPrecise(plan, each -> ClassRunner.run(each, setup, observers));
  }

  /**
   * To reach a precision, the run starts again with more slots. So its result is exactly that of a
   * run which asked for those slots, and no engine is kept alive in between.
   */
  private static Run untilPrecise(Plan plan, Function<Plan, Run> once) {
    Run run = once.apply(plan);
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
      run = once.apply(plan.withSlots((long) needed));
    }
    return run;
  }
}
