package whittle.internal.engine.exact;

import java.util.Arrays;
import java.util.function.DoubleConsumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * Relative value iteration. Each state's change in a sweep tends to its long-run cost. Usually all
 * tend to one value, which their least and greatest bracket. With several recurrent classes they
 * just stop moving, and with classes that are left once in a billion slots they hardly move at all.
 *
 * @param average gives the mean of some values after each choice
 * @param reachable gives the states that the start leads to, itself first
 * @param minimise whether to take the best choice, and not their mean
 * @param progress hears what share of the digits has been found
 */
record ValueIteration(
    Choices choices,
    UnaryOperator<double[]> average,
    Supplier<int[]> reachable,
    int start,
    boolean minimise,
    double slowestChance,
    DoubleConsumer progress) {
  private static final double TOLERANCE = 1e-10;
  private static final double OWN_ROUNDING = 1e-10;

  /** Taking only part of each step keeps a periodic chain from oscillating. */
  private static final double STEP = 0.9;

  /** Progress is judged after so many sweeps at a time. */
  private static final int PATIENCE = 2_000;

  private static final int MOST_SWEEPS = 2_000_000;

  /** Changes that move by less than this share of the tolerance have come to rest. */
  private static final double STILL = 1e-4;

  private static final int ROUNDINGS = 4;
  private static final int PERIODS_BEFORE_ELIMINATION = 10;
  private static final int PERIODS_BETWEEN_STALLS = 5;
  private static final double STALLED_WIDTH = 0.999;
  private static final double STALLED_MOVEMENT = 0.99;
  private static final int ULPS = 8;

  double solve() {
    double[] values = new double[choices.states()];
    double[] changes = new double[values.length];
    double[] earlier = new double[values.length];
    int[] watched = IntStream.range(0, values.length).toArray();
    double widest = 0;
    Spread last = new Spread(Double.POSITIVE_INFINITY, 0, Double.POSITIVE_INFINITY, 0, 0);
    for (int sweep = 1; sweep < MOST_SWEEPS; sweep++) {
      System.arraycopy(changes, 0, earlier, 0, changes.length);
      sweep(values, changes);
      Spread now = Spread.of(watched, values, changes, earlier, Math.abs(changes[start]));
      widest = Math.max(widest, now.width);
      if (now.excess > now.tolerance) {
        progress.accept(
            Math.log(widest / now.width) / Math.log(widest / (now.tolerance + Double.MIN_NORMAL)));
      } else {
        return changes[start];
      }
      boolean still = now.movement <= STILL * now.tolerance + ROUNDINGS * now.rounding;
      if (sweep == PATIENCE) {
        watched = reachable.get();
      } else if (sweep > PATIENCE
          && (still
              || (sweep % PATIENCE == 1 && now.width > last.width / 2)
              || sweep > PERIODS_BEFORE_ELIMINATION * PATIENCE)
          && Elimination.fits(watched.length)) {
        return new Elimination(choices, average, watched, slowestChance).cost(minimise, values);
      } else if (sweep > PATIENCE
          && still
          && noChoiceGains(watched, changes, now.tolerance + ROUNDINGS * now.rounding)) {
        return changes[start];
      } else if (sweep % (PERIODS_BETWEEN_STALLS * PATIENCE) == 0
          && now.width > STALLED_WIDTH * last.width
          && now.movement > STALLED_MOVEMENT * last.movement) {
        break;
      }
      last = sweep % PATIENCE == 1 ? now : last;
    }
    throw new ArithmeticException(
        "some states are left too seldom for value iteration, and there are too many to solve"
            + " directly (the limit is 4,000); use fewer users or fewer states each");
  }

  private void sweep(double[] values, double[] changes) {
    double[] ahead = average.apply(values);
    for (int state = 0; state < values.length; state++) {
      changes[state] = choices.costs()[state] + next(choices, state, ahead) - values[state];
      values[state] += STEP * (changes[state] - changes[0]);
    }
  }

  /**
   * How far the changes of some states are from agreeing, and from resting.
   *
   * @param excess the part of the width that rounding does not explain
   * @param rounding values of large magnitude, as a long buffer gives, cannot resolve finer changes
   */
  private record Spread(
      double width, double excess, double movement, double tolerance, double rounding) {
    static Spread of(
        int[] states, double[] values, double[] changes, double[] earlier, double gain) {
      double largest = 0;
      for (int state : states) {
        largest = Math.max(largest, Math.abs(values[state]));
      }
      double least = Double.POSITIVE_INFINITY;
      double greatest = Double.NEGATIVE_INFINITY;
      double lowest = least;
      double highest = greatest;
      double movement = 0;
      double rounding = ULPS * Math.ulp(largest);
      for (int state : states) {
        // The values of states with a penalty blur their own changes, and no others.
        double blur = Math.min(rounding / 2, OWN_ROUNDING * (Math.abs(values[state]) + gain));
        least = Math.min(least, changes[state]);
        greatest = Math.max(greatest, changes[state]);
        lowest = Math.min(lowest, changes[state] + blur);
        highest = Math.max(highest, changes[state] - blur);
        movement = Math.max(movement, Math.abs(changes[state] - earlier[state]));
      }
      return new Spread(
          greatest - least,
          highest - lowest,
          movement,
          TOLERANCE * Math.max(greatest, -least),
          rounding);
    }
  }

  private double next(Choices among, int state, double[] ahead) {
    return minimise ? among.value(among.best(state, ahead), ahead) : among.mean(state, ahead);
  }

  /** The changes may also rest for a time, before a costly way to a better class begins to pay. */
  private boolean noChoiceGains(int[] states, double[] gains, double tolerance) {
    Choices free = choices.free();
    double[] ahead = average.apply(gains);
    return Arrays.stream(states)
        .allMatch(state -> next(free, state, ahead) >= gains[state] - tolerance);
  }
}
