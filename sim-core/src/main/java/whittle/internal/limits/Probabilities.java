package whittle.internal.limits;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.stream.Collectors;

/** Allows for the rounding of probabilities, and spells them as the command line does. */
public final class Probabilities {
  /** Lets rounded probabilities such as 0.333 three times pass, but not a forgotten term. */
  private static final double SUM_TOLERANCE = 2e-3 + 1e-12;

  /** A few roundings of a 32-bit float. */
  public static final double RESIDUE = 5e-7;

  private Probabilities() {}

  /** Returns 0 for the trace below 0 that subtracting the other terms from 1 can leave. */
  public static double withoutResidue(double value) {
    return value < 0 && value >= -RESIDUE ? 0 : value;
  }

  /** Returns whether a total is 1 but for the rounding of its terms. */
  public static boolean isNearlyOne(double total) {
    return Math.abs(total - 1) <= SUM_TOLERANCE;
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
