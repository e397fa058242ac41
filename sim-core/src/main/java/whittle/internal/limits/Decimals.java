package whittle.internal.limits;

import java.math.BigDecimal;
import java.math.MathContext;

/** Recovers the decimal that was typed from the double that it became. */
public final class Decimals {
  /** Every decimal of this many digits survives the trip through a double. */
  private static final int SAFE_DIGITS = 15;

  private Decimals() {}

  /**
   * Returns the shortest rounding of a finite value that reads back as it. {@code Double.toString}
   * would not do: its digits changed in JDK 19, and stored studies are keyed by them.
   */
  public static BigDecimal shortest(double value) {
    BigDecimal exact = new BigDecimal(value);
    for (int digits = SAFE_DIGITS; ; digits++) {
      BigDecimal rounded = exact.round(new MathContext(digits));
      if (rounded.doubleValue() == value) {
        return rounded.stripTrailingZeros();
      }
    }
  }
}
