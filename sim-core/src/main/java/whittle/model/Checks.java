package whittle.model;

import java.math.BigDecimal;
import java.util.Arrays;
import whittle.internal.limits.Limits;
import whittle.internal.limits.Probabilities;

/** Refuses a model's bad numbers. The packages above this one have {@code guard.Require}. */
final class Checks {
  private static final BigDecimal SMALLEST = new BigDecimal("1e-12");
  private static final BigDecimal LARGEST = new BigDecimal("1e12");

  private Checks() {}

  static BigDecimal alpha(BigDecimal alpha) {
    if (alpha.compareTo(SMALLEST) < 0 || alpha.compareTo(BigDecimal.ONE) > 0) {
      throw new InputException(
          "alpha", alpha + " is not allowed; use a number above 0 (1e-12 or more) and at most 1");
    }
    return alpha;
  }

  /** Returns a share or a weight, if it is within the limits. */
  static BigDecimal size(String parameter, BigDecimal value) {
    if (value.compareTo(SMALLEST) < 0 || value.compareTo(LARGEST) > 0) {
      throw new InputException(
          parameter, value + " is not allowed; use a positive number from 1e-12 to 1e12");
    }
    return value;
  }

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
