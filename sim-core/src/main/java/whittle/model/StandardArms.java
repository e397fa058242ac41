package whittle.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import whittle.internal.limits.Limits;
import whittle.internal.markov.SparseRows;

/**
 * Arms that are often studied. Each method throws {@link InputException} for a chance outside 0 to
 * 1, or a size that gives over 4,000 states.
 */
public final class StandardArms {
  private static final String PARAMETER = "arm";

  /** The deepest Bernoulli bandit whose states are within the limit. */
  private static final int DEEPEST = 88;

  private StandardArms() {}

  /**
   * Returns the age of information. State s is age s + 1, which is also its cost. The age grows by
   * 1 in each slot up to the cap, but service brings it back to 1 with this chance.
   */
  public static Arm age(double success, int cap) {
    Checks.probability(PARAMETER, success);
    Checks.within(PARAMETER, cap, 1, Limits.STATES);
    double[] ages = IntStream.rangeClosed(1, cap).asDoubleStream().toArray();
    IntUnaryOperator older = state -> Math.min(state + 1, cap - 1);
    return Arm.of(
        moves(cap, older, state -> new Trial(success, 0, older.applyAsInt(state))),
        ages,
        ages,
        false);
  }

  /**
   * Returns a Gilbert-Elliott channel that is seen only when it is used. The first {@code depth}
   * states are "last seen bad 1 to depth slots ago", and the others "last seen good". Service earns
   * the chance that the channel is good now, and idling earns nothing.
   *
   * @param p01 the chance that a bad channel is good in the next slot
   * @param p11 that a good one is
   */
  public static Arm belief(double p01, double p11, int depth) {
    Checks.probability(PARAMETER, p01);
    Checks.probability(PARAMETER, p11);
    Checks.within(PARAMETER, depth, 1, Limits.STATES / 2);
    double[] good = new double[2 * depth];
    for (int state = 0; state < good.length; state++) {
      double before = state % depth == 0 ? (state == 0 ? 0 : 1) : good[state - 1];
      good[state] = Math.min(1, before * p11 + (1 - before) * p01);
    }
    return Arm.of(
        moves(
            good.length,
            state -> state % depth == depth - 1 ? state : state + 1,
            state -> new Trial(good[state], depth, 0)),
        new double[good.length],
        good,
        true);
  }

  /**
   * Returns a Bernoulli bandit with a uniform prior. A state is its successes and failures in under
   * {@code depth} pulls, in order of pulls and then of successes. A pull earns the posterior chance
   * of success. An idle arm stays as it is and earns nothing, and so does the last level but for
   * its reward.
   */
  public static Arm bernoulli(int depth) {
    Checks.within(PARAMETER, depth, 1, DEEPEST);
    List<Trial> trials = new ArrayList<>();
    for (int pulls = 0; pulls < depth; pulls++) {
      for (int successes = 0; successes <= pulls; successes++) {
        int state = trials.size();
        double chance = (successes + 1.0) / (pulls + 2);
        trials.add(
            pulls == depth - 1
                ? new Trial(chance, state, state)
                : new Trial(chance, state + pulls + 2, state + pulls + 1));
      }
    }
    return Arm.of(
        moves(trials.size(), state -> state, trials::get),
        new double[trials.size()],
        trials.stream().mapToDouble(Trial::chance).toArray(),
        true);
  }

  /**
   * Returns an arm that earns 0 when bad, in state 0, and 1 when good. The arguments are the
   * chances of being good in the next slot: if idle, from bad and from good; and then if served.
   */
  public static Arm twoState(double p01, double p11, double q01, double q11) {
    double[] good = {p01, q01, p11, q11};
    Arrays.stream(good).forEach(chance -> Checks.probability(PARAMETER, chance));
    double[] rewards = {0, 1};
    return Arm.of(
        new SparseRows(good.length, 2, row -> new Trial(good[row], 1, 0).law(2)),
        rewards,
        rewards,
        true);
  }

  /** A move to one of two states. */
  private record Trial(double chance, int ifSuccess, int ifFailure) {
    double[] law(int states) {
      double[] law = new double[states];
      law[ifFailure] = 1 - chance;
      law[ifSuccess] = ifSuccess == ifFailure ? 1 : chance;
      return law;
    }
  }

  /** Returns the moves of an arm in which only service leaves anything to chance. */
  private static SparseRows moves(int states, IntUnaryOperator idle, IntFunction<Trial> served) {
    return new SparseRows(
        2 * states,
        states,
        row -> {
          int next = idle.applyAsInt(row / 2);
          return (row % 2 == 1 ? served.apply(row / 2) : new Trial(1, next, next)).law(states);
        });
  }
}
