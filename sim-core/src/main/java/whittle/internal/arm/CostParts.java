package whittle.internal.arm;

import java.util.stream.IntStream;

/**
 * A class's unweighted costs by state, split so that sums over users keep their digits. A penalty
 * on idling is charged to the idle alone: charging it to all and refunding the served would round
 * the other costs away.
 *
 * @param base what every user pays
 * @param service what a served user pays besides
 * @param idling what an idle user pays besides
 */
public record CostParts(double[] base, double[] service, double[] idling) {
  /** Idling that costs so many times more than service is a penalty. */
  private static final double PENALTY = 1e3;

  public static CostParts of(ClassModel model) {
    Dynamics arm = model.arm();
    double[] base = model.byState(state -> arm.cost(state, isPenalised(arm, state)));
    return new CostParts(
        base,
        model.byState(state -> arm.cost(state, true) - base[state]),
        model.byState(state -> arm.cost(state, false) - base[state]));
  }

  /** Returns whether the action changes some state's cost. */
  public boolean dependOnAction() {
    return IntStream.range(0, base.length)
        .anyMatch(state -> service[state] != 0 || idling[state] != 0);
  }

  /** Returns what the actions add to the base cost of a state's users. */
  public double ofActions(int state, double users, double served) {
    return service[state] * served + idling[state] * (users - served);
  }

  private static boolean isPenalised(Dynamics arm, int state) {
    double served = Math.abs(arm.cost(state, true));
    return Math.abs(arm.cost(state, false)) > PENALTY * (served > 0 ? served : 1);
  }
}
