package whittle.internal.theory;

import java.util.Arrays;
import java.util.List;
import whittle.internal.arm.ClassModel;
import whittle.internal.arm.Dynamics;
import whittle.internal.lists.LazyList;
import whittle.internal.markov.Chain;

/**
 * What each action costs beyond the best one, by the Bellman equation at the multiplier. In steady
 * state its mean over users and slots is the gap between a policy's cost and the relaxed bound, as
 * long as no user is stranded.
 *
 * @param ifServed by state; exactly 0 where serving is optimal
 * @param ifIdle by state; exactly 0 where idling is optimal
 * @param stranded by state: how far the best gain from there exceeds that of the bound; mostly 0
 * @param values by state: the cost from there on, up to a constant
 */
public record Regret(double[] ifServed, double[] ifIdle, double[] stranded, double[] values) {
  private static final Memo<Regret> KNOWN = new Memo<>(64);
  private static final double ONE_MINUS_DISCOUNT = 1e-13;

  /** Advantages below this fraction of the price are rounding, and count as indifference. */
  private static final double INDIFFERENCE = 1e-7;

  /** Of the values that an advantage is the difference of, this much is rounding. */
  private static final double ROUNDING = 1e-11;

  private static final int MOST_IMPROVEMENTS = 10_000;

  /** A gain so many tolerances above the bound's means that the state is stranded. */
  private static final int STRANDING_TOLERANCES = 10;

  /** A stranded user's value is infinite, so where there can be one, about so many slots count. */
  private static final double STRANDED_SLOTS = 1e5;

  private static final double THREE_DIGITS = 1e3;

  /** Returns the regret of idling less that of serving. */
  public double advantage(int state) {
    return ifIdle[state] - ifServed[state];
  }

  /** Returns each class's regrets at the multiplier. */
  public static List<Regret> of(RelaxedOptimum optimum) {
    return of(optimum, optimum.multiplier());
  }

  /** Likewise at another price at which the optimum is one. */
  public static List<Regret> of(RelaxedOptimum optimum, double price) {
    return LazyList.like(optimum.classes(), k -> of(optimum.classes().get(k), price));
  }

  static Regret of(ClassOptimum optimum, double price) {
    ClassModel model = optimum.model();
    double gain = model.weight() * optimum.meanCost() + price * optimum.servedFraction();
    return KNOWN.get(
        List.of(
            model.arm().identity(), model.weight(), price, gain, Arrays.toString(optimum.served())),
        () -> solve(optimum, price, gain));
  }

  /**
   * Solves one class's equation by policy iteration. The relaxed optimum is already right where it
   * spends time; the iteration finds the values of the states that it never visits.
   */
  private static Regret solve(ClassOptimum optimum, double price, double gain) {
    ClassModel model = optimum.model();
    Dynamics arm = model.arm();
    boolean[] served = optimum.served();
    double tolerance = INDIFFERENCE * (Math.abs(price) + model.weight() * optimum.unit());
    double oneMinusDiscount = ONE_MINUS_DISCOUNT / optimum.slowness();
    for (int round = 0; round < MOST_IMPROVEMENTS; round++) {
      double[] costs =
          model.byState(
              state ->
                  model.weight() * arm.cost(state, served[state])
                      + (served[state] ? price : 0)
                      - gain);
      double[] values = Chain.values(arm.under(served), costs, oneMinusDiscount);
      double[] ahead = arm.expect(values);
      double[] ifServed = new double[served.length];
      double[] ifIdle = new double[served.length];
      boolean improved = false;
      for (int state = 0; state < served.length; state++) {
        double idle = ahead[arm.postDecision(state, false)];
        Difference later =
            oneMinusDiscount < ONE_MINUS_DISCOUNT
                ? Difference.byMoves(arm, values, state)
                : new Difference(idle - ahead[arm.postDecision(state, true)], Math.abs(idle));
        double advantage =
            later.value - price - model.weight() * (arm.cost(state, true) - arm.cost(state, false));
        if (Math.abs(advantage) > tolerance + ROUNDING * later.size) {
          (advantage > 0 ? ifIdle : ifServed)[state] = Math.abs(advantage);
          improved |= served[state] != (advantage > 0);
          served[state] = advantage > 0;
        }
      }
      if (!improved) {
        boolean mayStrand =
            Arrays.stream(values)
                .anyMatch(value -> oneMinusDiscount * value > STRANDING_TOLERANCES * tolerance);
        double[] gains =
            mayStrand ? Chain.gains(arm.under(served), costs) : new double[served.length];
        return new Regret(
            ifServed,
            ifIdle,
            model.byState(
                state -> gains[state] > STRANDING_TOLERANCES * tolerance ? gains[state] : 0),
            mayStrand ? Chain.values(arm.under(served), costs, 1 / STRANDED_SLOTS) : values);
      }
    }
    throw new ArithmeticException("the Bellman equation at the multiplier did not converge");
  }

  /**
   * The value ahead if idle, less that if served.
   *
   * @param size of the terms that it is the difference of
   */
  private record Difference(double value, double size) {
    /** A slow arm's values dwarf its costs, so what the two actions share is never summed. */
    static Difference byMoves(Dynamics arm, double[] values, int state) {
      double[] shifts = new double[values.length];
      int[] targets = new int[arm.mostOutcomes()];
      for (boolean served : new boolean[] {false, true}) {
        double[] chances = arm.chances(arm.postDecision(state, served));
        arm.targets(arm.postDecision(state, served), targets);
        for (int i = 0; i < chances.length; i++) {
          shifts[targets[i]] += served ? -chances[i] : chances[i];
        }
      }
      double value = 0;
      double size = 0;
      for (int to = 0; to < values.length; to++) {
        value += shifts[to] * (values[to] - values[state]);
        size += to == state ? 0 : Math.abs(shifts[to] * values[to]);
      }
      // No rounding of a sum over rows is in it, so it keeps three more digits.
      return new Difference(value, size / THREE_DIGITS);
    }
  }
}
