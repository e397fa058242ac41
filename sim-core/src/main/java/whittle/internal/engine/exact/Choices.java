package whittle.internal.engine.exact;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * For each joint state, the post-decision states that service can take the users to.
 *
 * @param firsts state s has the entries from {@code firsts[s]} to just before {@code firsts[s + 1]}
 * @param chances each entry's probability, if the users tied at the cut-off are drawn uniformly
 * @param costs each state's cost per user, before any action
 * @param serviceCosts what each entry adds to that
 */
record Choices(
    int[] firsts, int[] results, double[] chances, double[] costs, double[] serviceCosts) {
  int states() {
    return costs.length;
  }

  /** Returns an entry's service cost and value ahead. */
  double value(int entry, double[] ahead) {
    return serviceCosts[entry] + ahead[results[entry]];
  }

  /** Returns the state's entry of least {@link #value}. */
  int best(int state, double[] ahead) {
    int best = firsts[state];
    double least = value(best, ahead);
    for (int entry = best + 1; entry < firsts[state + 1]; entry++) {
      double value = value(entry, ahead);
      best = value < least ? entry : best;
      least = Math.min(least, value);
    }
    return best;
  }

  /** Returns the mean {@link #value} of the state's entries. */
  double mean(int state, double[] ahead) {
    double mean = 0;
    for (int entry = firsts[state]; entry < firsts[state + 1]; entry++) {
      mean += chances[entry] * value(entry, ahead);
    }
    return mean;
  }

  /** Returns a state's cost, with the mean service cost of its entries. */
  double meanCost(int state) {
    double mean = costs[state];
    for (int entry = firsts[state]; entry < firsts[state + 1]; entry++) {
      mean += chances[entry] * serviceCosts[entry];
    }
    return mean;
  }

  /** Returns the policy that takes just one entry in each state. */
  Choices only(int[] entries) {
    double[] certain = new double[entries.length];
    Arrays.fill(certain, 1);
    return new Choices(
        IntStream.rangeClosed(0, entries.length).toArray(),
        Arrays.stream(entries).map(entry -> results[entry]).toArray(),
        certain,
        costs,
        Arrays.stream(entries).mapToDouble(entry -> serviceCosts[entry]).toArray());
  }

  /** Returns the same choices at no cost. */
  Choices free() {
    return new Choices(
        firsts, results, chances, new double[costs.length], new double[results.length]);
  }
}
