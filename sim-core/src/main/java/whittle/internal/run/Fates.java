package whittle.internal.run;

import java.util.Arrays;
import java.util.OptionalDouble;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import whittle.internal.arm.Cells;
import whittle.internal.arm.ClosedSets;
import whittle.internal.arm.Dynamics;
import whittle.internal.arm.MatrixArm;
import whittle.internal.arm.Queue;
import whittle.internal.engine.Ledger;
import whittle.internal.engine.Setup;
import whittle.internal.selection.Occupancy;
import whittle.internal.tail.Tail;
import whittle.model.Ties;

/**
 * Tells what a run owes to luck: whether it could have ended otherwise, and how much regret was
 * due.
 */
final class Fates {
  private static final int LARGE_CLASS = 16;

  private final Setup setup;
  private final Transient fluid;
  private final int[][] traps;
  private final boolean splits;
  private final Ties ties;
  private final double unit;
  private OptionalDouble regretShare = OptionalDouble.empty();

  Fates(Setup setup, Ties ties, Transient fluid) {
    this.ties = ties;
    this.unit = setup.optimum().unit();
    this.setup = setup;
    this.fluid = fluid;
    this.traps = setup.models().stream().map(model -> model.arm().traps()).toArray(int[][]::new);
    this.splits = IntStream.range(0, traps.length).anyMatch(this::splits);
  }

  /** Returns whether one user's start leads to several sets of states that no action leaves. */
  private boolean splits(int userClass) {
    if (!(setup.models().get(userClass).arm() instanceof MatrixArm arm)) {
      return false;
    }
    int[] closed = ClosedSets.of(arm.states(), arm::successors);
    return occupied(setup.start(), userClass)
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

  /** Returns a typical difference between two costs per user. */
  double unit() {
    return unit;
  }

  /** Returns the share of slots that should have regret, if the transform can say; or else NaN. */
  synchronized double regretShare() {
    if (regretShare.isEmpty()) {
      regretShare =
          OptionalDouble.of(Tail.cheapRegretShare(setup.population(), setup.policy(), ties));
    }
    return regretShare.getAsDouble();
  }

  /** Returns whether some users can no longer reach the states that the bound lives in. */
  boolean anyStranded(Occupancy end) {
    return IntStream.range(0, traps.length)
        .anyMatch(k -> end.cells(k).sum(setup.regrets().get(k).stranded()) > 0);
  }

  /** Returns whether users are stuck for good, in numbers or places that chance has decided. */
  boolean anyStuck(Occupancy beginning, Occupancy end, Ledger ledger) {
    return splits
        || IntStream.range(0, traps.length)
            .anyMatch(
                k ->
                    isScattered(end, k)
                        || occupied(beginning, k)
                            .map(state -> traps[k][state])
                            .filter(trap -> trap >= 0)
                            .distinct()
                            .anyMatch(
                                trap ->
                                    isLeftIn(k, state -> traps[k][state] == trap, end, ledger)));
  }

  /** It is no accident if a whole class is there, and it is large or the fluid path agrees. */
  private boolean isLeftIn(int userClass, IntPredicate trap, Occupancy end, Ledger ledger) {
    return ledger.served(userClass, trap) == 0
        && !(occupied(end, userClass).allMatch(trap)
            && (setup.population().users(userClass) >= LARGE_CLASS
                || fluid.endsIn(userClass, trap)));
  }

  private boolean isScattered(Occupancy end, int userClass) {
    double[] stranded = setup.regrets().get(userClass).stranded();
    var gains = occupied(end, userClass).mapToDouble(state -> stranded[state]).summaryStatistics();
    return gains.getMax() - gains.getMin() > 1e-3 * gains.getMax();
  }

  /**
   * Returns whether chance could still change the class's cost, as it cannot with constant
   * arrivals.
   */
  boolean isAtRisk(Occupancy end, int userClass) {
    Dynamics arm = setup.models().get(userClass).arm();
    int first = occupied(end, userClass).findFirst().orElseThrow();
    boolean costsDiffer =
        (arm instanceof Queue
                ? IntStream.range(0, arm.states())
                : ClosedSets.reachable(occupied(end, userClass), arm::successors).stream())
            .anyMatch(
                state ->
                    arm.cost(state, false) != arm.cost(first, false)
                        || arm.cost(state, true) != arm.cost(first, true));
    return costsDiffer
        && occupied(end, userClass)
            .anyMatch(
                state ->
                    Stream.of(false, true)
                        .anyMatch(
                            served ->
                                Arrays.stream(arm.chances(arm.row(state, served)))
                                        .filter(chance -> chance > 0)
                                        .count()
                                    > 1));
  }

  private static IntStream occupied(Occupancy occupancy, int userClass) {
    Cells cells = occupancy.cells(userClass);
    return IntStream.rangeClosed(cells.bottom(), cells.top()).filter(state -> cells.get(state) > 0);
  }
}
