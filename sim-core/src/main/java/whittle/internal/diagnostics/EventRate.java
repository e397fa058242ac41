package whittle.internal.diagnostics;

import java.util.stream.IntStream;
import whittle.internal.arm.Cells;
import whittle.internal.arm.Dynamics;
import whittle.internal.engine.Setup;
import whittle.internal.markov.ClosedSets;
import whittle.internal.measure.SlotSeries;
import whittle.internal.selection.Occupancy;

/**
 * Did enough happen to give an interval?
 *
 * @param changeShare the least, among classes left to chance, of how often their cost or drops
 *     changed; 1 is always
 */
public record EventRate(double changeShare) {
  /** About twenty separate events, over all replications. */
  private static final double LEAST_CHANGE_SHARE = 0.3;

  static EventRate of(Setup setup, SlotSeries series, Occupancy last) {
    return new EventRate(
        IntStream.range(0, last.classes())
            .filter(
                k ->
                    series.changeShare(k) < 1
                        && isLeftToChance(setup.models().get(k).arm(), last.cells(k)))
            .mapToDouble(series::changeShare)
            .min()
            .orElse(1));
  }

  static boolean fails(Diagnosis run) {
    return run.sum(each -> each.events().changeShare()) < LEAST_CHANGE_SHARE
        && run.measured().all().get(0).slots() > 1;
  }

  /**
   * Returns whether chance could still change these users' cost, as it cannot with constant
   * arrivals.
   */
  static boolean isLeftToChance(Dynamics arm, Cells users) {
    int first = users.occupied().findFirst().orElseThrow();
    IntStream reachable =
        arm.isCommunicating()
            ? IntStream.range(0, arm.states())
            : ClosedSets.reachable(users.occupied(), arm::successors).stream();
    return reachable.anyMatch(
            state ->
                arm.cost(state, false) != arm.cost(first, false)
                    || arm.cost(state, true) != arm.cost(first, true))
        && users
            .occupied()
            .anyMatch(
                state ->
                    arm.successors(state, false).length > 1
                        || arm.successors(state, true).length > 1);
  }
}
