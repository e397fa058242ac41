package whittle.model;

import java.util.Arrays;
import whittle.internal.limits.Limits;
import whittle.internal.limits.Probabilities;

/** Refuses a model's bad numbers. The packages above this one have {@code guard.Require}. */
final class Checks {
  private Checks() {}

  static void within(String parameter, long value, long low, long high) {
    if (value < low || value > high) {
      throw new InputException(parameter, Limits.notWithin(value, low, high));
    }
  }

  static double positive(String parameter, double value) {
    if (value > 0 && Double.isFinite(value)) {
      return value;
    }
    throw new InputException(parameter, Limits.notPositive(value));
  }

  /** Returns the value if it lies from 0 to 1. */
  static double probability(String parameter, double value) {
    if (!(value >= 0 && value <= 1)) {
      throw new InputException(parameter, "probability " + value + " is not allowed; use 0 to 1");
    }
    return value;
  }

  /** Checks a law, and returns it scaled to sum to 1. */
  static double[] law(String parameter, double... probabilities) {
    double[] terms =
        Arrays.stream(probabilities)
            .map(
                each ->
                    each > 1 && each <= 1 + Probabilities.RESIDUE
                        ? 1
                        : probability(parameter, Probabilities.withoutResidue(each)))
            .toArray();
    double total = Arrays.stream(terms).sum();
    if (!Probabilities.isNearlyOne(total)) {
      throw new InputException(
          parameter, "the probabilities sum to " + (float) total + "; they must sum to 1");
    }
    return Arrays.stream(terms).map(each -> each / total).toArray();
  }
}
