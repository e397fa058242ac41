package whittle.internal.diagnostics;

import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import whittle.internal.arm.Cells;
import whittle.internal.arm.Dynamics;
import whittle.internal.engine.Ledger;
import whittle.internal.engine.Setup;
import whittle.internal.markov.ClosedSets;
import whittle.internal.selection.Occupancy;
import whittle.internal.warmup.FluidTransient;

/**
 * Finds users who are stuck for good. A trap is a set of states that an unserved user cannot leave.
 */
final class Traps {
  private static final int LARGE_CLASS = 16;

  /** Long-run costs that differ by less than this share are the same. */
  private static final double SAME_COST = 1e-3;

  private final Setup setup;
  private final FluidTransient fluid;

  /** By class and state: its trap's number, or -1. */
  private final int[][] traps;

  private final boolean startForks;

  Traps(Setup setup, FluidTransient fluid) {
    this.setup = setup;
    this.fluid = fluid;
    this.traps = setup.models().stream().map(model -> model.arm().traps()).toArray(int[][]::new);
    this.startForks =
        IntStream.range(0, traps.length)
            .anyMatch(k -> forks(setup.models().get(k).arm(), setup.start().cells(k).occupied()));
  }

  /** Returns whether users are stuck in numbers or places that chance has decided. */
  boolean holdUsersByChance(Occupancy first, Occupancy last, Ledger ledger) {
    return startForks
        || IntStream.range(0, traps.length)
            .anyMatch(
                k ->
                    isScattered(k, last.cells(k))
                        || first
                            .cells(k)
                            .occupied()
                            .map(state -> traps[k][state])
                            .filter(trap -> trap >= 0)
                            .distinct()
                            .anyMatch(
                                trap ->
                                    isLeftIn(
                                        k,
                                        state -> traps[k][state] == trap,
                                        last.cells(k),
                                        ledger)));
  }

  /** Returns whether one of these starts leads to several sets of states that no action leaves. */
  static boolean forks(Dynamics arm, IntStream starts) {
    if (arm.isCommunicating()) {
      return false;
    }
    int[] closed = ClosedSets.of(arm.states(), arm::successors);
    return starts
        .filter(state -> closed[state] < 0)
        .anyMatch(
            state ->
                ClosedSets.reachable(IntStream.of(state), arm::successors).stream()
                        .map(each -> closed[each])
                        .filter(set -> set >= 0)
                        .distinct()
                        .count()
                    > 1);
  }

  /** It is no accident if a whole class is there, and it is large or the fluid path agrees. */
  private boolean isLeftIn(int userClass, IntPredicate trap, Cells last, Ledger ledger) {
    return ledger.served(userClass, trap) == 0
        && !(last.occupied().allMatch(trap)
            && (setup.population().users(userClass) >= LARGE_CLASS
                || fluid.endsIn(userClass, trap)));
  }

  /** Returns whether the class's users have ended where their long-run costs differ. */
  private boolean isScattered(int userClass, Cells last) {
    double[] stranded = setup.regrets().get(userClass).stranded();
    var gains = last.occupied().mapToDouble(state -> stranded[state]).summaryStatistics();
    return gains.getMax() - gains.getMin() > SAME_COST * gains.getMax();
  }
}
