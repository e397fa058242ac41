package whittle.internal.random;

import org.apache.commons.rng.UniformRandomProvider;

/**
 * Exact binomial draws for up to 1e12 trials, in bounded expected time.
 *
 * <p>Small means use inversion. Others use transformed rejection, BTRS with the squeeze of BTRD,
 * from Hörmann, "The generation of binomial random variates" (1993), whose hat is valid only for a
 * mean of 10 or more. {@code StrictMath} keeps draws the same on every JVM.
 */
public final class Binomial {
  private static final double LEAST_MEAN_FOR_REJECTION = 10;

  /** Within this distance of the mode, multiplying ratios is cheaper than logarithms. */
  private static final int NEAR_MODE = 15;

  private Binomial() {}

  /** Returns the number of successes in n trials of probability p. */
  public static long sample(UniformRandomProvider random, long n, double p) {
    if (p > 0.5) {
      return n - sample(random, n, 1 - p);
    }
    if (n == 0 || p <= 0) {
      return 0;
    }
    double trials = (double) n;
    return (long)
        (trials * p < LEAST_MEAN_FOR_REJECTION
            ? invert(random, trials, p)
            : reject(random, trials, p));
  }

  private static double invert(UniformRandomProvider random, double n, double p) {
    double atZero = StrictMath.exp(n * StrictMath.log1p(-p));
    double odds = p / (1 - p);
    while (true) {
      double u = random.nextDouble();
      double mass = atZero;
      // Rounding can leave u above the total mass; the terms then reach 0, and it is drawn again.
      for (int k = 0; mass > 0; k++) {
        if (u < mass) {
          return k;
        }
        u -= mass;
        mass *= odds * (n - k) / (k + 1);
      }
    }
  }

  private static double reject(UniformRandomProvider random, double n, double p) {
    double variance = n * p * (1 - p);
    double deviation = Math.sqrt(variance);
    double b = 1.15 + 2.53 * deviation;
    double a = -0.0873 + 0.0248 * b + 0.01 * p;
    double centre = n * p + 0.5;
    double surelyUnder = 0.92 - 4.2 / b;
    while (true) {
      double u = random.nextDouble() - 0.5;
      double v = random.nextDouble();
      double fromEnd = 0.5 - Math.abs(u);
      double k = Math.floor((2 * a / fromEnd + b) * u + centre);
      if (fromEnd >= 0.07 && v <= surelyUnder) {
        return k;
      }
      if (k >= 0 && k <= n) {
        double height = v * (2.83 + 5.1 / b) * deviation / (a / (fromEnd * fromEnd) + b);
        if (isUnderMass(height, k, n, p)) {
          return k;
        }
      }
    }
  }

  /** Returns whether the height is at most the probability of k over that of the mode. */
  private static boolean isUnderMass(double height, double k, double n, double p) {
    double mode = Math.floor((n + 1) * p);
    double odds = p / (1 - p);
    double distance = Math.abs(k - mode);
    if (distance <= NEAR_MODE) {
      double rise = 1;
      double fall = 1;
      for (double i = Math.min(k, mode) + 1; i <= Math.max(k, mode); i++) {
        rise *= odds * (n + 1 - i);
        fall *= i;
      }
      return k > mode ? height * fall <= rise : height * rise <= fall;
    }
    double logHeight = StrictMath.log(height);
    double variance = n * p * (1 - p);
    if (distance < variance / 2 - 1) {
      double normal = -distance * distance / (2 * variance);
      double error =
          distance / variance * (((distance / 3 + 0.625) * distance + 1.0 / 6) / variance + 0.5);
      if (Math.abs(logHeight - normal) > error) {
        return logHeight < normal;
      }
    }
    double d = k - mode;
    return logHeight
        <= d * StrictMath.log(odds * (n - mode + 1) / (mode + 1))
            - Factorials.logRatio(mode, d)
            - Factorials.logRatio(n - mode, -d);
  }
}
