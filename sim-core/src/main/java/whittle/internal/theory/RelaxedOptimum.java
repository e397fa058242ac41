package whittle.internal.theory;

import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import whittle.internal.lists.LazyList;
import whittle.model.Scenario;
import whittle.model.Ties;

/**
 * The best that any policy can do when only the average number of users served is held to the
 * number of channels.
 *
 * @param bound the cost per user, a lower bound for every policy at every N
 * @param multiplier the lowest price of service at which the channels suffice; not negative if they
 *     may stay unused
 * @param onBreakpoint whether the channels suffice exactly, so that no class mixes two policies
 */
public record RelaxedOptimum(
    double bound, double multiplier, boolean onBreakpoint, List<ClassOptimum> classes) {

  private static final double SLACK = 1e-6;
  private static final double SLIVER = 1e-15;
  private static final double HAIR = 1e-10;
  private static final int DIGITS = 15;

  /** Solves the relaxed problem. The tie rule moves the fixed point, never the bound. */
  public static RelaxedOptimum of(Scenario scenario, Ties ties) {
    return LazyList.kept(
        scenario.classes(),
        RelaxedOptimum.class,
        List.of(scenario.channelShare(), ties),
        () -> solve(scenario, ties));
  }

  private static RelaxedOptimum solve(Scenario scenario, Ties ties) {
    List<ClassTheory> theories = ClassTheory.of(scenario);
    Ratio alpha = Ratio.of(scenario.channelShare()).over(Ratio.of(scenario.totalShare()));
    Ratio clearing = new Demand(theories).clearingPrice(alpha);
    // Channels that may stay unused are free if they suffice at no price.
    boolean free = scenario.atMost() && clearing.compareTo(Ratio.ZERO) <= 0;
    Ratio price = free ? Ratio.ZERO : clearing;
    Margin margin = new Margin(theories.size());
    double[] scales = new double[theories.size()];
    double[] below = new double[scales.length];
    double[] above = new double[scales.length];
    List<Ratio.Sum> served =
        LazyList.inBlocks(
            theories,
            "bound",
            (from, to) -> {
              Ratio.Sum sum = new Ratio.Sum();
              for (int k = from; k < to; k++) {
                ClassTheory theory = theories.get(k);
                ClassOptimum both = theory.at(price, 0);
                sum.add(theory.share(), both.above.servedFraction());
                margin.note(k, theory, both.below, both.above);
                scales[k] = theory.model().share() * theory.model().weight();
                below[k] = both.below.cost();
                above[k] = both.above.cost();
              }
              return sum;
            });
    Ratio spare = alpha.minus(Ratio.Sum.of(served));
    double[] mixes =
        free
            ? new double[theories.size()]
            : margin.mixes(snapped(spare.doubleValue(), margin.room()), ties);

    double bound =
        total(theories, k -> scales[k] * (mixes[k] * below[k] + (1 - mixes[k]) * above[k]));
    double rise = total(theories, k -> scales[k] * (above[k] - below[k]));
    boolean exact = theories.stream().allMatch(each -> each.model().arm().closedForm().isPresent());
    // A numeric price has only eight digits; the slope between the two policies has them all.
    boolean refine = !exact && price.doubleValue() != 0 && margin.room() > SLACK;
    double multiplier = refine ? rise / margin.room() : price.doubleValue();
    if (spare.doubleValue() < -SLACK || (!free && spare.doubleValue() > margin.room() + SLACK)) {
      throw new ArithmeticException(
          "no price clears the channels: rounding has spoilt the Bellman equation of this arm");
    }
    return new RelaxedOptimum(
        bound,
        multiplier,
        spare.compareTo(Ratio.ZERO) == 0,
        LazyList.like(theories, k -> theories.get(k).at(price, mixes[k])));
  }

  /** A roster's terms are sorted first, so that the order of its rows changes no bit of the sum. */
  private static double total(List<ClassTheory> theories, IntToDoubleFunction term) {
    DoubleStream terms = IntStream.range(0, theories.size()).mapToDouble(term);
    return LazyList.isLazy(theories) ? terms.sorted().sum() : terms.reduce(0, Double::sum);
  }

  /** On a breakpoint, rounding must not buy a sliver of a policy that pays a penalty. */
  private static double snapped(double spare, double room) {
    return room <= SLACK
        ? spare
        : Math.abs(spare) < SLIVER ? 0 : Math.abs(room - spare) < SLIVER ? room : spare;
  }

  /** Returns a typical difference between two costs per user, against which rounding is judged. */
  public double unit() {
    return classes.stream()
        .mapToDouble(each -> each.model().weight() * each.unit())
        .min()
        .orElseThrow();
  }

  /**
   * Returns the multiplier, or on a breakpoint a price well inside the range that clears the
   * channels. At the range's end, a policy that serves too many is as good as the optimum's.
   */
  public double innerPrice(Scenario scenario) {
    Ratio fewer = Ratio.rounded(scenario.alpha() * (1 - HAIR), DIGITS);
    double highest = new Demand(ClassTheory.of(scenario)).clearingPrice(fewer).doubleValue();
    double size = Math.abs(multiplier) + unit();
    double step = Math.min(size, (highest - multiplier) / 2);
    return multiplier + (step > SLACK * size ? step : 0);
  }

  /** Returns z*: the fraction of all users in each class and state. */
  public double[][] fixedPoint() {
    double[][] point = new double[classes.size()][];
    for (int k = 0; k < point.length; k++) {
      ClassOptimum optimum = classes.get(k);
      point[k] = optimum.law();
      for (int state = 0; state < point[k].length; state++) {
        point[k][state] *= optimum.model().share();
      }
    }
    return point;
  }
}
