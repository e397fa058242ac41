package whittle.cli.text;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Locale;
import java.util.Optional;
import whittle.stats.Estimate;

/** Numbers for people to read, in ASCII and in no locale. */
public final class Texts {
  /** Stands where an estimate could not be made. */
  public static final Estimate NO_ESTIMATE = Estimate.without(Double.NaN);

  private static final int DIGITS = 6;
  private static final int MOST_DIGITS = 12;
  private static final double SMALL = 1e-4;
  private static final double LOPSIDED = 1.2;

  private Texts() {}

  public static String count(long value) {
    return String.format(Locale.ROOT, "%,d", value);
  }

  /** Returns six significant digits, or a dash for no number. */
  public static String number(double value) {
    return number(value, DIGITS);
  }

  public static String number(double value, int digits) {
    if (!Double.isFinite(value)) {
      return "-";
    }
    BigDecimal rounded = new BigDecimal(value).round(new MathContext(digits)).stripTrailingZeros();
    if (value != 0 && (Math.abs(value) < SMALL || Math.abs(value) >= 1e15)) {
      int exponent = exponent(rounded);
      return rounded.movePointLeft(exponent).stripTrailingZeros().toPlainString() + "e" + exponent;
    }
    return rounded.toPlainString();
  }

  /** Returns the mean and the 95% half-width, both to the half-width's second digit. */
  public static String interval(Estimate estimate) {
    double half = estimate.halfWidth();
    if (!(half > Math.abs(estimate.mean()) * Math.pow(10, -MOST_DIGITS))) {
      return number(estimate.mean());
    }
    BigDecimal width = new BigDecimal(half).round(new MathContext(2));
    BigDecimal mean =
        new BigDecimal(estimate.mean()).setScale(width.scale(), RoundingMode.HALF_EVEN);
    if (mean.signum() != 0 && Math.abs(estimate.mean()) < 10 * SMALL) {
      int exponent = exponent(mean);
      return "("
          + mean.movePointLeft(exponent).toPlainString()
          + " +/- "
          + width.movePointLeft(exponent).toPlainString()
          + ")e"
          + exponent;
    }
    return mean.toPlainString() + " +/- " + width.toPlainString();
  }

  /** Likewise, but gives both ends of an interval that is plainly longer on one side. */
  public static String range(Estimate estimate) {
    double below = estimate.mean() - estimate.low();
    if (!(estimate.halfWidth() > LOPSIDED * below)
        || !(estimate.halfWidth() > Math.abs(estimate.mean()) * Math.pow(10, -MOST_DIGITS))) {
      return Double.isNaN(below) || estimate.hasInterval()
          ? interval(estimate)
          : estimate.low() == 0 ? "none seen" : number(estimate.low()) + " or more";
    }
    int digits =
        2 + (int) Math.max(0, Math.floor(Math.log10(estimate.mean() / estimate.halfWidth())));
    return number(estimate.mean(), digits)
        + " ("
        + number(estimate.low(), digits)
        + " to "
        + number(estimate.high(), digits)
        + ")";
  }

  public static String gap(Optional<Estimate> gap) {
    return gap.map(Texts::interval).orElse("unresolved");
  }

  /** Keeps users' text on one line, and keeps it from steering the terminal. */
  public static String printable(String text) {
    return text.replaceAll("[\\p{Cc}\\u2028\\u2029]+", " ");
  }

  private static int exponent(BigDecimal value) {
    return value.precision() - value.scale() - 1;
  }
}
