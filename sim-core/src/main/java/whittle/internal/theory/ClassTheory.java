package whittle.internal.theory;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import whittle.internal.arm.ClassModel;
import whittle.internal.guard.Require;
import whittle.internal.limits.Limits;
import whittle.internal.lists.LazyList;
import whittle.model.InputException;
import whittle.model.Scenario;
import whittle.model.UserClass;

/** One weighted class facing a price for service: its index, and its best response to a price. */
public final class ClassTheory {
  /** Stands for an infinite index, and its negative for the other; no finite one comes near. */
  public static final double INFINITE = 1e300;

  private static final int CROSSING_DIGITS = 12;

  private final ClassModel model;
  private final Ratio weight;
  private final Ratio share;
  private final PricePath path;

  private final PricePaths paths;

  private ClassTheory(Scenario scenario, int userClass, ClassModel model, PricePaths paths) {
    UserClass given = scenario.classes().get(userClass);
    this.model = model;
    this.weight = Ratio.of(given.weight());
    this.share = Ratio.of(given.share()).over(Ratio.of(scenario.totalShare()));
    this.paths = paths;
    this.path = paths.get(userClass);
  }

  /** Returns the theory of each class of the scenario. */
  public static List<ClassTheory> of(Scenario scenario) {
    return of(scenario, 1);
  }

  /** Likewise at a discount, where 1 stands for the long-run average. */
  public static List<ClassTheory> of(Scenario scenario, double discount) {
    Require.discount(discount);
    if (discount < 1 && scenario.buffer() >= Limits.STATES) {
      throw new InputException(
          "buffer", scenario.buffer() + " is not allowed with a discount; use at most 3,999");
    }
    List<ClassModel> models = ClassModel.inTurn(scenario);
    PricePaths paths = PricePaths.of(models, discount);
    return LazyList.like(models, k -> new ClassTheory(scenario, k, models.get(k), paths));
  }

  /** Returns which of these classes have no index, or prices that may be wrong. */
  public static int[] inDoubt(List<ClassTheory> classes) {
    return classes.get(0).paths.inDoubt();
  }

  /** Empties the caches, so that a benchmark times the computation. */
  public static void forgetAll() {
    PricePath.forgetAll();
    Response.forgetAll();
  }

  ClassModel model() {
    return model;
  }

  Ratio share() {
    return share;
  }

  PricePath.Flaw flaw() {
    return path.flaw();
  }

  /** Returns how many times longer a horizon than usual the class needs to show its long run. */
  double slowness() {
    return NumericIndex.ONE_MINUS_DISCOUNT / path.oneMinusDiscount();
  }

  /** Returns why the class has no Whittle index, if it has none. */
  public Optional<String> whyNotIndexable() {
    return path.reversal()
        .map(
            change ->
                String.format(
                    Locale.ROOT,
                    "%s is best left idle at prices just below %.6g, but served above",
                    model.arm().describe(change.state()),
                    change.price().times(weight).doubleValue()));
  }

  /** Returns the index of each state, or {@link #INFINITE}. The class must be indexable. */
  public List<Ratio> index() {
    List<Ratio> index = new ArrayList<>();
    Ratio plain = Ratio.ZERO;
    Ratio weighted = Ratio.ZERO;
    for (Ratio next : path.index()) {
      // Long runs share one value, and so one object.
      if (next.compareTo(plain) != 0) {
        plain = next;
        weighted = next.times(weight);
      }
      boolean infinite = path.infinite().contains(index.size());
      index.add(
          infinite ? Ratio.rounded(Math.copySign(INFINITE, next.doubleValue()), 1) : weighted);
    }
    return index;
  }

  /** Returns the distinct prices at which the best policy changes, in order. */
  List<Ratio> prices() {
    return path.switches().stream()
        .map(PricePath.Switch::price)
        .distinct()
        .map(weight::times)
        .toList();
  }

  /**
   * Returns the prices at which the policy just below this price changes its best recurrent class.
   */
  List<Ratio> crossings(Ratio price) {
    return Response.crossings(responses(price, false)).stream()
        .map(each -> Ratio.rounded(each, CROSSING_DIGITS).times(weight))
        .toList();
  }

  /** Returns the best policy and law just below the price, or just above it. */
  Response respond(Ratio price, boolean above) {
    return best(responses(price, above), price, above);
  }

  Response best(List<Response> responses, Ratio price, boolean above) {
    return responses.size() == 1
        ? responses.get(0)
        : Response.best(responses, price.over(weight).doubleValue(), above);
  }

  /** Returns the best responses just below the price and just above it. */
  ClassOptimum at(Ratio price, double mix) {
    List<Response> below = responses(price, false);
    boolean same = Arrays.equals(below.get(0).served(), path.served(price.over(weight), true));
    return new ClassOptimum(
        this,
        best(below, price, false),
        best(same ? below : responses(price, true), price, true),
        mix);
  }

  /** Returns the laws that the best policy just below the price, or just above it, may have. */
  List<Response> responses(Ratio price, boolean above) {
    return Response.all(model.arm(), path.served(price.over(weight), above));
  }
}
