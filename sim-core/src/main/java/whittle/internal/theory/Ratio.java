package whittle.internal.theory;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;

/**
 * An exact fraction that is not kept in lowest terms. Small-buffer indices have thousands of
 * digits, and a library fraction would spend nearly all its time on their greatest common divisors.
 * Equal values are found by {@link #compareTo}, not by {@code equals}.
 */
public final class Ratio implements Comparable<Ratio> {
  public static final Ratio ZERO = of(0, 1);
  public static final Ratio ONE = of(1, 1);

  private static final int QUOTIENT_BITS = 65;
  private static final int DOUBLE_BITS = 53;
  private static final int MOST_QUICK_DIGITS = 9;
  private static final double SURELY_NEARER = 0.499;
  private static final long[] POWERS_OF_TEN =
      LongStream.iterate(1, power -> 10 * power).limit(16).toArray();

  private final BigInteger numerator;
  private final BigInteger denominator;
  private final double value;

  private Ratio(BigInteger numerator, BigInteger denominator, double value) {
    this.numerator = numerator;
    this.denominator = denominator;
    this.value = value;
  }

  Ratio(BigInteger numerator, BigInteger denominator) {
    this.numerator = denominator.signum() < 0 ? numerator.negate() : numerator;
    this.denominator = denominator.abs();
    this.value = this.numerator.signum() * nearest(this.numerator.abs(), this.denominator);
  }

  /** Returns the quotient of two whole numbers. */
  public static Ratio of(long numerator, long denominator) {
    return new Ratio(BigInteger.valueOf(numerator), BigInteger.valueOf(denominator));
  }

  /** Returns the decimal's exact value. */
  public static Ratio of(BigDecimal decimal) {
    BigDecimal whole = decimal.scale() < 0 ? decimal.setScale(0) : decimal;
    return new Ratio(whole.unscaledValue(), BigInteger.TEN.pow(whole.scale()));
  }

  /** Returns a finite double's exact value. */
  static Ratio exactly(double value) {
    int shift = DOUBLE_BITS - 1 - Math.getExponent(value);
    return value == 0 || shift < 0
        ? of(new BigDecimal(value))
        : new Ratio(
            BigInteger.valueOf((long) Math.scalb(value, shift)),
            BigInteger.ONE.shiftLeft(shift),
            value);
  }

  /** Returns a finite double to so many significant digits, so that noise beyond them ties. */
  public static Ratio rounded(double value, int digits) {
    double size = Math.abs(value);
    int scale = digits - 1 - (int) Math.floor(Math.log10(size));
    if (digits <= MOST_QUICK_DIGITS && scale >= 0 && scale < POWERS_OF_TEN.length) {
      // Doubles decide, unless the digits lie near a half or near a power of ten.
      double scaled = size * (double) POWERS_OF_TEN[scale];
      long whole = Math.round(scaled);
      if (Math.abs(scaled - (double) whole) < SURELY_NEARER
          && whole > POWERS_OF_TEN[digits - 1]
          && whole < POWERS_OF_TEN[digits]) {
        return of(value < 0 ? -whole : whole, POWERS_OF_TEN[scale]);
      }
    }
    return of(new BigDecimal(value).round(new MathContext(digits)));
  }

  public Ratio plus(Ratio other) {
    return new Ratio(
        numerator.multiply(other.denominator).add(other.numerator.multiply(denominator)),
        denominator.multiply(other.denominator));
  }

  public Ratio minus(Ratio other) {
    return plus(new Ratio(other.numerator.negate(), other.denominator));
  }

  public Ratio times(Ratio other) {
    return new Ratio(numerator.multiply(other.numerator), denominator.multiply(other.denominator));
  }

  public Ratio over(Ratio other) {
    return new Ratio(numerator.multiply(other.denominator), denominator.multiply(other.numerator));
  }

  /** Returns the nearest double, so equal fractions give equal doubles. */
  public double doubleValue() {
    return value;
  }

  /** Returns {numerator, denominator} in lowest terms if both are small, else {value, 1}. */
  public double[] terms() {
    if (numerator.bitLength() < 2 * Long.SIZE) {
      BigInteger common = numerator.gcd(denominator);
      BigInteger top = numerator.divide(common);
      BigInteger bottom = denominator.divide(common);
      if (Math.max(top.bitLength(), bottom.bitLength()) <= Integer.SIZE) {
        return new double[] {top.doubleValue(), bottom.doubleValue()};
      }
    }
    return new double[] {value, 1};
  }

  /** An exact sum of products. Terms of one denominator are added first, so that it stays small. */
  static final class Sum {
    private final Map<BigInteger, BigInteger> numerators = new HashMap<>();

    void add(Ratio one, Ratio other) {
      numerators.merge(
          one.denominator.multiply(other.denominator),
          one.numerator.multiply(other.numerator),
          BigInteger::add);
    }

    /** Returns the total of several sums. */
    static Ratio of(List<Sum> sums) {
      Map<BigInteger, BigInteger> all = new HashMap<>();
      sums.forEach(
          sum ->
              sum.numerators.forEach((below, above) -> all.merge(below, above, BigInteger::add)));
      return all.entrySet().stream()
          .map(term -> new Ratio(term.getValue(), term.getKey()))
          .reduce(ZERO, Ratio::plus);
    }
  }

  @Override
  public int compareTo(Ratio other) {
    // Correct rounding is monotone, so different doubles already decide.
    if (value != other.value) {
      return value < other.value ? -1 : 1;
    }
    return numerator.multiply(other.denominator).compareTo(other.numerator.multiply(denominator));
  }

  @Override
  public String toString() {
    return numerator + "/" + denominator;
  }

  private static double nearest(BigInteger top, BigInteger bottom) {
    if (Math.max(top.bitLength(), bottom.bitLength()) <= DOUBLE_BITS) {
      return top.doubleValue() / bottom.doubleValue();
    }
    int shift = QUOTIENT_BITS - top.bitLength() + bottom.bitLength();
    BigInteger[] split =
        shift >= 0
            ? top.shiftLeft(shift).divideAndRemainder(bottom)
            : top.divideAndRemainder(bottom.shiftLeft(-shift));
    BigInteger sticky = split[1].signum() == 0 ? split[0] : split[0].setBit(0);
    return Math.scalb(sticky.doubleValue(), -shift);
  }
}
