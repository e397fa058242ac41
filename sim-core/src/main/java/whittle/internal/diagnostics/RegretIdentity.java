package whittle.internal.diagnostics;

import java.util.function.Function;
import java.util.stream.IntStream;
import whittle.internal.engine.Setup;
import whittle.internal.measure.Measurements;
import whittle.internal.measure.Pooled;
import whittle.internal.selection.Occupancy;
import whittle.internal.theory.RelaxedOptimum;
import whittle.stats.Estimate;

/**
 * Is the mean regret the cost less the bound, as it is in the steady state?
 *
 * @param stranded some users can no longer reach the bound's states, so the identity does not apply
 * @param rounding how far its two sides may differ through rounding alone
 */
public record RegretIdentity(boolean stranded, double rounding) {
  private static final double RELATIVE_ROUNDING = 1e-6;
  private static final double MOST_STANDARD_ERRORS = 6;

  static double rounding(RelaxedOptimum optimum) {
    return rounding(optimum, optimum.unit());
  }

  static double rounding(RelaxedOptimum optimum, double unit) {
    return RELATIVE_ROUNDING * (Math.abs(optimum.bound()) + Math.abs(optimum.multiplier()) + unit);
  }

  static boolean anyStranded(Setup setup, Occupancy last) {
    return IntStream.range(0, last.classes())
        .anyMatch(k -> last.cells(k).sum(setup.regrets().get(k).stranded()) > 0);
  }

  static boolean isVoid(Diagnosis run) {
    return run.evidence().stream().anyMatch(each -> each.identity().stranded());
  }

  static boolean fails(Diagnosis run) {
    Pooled measured = run.measured();
    double difference =
        measured.across(each -> each.cost().mean() - each.regret().mean()).mean() - run.bound();
    double error = error(measured, Measurements::cost) + error(measured, Measurements::regret);
    return !isVoid(run)
        && Math.abs(difference)
            > MOST_STANDARD_ERRORS * error + run.evidence().get(0).identity().rounding();
  }

  private static double error(Pooled measured, Function<Measurements, Estimate> measure) {
    double within = measured.errorWithin(measure);
    return measured.size() == 1 ? within : Math.max(within, measured.estimate(measure).stderr());
  }
}
