package whittle.internal.tail;

import java.util.List;
import java.util.Optional;
import whittle.internal.engine.CountsEngine;
import whittle.internal.engine.Ledger;
import whittle.internal.engine.Setup;
import whittle.internal.random.Streams;
import whittle.internal.selection.Occupancy;
import whittle.internal.series.Logarithms;
import whittle.internal.series.Student;
import whittle.internal.threads.Parallel;
import whittle.stats.Estimate;

/**
 * Measures a gap by tilted paths. Each begins at a steady state of the plain chain, so its weighted
 * regret is unbiased whatever the tilts are.
 */
public final class TiltedPaths {
  /**
   * Chains have seeds of their own, so threads change nothing, and their spread gives the error.
   */
  private static final int CHAINS = 50;

  private static final int SHORTEST_BURN_IN = 128;

  private TiltedPaths() {}

  /**
   * The paths towards one side's first edge.
   *
   * @param logScale about the logarithm of a path's weight
   */
  public record Side(int side, List<Tilt> tilts, double logScale) {}

  /**
   * A measurement.
   *
   * @param log10 of the gap; empty if no path had regret
   * @param effectivePaths how many paths of equal worth would give the same error
   */
  public record Measured(Optional<Estimate> log10, double effectivePaths) {}

  /** Runs so many paths on each side, from the setup's start. */
  public static Measured measure(Setup setup, List<Side> sides, int paths, long seed, int threads) {
    double logScale = sides.stream().mapToDouble(Side::logScale).max().orElseThrow();
    int burnIn =
        SHORTEST_BURN_IN
            + 2 * sides.stream().mapToInt(side -> side.tilts().size()).max().orElseThrow();
    double[] means = new double[CHAINS];
    double[] squares = new double[CHAINS];
    long[] seeds = new Streams(seed).state(2 * CHAINS);
    Parallel.forEach(
        CHAINS,
        threads,
        chain -> {
          CountsEngine steady = new CountsEngine(setup, seeds[2 * chain]);
          TiltedWalker walker = new TiltedWalker(setup, seeds[2 * chain + 1]);
          Ledger ledger = new Ledger(setup);
          int own = (paths + chain) / CHAINS;
          for (int path = -burnIn; path < own; path++) {
            steady.step(ledger);
            double value =
                path < 0 ? 0 : weightedRegret(walker, steady.occupancy(), sides, logScale);
            means[chain] += value / own;
            squares[chain] += value * value / own;
          }
        });
    Estimate gap = Student.ofSample(means);
    return new Measured(
        gap.mean() > 0 ? Optional.of(Logarithms.of(gap, logScale)) : Optional.empty(),
        paths * gap.mean() * gap.mean() / Student.ofSample(squares).mean());
  }

  private static double weightedRegret(
      TiltedWalker walker, Occupancy start, List<Side> sides, double logScale) {
    double sum = 0;
    for (Side side : sides) {
      walker.startAt(start);
      double logWeight = 0;
      for (Tilt tilt : side.tilts()) {
        logWeight = walker.step(tilt);
      }
      double regret = walker.regret(side.side());
      sum += regret > 0 ? regret * StrictMath.exp(logWeight - logScale) : 0;
    }
    return sum;
  }
}
