package whittle.internal.engine.exact;

import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * Relative value iteration. Each state's change in a sweep tends to its long-run cost. Usually all
 * tend to one value, which their least and greatest bracket. With several recurrent classes they
 * just stop moving, and with classes that are left once in a billion slots they hardly move at all.
 *
 * @param average gives the mean of some values after each choice
 * @param minimise whether to take the best choice, and not their mean
 */
record ValueIteration(
    Choices choices, UnaryOperator<double[]> average, int start, boolean minimise) {
  private static final double TOLERANCE = 1e-10;

  /** Taking only part of each step keeps a periodic chain from oscillating. */
  private static final double STEP = 0.9;

  /** After so many sweeps, the bracket must have narrowed by a tenth. */
  private static final int PATIENCE = 10_000;

  double solve() {
    int states = choices.states();
    double[] values = new double[states];
    double[] changes = new double[states];
    double earlierWidth = Double.POSITIVE_INFINITY;
    for (long sweep = 1; ; sweep++) {
      double[] ahead = average.apply(values);
      double least = Double.POSITIVE_INFINITY;
      double greatest = Double.NEGATIVE_INFINITY;
      double movement = 0;
      double largest = 0;
      for (int state = 0; state < states; state++) {
        double change = choices.costs()[state] + next(choices, state, ahead) - values[state];
        movement = Math.max(movement, Math.abs(change - changes[state]));
        least = Math.min(least, change);
        greatest = Math.max(greatest, change);
        changes[state] = change;
        values[state] += STEP * (change - changes[0]);
        largest = Math.max(largest, Math.abs(values[state]));
      }
      // Values of large magnitude, as a long buffer gives, cannot resolve finer changes.
      double rounding = 8 * Math.ulp(largest);
      double tolerance = TOLERANCE * Math.max(greatest, -least);
      if (greatest - least <= tolerance + rounding) {
        return changes[start];
      }
      boolean still = movement <= 1e-4 * tolerance + 4 * rounding;
      boolean stalled = sweep % PATIENCE == 0 && greatest - least > 0.9 * earlierWidth;
      if ((still || sweep > PATIENCE) && Elimination.fits(states)) {
        return new Elimination(choices, average, start).cost(minimise, values);
      }
      if (still && noChoiceGains(changes, tolerance + 4 * rounding)) {
        return changes[start];
      }
      if (stalled && sweep > 20 * PATIENCE) {
        throw new ArithmeticException(
            "some states are left too seldom for value iteration, and there are too many to solve"
                + " directly (the limit is 4,000); use fewer users or fewer states each");
      }
      earlierWidth = sweep % PATIENCE == 0 ? greatest - least : earlierWidth;
    }
  }

  private double next(Choices among, int state, double[] ahead) {
    return minimise ? among.value(among.best(state, ahead), ahead) : among.mean(state, ahead);
  }

  /** The changes may also rest for a time, before a costly way to a better class begins to pay. */
  private boolean noChoiceGains(double[] gains, double tolerance) {
    Choices free = choices.free();
    double[] ahead = average.apply(gains);
    return IntStream.range(0, gains.length)
        .allMatch(state -> next(free, state, ahead) >= gains[state] - tolerance);
  }
}
