package whittle.internal.theory;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import whittle.model.Scenario;
import whittle.model.UserClass;

/** One weighted class facing a price for service: its index, and its best response to a price. */
public final class ClassTheory {
  private final QueueModel model;
  private final Ratio weight;
  private final Ratio share;
  private final PricePath path;

  private ClassTheory(Scenario scenario, UserClass userClass) {
    this.model = QueueModel.of(scenario, userClass);
    this.weight = Ratio.of(userClass.weight());
    this.share = Ratio.of(userClass.share()).over(Ratio.of(scenario.totalShare()));
    this.path = PricePath.of(model);
  }

  /** Returns the theory of each class of the scenario. */
  public static List<ClassTheory> of(Scenario scenario) {
    return scenario.classes().stream().map(each -> new ClassTheory(scenario, each)).toList();
  }

  /** Empties the cache of indices, so that a benchmark times their computation. */
  public static void forgetAll() {
    PricePath.forgetAll();
  }

  /** A policy for one user, with its stationary law and the fraction of slots that it serves. */
  record Response(boolean[] served, double[] law, Ratio servedFraction) {}

  QueueModel model() {
    return model;
  }

  Ratio share() {
    return share;
  }

  /** Returns why the class has no Whittle index, if it has none. */
  public Optional<String> whyNotIndexable() {
    return path.reversal()
        .map(
            change ->
                String.format(
                    Locale.ROOT,
                    "a queue of %d is best left idle at prices just below %.6g, but served above",
                    change.queue(),
                    change.price().times(weight).doubleValue()));
  }

  /** Returns the index of each queue length. The class must be indexable. */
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
      index.add(weighted);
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

  /** Returns the best policy just below the price, or just above it. */
  Response respond(Ratio price, boolean above) {
    boolean[] served = path.served(price.over(weight), above);
    if (model.law().isUniform()) {
      Thresholds thresholds = new Thresholds(model.rate(), model.buffer());
      int threshold = longestIdle(served);
      return new Response(
          served, thresholds.law(threshold), Ratio.ONE.minus(thresholds.idleFraction(threshold)));
    }
    double[] law = PolicyChain.law(model, served);
    double idle = 0;
    for (int queue = 0; queue < law.length; queue++) {
      idle += served[queue] ? 0 : law[queue];
    }
    boolean servesNone = idle >= 1 - 1e-14;
    return new Response(served, law, servesNone ? Ratio.ZERO : Ratio.of(new BigDecimal(1 - idle)));
  }

  /** Returns the longest queue that is left idle, or -1. */
  static int longestIdle(boolean[] served) {
    int queue = served.length - 1;
    while (queue >= 0 && served[queue]) {
      queue--;
    }
    return queue;
  }
}
