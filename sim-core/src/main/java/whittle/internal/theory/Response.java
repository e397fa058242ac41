package whittle.internal.theory;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import whittle.internal.arm.Dynamics;
import whittle.internal.arm.Structure;
import whittle.internal.markov.Chain;
import whittle.internal.markov.ClosedSets;

/**
 * A policy for one user, with one of its stationary laws.
 *
 * @param servedFraction of the slots, under that law
 * @param cost the mean under that law, before the class's weight
 * @param paid the mean size of the cost, whatever its sign
 */
record Response(boolean[] served, double[] law, Ratio servedFraction, double cost, double paid) {
  private static final Memo<List<Response>> KNOWN = new Memo<>(256);

  /** Prices have eight digits, so laws whose gains agree to seven are equally good. */
  private static final double TIE = 1e-7;

  /** Of the costs that the two laws pay, this much is rounding or the discount's bias. */
  private static final double COST_TIE = 1e-9;

  private static final double ROUNDING = 1e-14;

  /** Served fractions are compared in whole numbers of so many to the unit. */
  private static final double FRACTION_GRAIN = 1e12;

  private static final double SAME_FRACTION = 1e-12;

  /**
   * Returns the laws that the bound may choose among: a communicating arm's one from its low start,
   * or else that of each recurrent class.
   */
  static List<Response> all(Dynamics arm, boolean[] served) {
    Optional<Structure.ClosedForm> form = arm.closedForm();
    if (form.isPresent()) {
      Thresholds thresholds = new Thresholds(form.get().rate(), form.get().buffer());
      int threshold = longestIdle(served);
      double[] law = thresholds.law(threshold);
      return List.of(of(arm, served, law, Ratio.ONE.minus(thresholds.idleFraction(threshold))));
    }
    return KNOWN.get(
        List.of(arm.identity(), Arrays.toString(served)),
        () ->
            arm.isCommunicating()
                ? List.of(of(arm, served, Chain.law(arm.under(served), arm.start(false))))
                : eachRecurrentClass(arm, served));
  }

  static void forgetAll() {
    KNOWN.clear();
  }

  private static List<Response> eachRecurrentClass(Dynamics arm, boolean[] served) {
    int[] sets = ClosedSets.of(arm.states(), state -> arm.successors(state, served[state]));
    double[] mixture =
        Chain.law(
            arm.under(served), Arrays.stream(sets).mapToDouble(set -> set < 0 ? 0 : 1).toArray());
    return Arrays.stream(sets)
        .filter(set -> set >= 0)
        .distinct()
        .mapToObj(
            set -> {
              double[] law =
                  IntStream.range(0, sets.length)
                      .mapToDouble(state -> sets[state] == set ? mixture[state] : 0)
                      .toArray();
              double total = Arrays.stream(law).sum();
              return of(arm, served, Arrays.stream(law).map(mass -> mass / total).toArray());
            })
        .toList();
  }

  private static Response of(Dynamics arm, boolean[] served, double[] law) {
    double idle = 0;
    for (int state = 0; state < law.length; state++) {
      idle += served[state] ? 0 : law[state];
    }
    boolean servesNone = idle >= 1 - ROUNDING;
    return of(arm, served, law, servesNone ? Ratio.ZERO : Ratio.exactly(1 - idle));
  }

  private static Response of(Dynamics arm, boolean[] served, double[] law, Ratio servedFraction) {
    double cost = 0;
    double paid = 0;
    for (int state = 0; state < law.length; state++) {
      cost += arm.cost(state, served[state]) * law[state];
      paid += Math.abs(arm.cost(state, served[state])) * law[state];
    }
    return new Response(served, law, servedFraction, cost, paid);
  }

  /** Returns the cheapest just above the price, or just below it. */
  static Response best(List<Response> responses, double price, boolean above) {
    Response least =
        responses.stream().min(Comparator.comparingDouble(each -> each.gain(price))).orElseThrow();
    return responses.stream()
        .filter(
            each ->
                each.gain(price) - least.gain(price)
                    <= TIE * Math.abs(price) + COST_TIE * (each.paid + least.paid))
        .min(
            Comparator.<Response>comparingLong(
                    each ->
                        Math.round(
                            (above ? FRACTION_GRAIN : -FRACTION_GRAIN)
                                * each.servedFraction().doubleValue()))
                .thenComparingDouble(Response::cost))
        .orElseThrow();
  }

  /** Returns the prices at which the cheapest of these laws changes. */
  static List<Double> crossings(List<Response> responses) {
    List<Double> prices = new ArrayList<>();
    Optional<Response> cheapest =
        responses.stream()
            .min(
                Comparator.<Response>comparingLong(
                        each -> Math.round(-FRACTION_GRAIN * each.servedFraction().doubleValue()))
                    .thenComparingDouble(Response::cost));
    while (cheapest.isPresent()) {
      Response now = cheapest.get();
      cheapest =
          responses.stream()
              .filter(each -> now.servesMoreBy(each) > SAME_FRACTION)
              .min(Comparator.comparingDouble(now::crossing));
      cheapest.map(now::crossing).ifPresent(prices::add);
    }
    return prices;
  }

  private double gain(double price) {
    return cost + price * servedFraction.doubleValue();
  }

  private double servesMoreBy(Response other) {
    return servedFraction.doubleValue() - other.servedFraction.doubleValue();
  }

  private double crossing(Response other) {
    return (other.cost - cost) / servesMoreBy(other);
  }

  /** Returns the last state that is left idle, or -1. */
  static int longestIdle(boolean[] served) {
    int state = served.length - 1;
    while (state >= 0 && served[state]) {
      state--;
    }
    return state;
  }
}
