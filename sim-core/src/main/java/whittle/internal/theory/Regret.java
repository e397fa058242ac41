package whittle.internal.theory;

import java.util.Arrays;
import java.util.List;
import whittle.internal.arm.Chain;
import whittle.internal.arm.ClassModel;
import whittle.internal.arm.Dynamics;

/**
 * What each action costs beyond the best one, by the Bellman equation at the multiplier. In steady
 * state its mean over users and slots is the gap between a policy's cost and the relaxed bound, as
 * long as no user is stranded.
 *
 * @param ifServed by state; exactly 0 where serving is optimal
 * @param ifIdle by state; exactly 0 where idling is optimal
 * @param stranded by state: how far the best gain from there exceeds that of the bound; mostly 0
 */
public record Regret(double[] ifServed, double[] ifIdle, double[] stranded) {
  private static final Memo<Regret> KNOWN = new Memo<>(64);
  private static final double LEAK = 1e-13;

  /** Advantages below this fraction of the price are rounding, and count as indifference. */
  private static final double INDIFFERENCE = 1e-7;

  private static final int MOST_IMPROVEMENTS = 10_000;

  /** Returns each class's regrets at the multiplier. */
  public static List<Regret> of(RelaxedOptimum optimum) {
    return optimum.classes().stream().map(each -> of(each, optimum.multiplier())).toList();
  }

  static Regret of(ClassOptimum optimum, double price) {
    ClassModel model = optimum.model();
    double gain = model.weight() * optimum.meanCost() + price * optimum.servedFraction();
    return KNOWN.get(
        List.of(
            model.arm().identity(), model.weight(), price, gain, Arrays.toString(optimum.served())),
        () -> solve(model, optimum.served(), price, gain));
  }

  /**
   * Solves one class's equation by policy iteration. The relaxed optimum is already right where it
   * spends time; the iteration settles the states that it never visits.
   */
  private static Regret solve(ClassModel model, boolean[] served, double price, double gain) {
    Dynamics arm = model.arm();
    double tolerance = INDIFFERENCE * (Math.abs(price) + model.weight() * arm.unit());
    double[] serviceCosts = model.serviceCosts();
    for (int round = 0; round < MOST_IMPROVEMENTS; round++) {
      double[] costs =
          model.byState(
              state ->
                  model.weight() * arm.cost(state, served[state])
                      + (served[state] ? price : 0)
                      - gain);
      double[] values = Chain.values(arm, served, costs, LEAK);
      double[] ahead = arm.expect(values);
      // A long way back to the bound's states is not stranding, however large its value.
      double lasting =
          10 * tolerance + INDIFFERENCE * Arrays.stream(costs).map(Math::abs).max().orElseThrow();
      Regret regret =
          new Regret(
              new double[served.length],
              new double[served.length],
              model.byState(state -> LEAK * values[state] > lasting ? LEAK * values[state] : 0));
      boolean improved = false;
      for (int state = 0; state < served.length; state++) {
        double idle = ahead[arm.row(state, false)];
        double advantage =
            idle - ahead[arm.row(state, true)] - price - model.weight() * serviceCosts[state];
        if (Math.abs(advantage) > tolerance + 1e-11 * Math.abs(idle)) {
          (advantage > 0 ? regret.ifIdle : regret.ifServed)[state] = Math.abs(advantage);
          improved |= served[state] != (advantage > 0);
          served[state] = advantage > 0;
        }
      }
      if (!improved) {
        return regret;
      }
    }
    throw new ArithmeticException("the Bellman equation at the multiplier did not settle");
  }
}
