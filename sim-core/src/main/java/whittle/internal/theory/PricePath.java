package whittle.internal.theory;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import whittle.internal.arm.Dynamics;
import whittle.internal.arm.Structure;

/**
 * How the best policy for one user of weight 1 changes as the price of service rises. Below every
 * price, all states are served; each switch then flips one of them. The class is indexable if none
 * flips twice.
 *
 * @param switches in order of price
 * @param oneMinusDiscount for the discount at which they were found
 * @param infinite the states whose price grows without limit as the discount nears 1
 */
record PricePath(
    int states, List<Switch> switches, double oneMinusDiscount, Flaw flaw, Set<Integer> infinite) {
  private static final Memo<PricePath> KNOWN = new Memo<>(128);

  /**
   * At this price, the best action in this state changes.
   *
   * @param scale of the costs that the price was computed from; 0 if it is exact
   */
  record Switch(Ratio price, int state, double scale) {}

  /** Why the prices may be wrong. */
  enum Flaw {
    NONE,
    /** The arm is too large for precise arithmetic, and nearly has several recurrent classes. */
    SPLIT,
    /** The prices still move with the discount at the nearest to 1 that arithmetic allows. */
    SLOW
  }

  PricePath(int states, List<Switch> switches, double oneMinusDiscount, Flaw flaw) {
    this(states, switches, oneMinusDiscount, flaw, Set.of());
  }

  /** Returns the path for the long-run average cost. */
  static PricePath of(Dynamics arm) {
    return KNOWN.get(
        arm.identity(),
        () -> arm.closedForm().map(PricePath::exact).orElseGet(() -> VanishingDiscount.path(arm)));
  }

  static PricePath discounted(Dynamics arm, double oneMinusDiscount) {
    return KNOWN.get(
        List.of(arm.identity(), oneMinusDiscount),
        () -> NumericIndex.solve(arm, oneMinusDiscount).path());
  }

  static void forgetAll() {
    KNOWN.clear();
  }

  private static PricePath exact(Structure.ClosedForm queue) {
    Ratio[] index = UniformIndex.of(queue.rate(), queue.buffer());
    return new PricePath(
        index.length,
        IntStream.range(0, index.length)
            .mapToObj(state -> new Switch(index[state], state, 0))
            .toList(),
        NumericIndex.ONE_MINUS_DISCOUNT,
        Flaw.NONE);
  }

  /** Returns the first switch from idle back to served, which an indexable class never has. */
  Optional<Switch> reversal() {
    boolean[] seen = new boolean[states];
    for (Switch change : switches) {
      if (seen[change.state()]) {
        return Optional.of(change);
      }
      seen[change.state()] = true;
    }
    return Optional.empty();
  }

  /** Returns each state's index; only an indexable class has one. */
  List<Ratio> index() {
    return switches.stream()
        .sorted(Comparator.comparingInt(Switch::state))
        .map(Switch::price)
        .toList();
  }

  /** Returns which states are served just below the price, or just above it. */
  boolean[] served(Ratio price, boolean above) {
    boolean[] served = new boolean[states];
    Arrays.fill(served, true);
    int limit = above ? 0 : -1;
    for (Switch change : switches) {
      if (change.price().compareTo(price) > limit) {
        break;
      }
      served[change.state()] ^= true;
    }
    return served;
  }
}
