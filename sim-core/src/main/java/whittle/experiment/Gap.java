package whittle.experiment;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import whittle.internal.series.Logarithms;
import whittle.stats.Estimate;

/**
 * The gap between cost and bound at one population size, as a logarithm, since it may be far below
 * the smallest double.
 *
 * @param log10 what was measured; empty for a prediction, or if a direct run did not resolve it
 * @param log10Predicted the transform's value, which has no error bar; empty unless the law is
 *     exponential
 * @param warnings what the reader should know before using these
 */
public record Gap(
    long users,
    Method method,
    Optional<Estimate> log10,
    OptionalDouble log10Predicted,
    List<String> warnings) {
  /** How a gap was found. */
  public enum Method {
    /** By an ordinary simulation. */
    DIRECT,
    /** By paths that are tilted towards the rare slots with regret, and weighted back. */
    TILTED,
    /** By the transform alone, because sampling would take too long. */
    PREDICTED
  }

  /** Returns a simulation's own gap. */
  public static Gap direct(long users, SimulationResult run) {
    return direct(users, run.gap(), List.of());
  }

  static Gap direct(long users, Optional<Estimate> measured, List<String> warnings) {
    return new Gap(
        users,
        Method.DIRECT,
        measured.filter(gap -> gap.mean() > 0).map(gap -> Logarithms.of(gap, 0)),
        OptionalDouble.empty(),
        warnings);
  }
}
