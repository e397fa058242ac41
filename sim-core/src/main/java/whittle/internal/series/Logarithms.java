package whittle.internal.series;

import whittle.stats.Estimate;

/** Turns estimates into estimates of their logarithms. */
public final class Logarithms {
  public static final double LN_10 = StrictMath.log(10);

  private Logarithms() {}

  /** Returns log10 of the estimate times e to the power. An end at or below 0 becomes NaN. */
  public static Estimate of(Estimate value, double power) {
    double shift = power / LN_10;
    return new Estimate(
        StrictMath.log10(value.mean()) + shift,
        value.stderr() / value.mean() / LN_10,
        value.low() > 0 ? StrictMath.log10(value.low()) + shift : Double.NaN,
        StrictMath.log10(value.high()) + shift);
  }
}
