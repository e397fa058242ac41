package whittle.internal.guard;

import whittle.internal.limits.Limits;
import whittle.model.InputException;

/** Refuses a number outside its range. */
public final class Require {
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
}
