package whittle.internal.random;

import org.apache.commons.rng.UniformRandomProvider;

/**
 * Exact hypergeometric draws from populations of up to 1e12, in bounded expected time.
 *
 * <p>Small samples are drawn one by one. Others use the ratio of uniforms, from Stadlober, "The
 * ratio of uniforms approach for generating discrete random variates" (1990), once symmetry has
 * made both the marked part and the sample at most half of the population.
 */
public final class Hypergeometric {
  private static final int MOST_SINGLE_DRAWS = 24;
  private static final double HAT_SLOPE = 2 * Math.sqrt(2 / Math.E);
  private static final double HAT_OFFSET = 3 - 2 * Math.sqrt(3 / Math.E);

  private Hypergeometric() {}

  /** Returns how many marked items are in a sample drawn without replacement. */
  public static long sample(UniformRandomProvider random, long total, long marked, long drawn) {
    if (marked > total - marked) {
      return drawn - sample(random, total, total - marked, drawn);
    }
    if (drawn > total - drawn) {
      return marked - sample(random, total, marked, total - drawn);
    }
    long fewer = Math.min(marked, drawn);
    long more = Math.max(marked, drawn);
    if (fewer > MOST_SINGLE_DRAWS) {
      return (long) reject(random, (double) total, (double) more, (double) fewer);
    }
    long hits = 0;
    for (long i = 0; i < fewer; i++) {
      hits += random.nextLong(total - i) < more - hits ? 1 : 0;
    }
    return hits;
  }

  private static double reject(
      UniformRandomProvider random, double total, double marked, double drawn) {
    double mean = drawn * (marked / total);
    double variance = mean * (1 - marked / total) * (total - drawn) / (total - 1);
    double width = HAT_SLOPE * Math.sqrt(variance + 0.5) + HAT_OFFSET;
    double mode = Math.floor((drawn + 1) * (marked + 1) / (total + 2));
    double neither = total - marked - drawn + mode;
    double slope =
        StrictMath.log((marked - mode + 1) * (drawn - mode + 1) / ((mode + 1) * (neither + 1)));
    while (true) {
      double u = 1 - random.nextDouble();
      double k = Math.floor(mean + 0.5 + width * (random.nextDouble() - 0.5) / u);
      if (k < 0 || k > drawn) {
        continue;
      }
      double d = k - mode;
      double logMass =
          d * slope
              - Factorials.logRatio(mode, d)
              - Factorials.logRatio(neither, d)
              - Factorials.logRatio(marked - mode, -d)
              - Factorials.logRatio(drawn - mode, -d);
      if (2 * StrictMath.log(u) <= logMass) {
        return k;
      }
    }
  }
}
