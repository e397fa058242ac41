package whittle.internal.limits;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.stream.Collectors;
import whittle.model.InputException;

/** Checks probabilities as people round them, and spells them as the command line does. */
public final class Probabilities {
  /** Lets rounded probabilities such as 0.333 three times pass, but not a forgotten term. */
  private static final double SUM_TOLERANCE = 2e-3 + 1e-12;

  /** A few roundings of a 32-bit float. */
  private static final double RESIDUE = 5e-7;

  private Probabilities() {}

  /** Returns the value if it lies from 0 to 1. */
  public static double require(String parameter, double value) {
    if (!(value >= 0 && value <= 1)) {
      throw new InputException(parameter, "probability " + value + " is not allowed; use 0 to 1");
    }
    return value;
  }

  /** Returns 0 for the trace below 0 that subtracting the other terms from 1 can leave. */
  public static double withoutResidue(double value) {
    return value < 0 && value >= -RESIDUE ? 0 : value;
  }

  /** Returns whether a total is 1 but for the rounding of its terms. */
  public static boolean isNearlyOne(double total) {
    return Math.abs(total - 1) <= SUM_TOLERANCE;
  }

  /** Checks a law, and returns it scaled to sum to 1. */
  public static double[] law(String parameter, double... probabilities) {
    double[] terms =
        Arrays.stream(probabilities)
            .map(
                each ->
                    each > 1 && each <= 1 + RESIDUE ? 1 : require(parameter, withoutResidue(each)))
            .toArray();
    double total = Arrays.stream(terms).sum();
    if (!isNearlyOne(total)) {
      throw new InputException(
          parameter, "the probabilities sum to " + (float) total + "; they must sum to 1");
    }
    return Arrays.stream(terms).map(each -> each / total).toArray();
  }

  /** Returns the shortest decimal that reads back as the value. */
  public static String spell(double value) {
    BigDecimal decimal = Decimals.shortest(value);
    return decimal.scale() < 0 ? decimal.toPlainString() : decimal.toString();
  }

  /** Returns the values with commas between them. */
  public static String spell(double[] values) {
    return Arrays.stream(values).mapToObj(Probabilities::spell).collect(Collectors.joining(","));
  }
}
