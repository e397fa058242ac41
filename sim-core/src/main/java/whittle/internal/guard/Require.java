package whittle.internal.guard;

import whittle.internal.limits.Limits;
import whittle.model.InputException;

/** Refuses a number outside its range. */
public final class Require {
  private static final double LEAST_ONE_MINUS_DISCOUNT = 1e-9;

  private Require() {}

  /** Returns the value if it lies from {@code low} to {@code high}. */
  public static long within(String parameter, long value, long low, long high) {
    if (value < low || value > high) {
      throw new InputException(parameter, Limits.notWithin(value, low, high));
    }
    return value;
  }

  /** Returns the value if it is positive and finite. */
  public static double positive(String parameter, double value) {
    if (!(value > 0) || Double.isInfinite(value)) {
      throw new InputException(parameter, Limits.notPositive(value));
    }
    return value;
  }

  /** Returns a discount that is 1, or can be told from it. */
  public static double discount(double value) {
    if (!(value > 0 && (value <= 1 - LEAST_ONE_MINUS_DISCOUNT || value == 1))) {
      throw new InputException(
          "discount",
          value + " is not allowed; use above 0 and at most 0.999999999, or 1 for none");
    }
    return value;
  }
}
