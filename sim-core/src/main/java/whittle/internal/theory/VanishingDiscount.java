package whittle.internal.theory;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import whittle.internal.arm.Dynamics;
import whittle.internal.theory.PricePath.Flaw;
import whittle.internal.theory.PricePath.Switch;

/**
 * Finds the prices for the long-run average cost as the limit of discounted ones. The bias of a
 * discount β is 1 - β times the slots that the arm takes to forget a state. Where that may show, 1
 * - β is divided by 100 until each price either stops moving or plainly grows without limit.
 */
final class VanishingDiscount {
  private static final double STEP = 100;

  /** Double-double arithmetic keeps about ten digits at this 1 - β. */
  private static final double LEAST_ONE_MINUS_DISCOUNT = 0.5e-22;

  /** The relative bias that is tolerated; the looser one for queues and for large arms. */
  private static final double FINE = 1e-7;

  private static final double COARSE = 1e-5;

  /** A price that grows with the horizon counts as infinite from so many times its costs. */
  private static final double UNBOUNDED = 1e3;

  /**
   * Neither rest nor growth proves anything until the horizon is so many times the wait for the
   * rarest move.
   */
  private static final double WAITS = 1e3;

  private VanishingDiscount() {}

  static PricePath path(Dynamics arm) {
    NumericIndex.Solved solved = NumericIndex.solve(arm, NumericIndex.ONE_MINUS_DISCOUNT);
    PricePath first = solved.path();
    boolean small = arm.states() <= NumericIndex.MOST_PRECISE_STATES;
    boolean memoryIsKnown = arm.exogenousChain().isPresent();
    double tolerance = small && !memoryIsKnown ? FINE : COARSE;
    if ((memoryIsKnown ? 1 / arm.slowestChance() : solved.memory()) * first.oneMinusDiscount()
        <= tolerance) {
      return first;
    }
    PricePath before = NumericIndex.solve(arm, STEP * first.oneMinusDiscount()).path();
    Set<Integer> growing = growing(before, first);
    double slowestChance = arm.slowestChance();
    Optional<PricePath> next = Optional.of(first);
    for (PricePath coarser = before; next.isPresent(); ) {
      PricePath path = next.get();
      Set<Integer> infinite = growing(coarser, path);
      if (agree(coarser, path, infinite, STEP * tolerance)
          && WAITS * path.oneMinusDiscount() < slowestChance) {
        return with(agree(first, path, infinite, tolerance) ? first : path, path.flaw(), infinite);
      }
      coarser = path;
      double oneMinusDiscount = path.oneMinusDiscount() / STEP;
      next =
          small && oneMinusDiscount > LEAST_ONE_MINUS_DISCOUNT
              ? NumericIndex.precise(arm, oneMinusDiscount)
              : Optional.empty();
    }
    return with(first, first.flaw() == Flaw.NONE ? Flaw.SLOW : first.flaw(), growing);
  }

  private static PricePath with(PricePath path, Flaw flaw, Set<Integer> infinite) {
    return new PricePath(path.states(), path.switches(), path.oneMinusDiscount(), flaw, infinite);
  }

  /** Where an action decides between recurrent classes, the price is a gain over 1 - β. */
  private static Set<Integer> growing(PricePath coarser, PricePath finer) {
    Map<Integer, List<Switch>> earlier = byState(coarser);
    return finer.switches().stream()
        .filter(change -> size(change) > UNBOUNDED * change.scale())
        .filter(
            change ->
                earlier.getOrDefault(change.state(), List.of()).stream()
                    .anyMatch(other -> size(other) < size(change) / Math.sqrt(STEP)))
        .map(Switch::state)
        .collect(Collectors.toUnmodifiableSet());
  }

  private static boolean agree(
      PricePath one, PricePath other, Set<Integer> ignored, double tolerance) {
    Map<Integer, List<Switch>> others = byState(other);
    return byState(one).entrySet().stream()
        .filter(entry -> !ignored.contains(entry.getKey()))
        .allMatch(
            entry ->
                agree(entry.getValue(), others.getOrDefault(entry.getKey(), List.of()), tolerance));
  }

  private static boolean agree(List<Switch> one, List<Switch> other, double tolerance) {
    return one.size() == other.size()
        && IntStream.range(0, one.size())
            .allMatch(
                i ->
                    Math.abs(one.get(i).price().doubleValue() - other.get(i).price().doubleValue())
                        <= tolerance * Math.max(size(other.get(i)), other.get(i).scale()));
  }

  private static Map<Integer, List<Switch>> byState(PricePath path) {
    return path.switches().stream().collect(Collectors.groupingBy(Switch::state));
  }

  private static double size(Switch change) {
    return Math.abs(change.price().doubleValue());
  }
}
