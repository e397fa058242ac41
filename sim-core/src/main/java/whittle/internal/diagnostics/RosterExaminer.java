package whittle.internal.diagnostics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import whittle.internal.arm.Cells;
import whittle.internal.arm.Dynamics;
import whittle.internal.engine.roster.CellRegrets;
import whittle.internal.engine.roster.RosterDelays;
import whittle.internal.engine.roster.RosterSetup;
import whittle.internal.fluid.SlowModes;
import whittle.internal.measure.Measurements;
import whittle.internal.measure.SlotSeries;
import whittle.internal.measure.UserSums;
import whittle.internal.tail.Tail;
import whittle.internal.theory.ClassOptimum;
import whittle.internal.theory.Memo;
import whittle.internal.theory.RelaxedOptimum;

/**
 * Gathers the {@link Evidence} of a roster's replications, with no fluid path. The series are those
 * of all users together, and the checks that look into a user's chain take a sample of the users.
 * Threads may share one.
 */
public final class RosterExaminer {
  private static final int SAMPLE = 2_000;

  private final RosterSetup setup;
  private final List<Sampled> sample;
  private final double rounding;
  private final Supplier<Double> regretShare;

  /** Slow or stuck users matter if they are this share of all, or more. */
  private final double mattering;

  private final boolean slow;

  /**
   * One user of the sample.
   *
   * @param traps by state, as {@link Dynamics#traps} numbers them; empty if being left in one is no
   *     accident, because the bound does that too or the user has no other states
   */
  private record Sampled(int user, Dynamics arm, int[] traps) {}

  /** Takes the slots that each replication measures. */
  public RosterExaminer(RosterSetup setup, long slots) {
    this.setup = setup;
    RelaxedOptimum optimum = setup.relaxation.longRun().optimum();
    int[] users = RosterDelays.followed(setup.population, SAMPLE);
    sample = new ArrayList<>();
    Map<Integer, Boolean> slowClasses = new HashMap<>();
    double unit = Double.POSITIVE_INFINITY;
    int slowUsers = 0;
    for (int user : users) {
      int k = setup.cells.roster().userClass(user);
      ClassOptimum own = optimum.classes().get(k);
      int[] traps = own.model().arm().traps();
      boolean meant = own.servedFraction() == 0 || Arrays.stream(traps).allMatch(trap -> trap == 0);
      sample.add(new Sampled(user, own.model().arm(), meant ? new int[0] : traps));
      unit = Math.min(unit, own.model().weight() * own.unit());
      slowUsers +=
          slowClasses.computeIfAbsent(
                  k,
                  any -> SlowModes.of(own.model(), own.law(), own.serviceChances()).outlast(slots))
              ? 1
              : 0;
    }
    // Such a user moves the mean by about its own spread over N, and the standard error is at least
    // that spread over the square root of N times the slots.
    mattering = 1 / Math.sqrt((double) setup.population.users() * (double) slots);
    slow = slowUsers >= mattering * users.length;
    rounding = RegretIdentity.rounding(optimum, unit);
    regretShare = Memo.once(() -> Tail.cheapRegretShare(setup.population, setup.discipline));
  }

  /** Returns the sampled users' states, for {@link #examine}. */
  public int[] note(int[] states) {
    return sample.stream().mapToInt(each -> states[each.user]).toArray();
  }

  /**
   * Takes what was noted at slot 0 and as the measured slots began, and every user's last state.
   */
  public Evidence examine(
      Measurements measured,
      SlotSeries series,
      UserSums sums,
      int[] start,
      int[] first,
      int[] last) {
    long stuck =
        IntStream.range(0, first.length)
            .filter(i -> isStuck(sample.get(i), start[i], first[i], sums))
            .count();
    boolean still =
        series.changeShare(0) < 1 && sample.stream().anyMatch(each -> isLeftToChance(each, last));
    CellRegrets regrets = setup.regrets(0);
    boolean stranded =
        IntStream.range(0, last.length)
            .anyMatch(user -> regrets.isStranded(setup.cells.firstOfUser()[user] + last[user]));
    return new Evidence(
        new InitialBias(0),
        new RunLength(RunLength.looksSteady(series) && !slow, false),
        new EventRate(still ? series.changeShare(0) : 1),
        new Absorption((double) stuck >= mattering * first.length),
        new RegretIdentity(stranded, rounding),
        RareRegret.of(measured, series, regretShare::get));
  }

  private static boolean isStuck(Sampled one, int start, int first, UserSums sums) {
    return (one.traps.length > 0 && one.traps[first] >= 0 && !sums.wasServed(one.user))
        || Traps.forks(one.arm, IntStream.of(start));
  }

  private static boolean isLeftToChance(Sampled one, int[] last) {
    Cells alone = new Cells(one.arm.states());
    alone.set(last[one.user], 1);
    return EventRate.isLeftToChance(one.arm, alone);
  }
}
