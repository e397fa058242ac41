package whittle.internal.theory;

import java.util.ArrayList;
import java.util.List;
import java.util.TreeSet;
import whittle.internal.arm.ClassModel;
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
    List<ClassTheory> theories = ClassTheory.of(scenario);
    Ratio alpha = Ratio.of(scenario.channelShare()).over(Ratio.of(scenario.totalShare()));
    Ratio clearing = clearingPrice(theories, alpha);
    // Channels that may stay unused are free if they suffice at no price.
    boolean free = scenario.atMost() && clearing.compareTo(Ratio.ZERO) <= 0;
    Ratio price = free ? Ratio.ZERO : clearing;
    List<Response> below = respond(theories, price, false);
    List<Response> above = respond(theories, price, true);
    Ratio spare = alpha.minus(served(theories, above));
    Margin margin = new Margin(theories, below, above);
    double[] mixes =
        free
            ? new double[theories.size()]
            : margin.mixes(snapped(spare.doubleValue(), margin.room()), ties);

    List<ClassOptimum> classes = new ArrayList<>();
    double bound = 0;
    double rise = 0;
    boolean exact = true;
    for (int k = 0; k < mixes.length; k++) {
      ClassModel model = theories.get(k).model();
      classes.add(new ClassOptimum(theories.get(k), below.get(k), above.get(k), mixes[k]));
      double scale = model.share() * model.weight();
      bound += scale * classes.get(k).meanCost();
      rise += scale * (above.get(k).cost() - below.get(k).cost());
      exact &= model.arm().closedForm().isPresent();
    }
    // A numeric price has only eight digits; the slope between the two policies has them all.
    boolean refine = !exact && price.doubleValue() != 0 && margin.room() > SLACK;
    double multiplier = refine ? rise / margin.room() : price.doubleValue();
    if (spare.doubleValue() < -SLACK || (!free && spare.doubleValue() > margin.room() + SLACK)) {
      throw new ArithmeticException(
          "no price clears the channels: rounding has spoilt the Bellman equation of this arm");
    }
    return new RelaxedOptimum(
        bound, multiplier, spare.compareTo(Ratio.ZERO) == 0, List.copyOf(classes));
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
    double highest = clearingPrice(ClassTheory.of(scenario), fewer).doubleValue();
    double size = Math.abs(multiplier) + unit();
    double step = Math.min(size, (highest - multiplier) / 2);
    return multiplier + (step > SLACK * size ? step : 0);
  }

  /** Returns z*: the fraction of all users in each class and state. */
  public double[][] fixedPoint() {
    double[][] point = new double[classes.size()][];
    for (int k = 0; k < point.length; k++) {
      point[k] = classes.get(k).law();
      for (int state = 0; state < point[k].length; state++) {
        point[k][state] *= classes.get(k).model().share();
      }
    }
    return point;
  }

  private static Ratio clearingPrice(List<ClassTheory> theories, Ratio alpha) {
    TreeSet<Ratio> distinct = new TreeSet<>();
    theories.forEach(theory -> distinct.addAll(theory.prices()));
    Ratio price = lowestThatClears(theories, alpha, List.copyOf(distinct));
    // No policy changes since the price before, but the best of its recurrent classes may.
    Ratio before = distinct.lower(price);
    TreeSet<Ratio> between = new TreeSet<>(List.of(price));
    theories.forEach(theory -> between.addAll(theory.crossings(price)));
    between.removeIf(
        each -> each.compareTo(price) > 0 || (before != null && each.compareTo(before) <= 0));
    return lowestThatClears(theories, alpha, List.copyOf(between));
  }

  private static Ratio lowestThatClears(
      List<ClassTheory> theories, Ratio alpha, List<Ratio> prices) {
    int low = 0;
    int high = prices.size() - 1;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (served(theories, respond(theories, prices.get(middle), true)).compareTo(alpha) <= 0) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return prices.get(low);
  }

  private static List<Response> respond(List<ClassTheory> theories, Ratio price, boolean above) {
    return theories.stream().map(theory -> theory.respond(price, above)).toList();
  }

  private static Ratio served(List<ClassTheory> theories, List<Response> responses) {
    Ratio served = Ratio.ZERO;
    for (int k = 0; k < theories.size(); k++) {
      served = served.plus(theories.get(k).share().times(responses.get(k).servedFraction()));
    }
    return served;
  }
}
