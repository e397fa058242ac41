package whittle.internal.theory;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import whittle.internal.arm.Dynamics;
import whittle.internal.guard.Heap;
import whittle.internal.theory.PricePath.Flaw;
import whittle.internal.theory.PricePath.Switch;
import whittle.internal.threads.Cancellation;

/**
 * Follows the optimal policy of the Bellman equation as the price rises, for any arm.
 *
 * <p>The next switch is the lowest price at which an advantage in the {@link Tableau} changes sign,
 * in either direction, so a class that is not indexable shows itself. A discount just below 1 keeps
 * the equations regular where the chain has several recurrent classes. Switches that it alone
 * separates are merged.
 */
final class NumericIndex {
  /** One less the discount: small enough for its bias, large enough for rounding. */
  static final double ONE_MINUS_DISCOUNT = 1e-10;

  /** Prices closer than this, relatively, per state, are one price. */
  private static final double TIE_PER_STATE = 10 * ONE_MINUS_DISCOUNT;

  private static final double LEAST_TIE = 1e-7;
  private static final double ROUNDING = 1e-12;
  static final int DIGITS = 8;
  private static final int MOST_SWITCHES_PER_STATE = 50;

  /** Beyond this, double-double arithmetic would take minutes. */
  static final int MOST_PRECISE_STATES = 600;

  /** Elimination holds three square matrices. */
  private static final long BYTES_PER_ENTRY = 3L * Double.BYTES;

  private NumericIndex() {}

  /**
   * A path at one discount.
   *
   * @param memory a guess at the most slots that a policy on it takes to forget a state
   */
  record Solved(PricePath path, double memory) {}

  /** Solves at the discount {@code 1 - oneMinusDiscount}. */
  static Solved solve(Dynamics arm, double oneMinusDiscount) {
    long bytes = BYTES_PER_ENTRY * arm.states() * arm.states();
    if (Heap.fitting(bytes) < 1) {
      throw Heap.refuse(
          arm.sizeParameter(),
          String.format(Locale.ROOT, "the indices of a class of %,d states", arm.states()),
          bytes,
          "");
    }
    return Heap.withRoom(bytes, () -> solveInRoom(arm, oneMinusDiscount));
  }

  private static Solved solveInRoom(Dynamics arm, double oneMinusDiscount) {
    FastTableau fast = new FastTableau(arm, oneMinusDiscount);
    Optional<List<Switch>> switches = follow(arm, fast, oneMinusDiscount);
    // A communicating arm loses digits only at its top price, where all that is left ties.
    boolean sound = switches.isPresent() && (fast.isSound() || arm.isCommunicating());
    Optional<PricePath> path =
        !sound && arm.states() <= MOST_PRECISE_STATES
            ? precise(arm, oneMinusDiscount)
            : switches.map(
                found ->
                    new PricePath(
                        arm.states(), found, oneMinusDiscount, sound ? Flaw.NONE : Flaw.SPLIT));
    return new Solved(
        path.orElseThrow(() -> new ArithmeticException("the index did not converge for this arm")),
        fast.memory());
  }

  /** Solves in double-double arithmetic, unless even that loses the way. */
  static Optional<PricePath> precise(Dynamics arm, double oneMinusDiscount) {
    return follow(arm, new PreciseTableau(arm, oneMinusDiscount), oneMinusDiscount)
        .map(switches -> new PricePath(arm.states(), switches, oneMinusDiscount, Flaw.NONE));
  }

  private static Optional<List<Switch>> follow(
      Dynamics arm, Tableau tableau, double oneMinusDiscount) {
    double tie =
        oneMinusDiscount > LEAST_TIE ? ROUNDING : Math.max(LEAST_TIE, TIE_PER_STATE * arm.states());
    CostScales scales = new CostScales(arm);
    boolean[] served = new boolean[arm.states()];
    Arrays.fill(served, true);
    List<Switch> switches = new ArrayList<>();
    Map<Integer, Double> flipped = new TreeMap<>();
    double groupPrice = 0;
    double groupRounding = 0;
    for (int step = 0; step < MOST_SWITCHES_PER_STATE * served.length; step++) {
      Cancellation.check();
      int state = nextSwitch(tableau, served);
      double scale = state < 0 ? 0 : scales.of(state, tableau.row(state), served);
      if (scale > 0 && tableau.sharpen(scale, served)) {
        continue;
      }
      double price = state < 0 ? Double.POSITIVE_INFINITY : tableau.price(state);
      double rounding = ROUNDING * scales.unit(scale);
      boolean groupIsFree = Math.abs(groupPrice) <= groupRounding;
      if ((flipped.isEmpty() && switches.isEmpty())
          || price
              > (groupIsFree ? Math.max(0, groupPrice) : groupPrice)
                  + Math.abs(groupPrice) * tie
                  + rounding) {
        // Rounding lets simple values such as 5/4 tie exactly with those of other classes.
        Ratio rounded = Ratio.rounded(groupIsFree ? 0 : groupPrice, DIGITS);
        flipped.forEach((changed, size) -> switches.add(new Switch(rounded, changed, size)));
        flipped.clear();
        groupPrice = price;
        groupRounding = rounding;
      }
      if (state < 0) {
        // At a high enough price nobody is served, unless rounding has lost the way.
        return IntStream.range(0, served.length).anyMatch(each -> served[each])
            ? Optional.empty()
            : Optional.of(List.copyOf(switches));
      }
      if (flipped.remove(state) == null) {
        flipped.put(state, scale);
      }
      tableau.flip(state, served[state]);
      served[state] ^= true;
    }
    return Optional.empty();
  }

  private static int nextSwitch(Tableau tableau, boolean[] served) {
    int next = -1;
    double lowest = Double.POSITIVE_INFINITY;
    for (int state = 0; state < served.length; state++) {
      boolean approaching = served[state] ? tableau.work(state) > 0 : tableau.work(state) < 0;
      if (approaching && tableau.price(state) < lowest) {
        lowest = tableau.price(state);
        next = state;
      }
    }
    return next;
  }
}
