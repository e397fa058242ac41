package whittle.internal.series;

import java.util.Arrays;
import java.util.stream.IntStream;
import whittle.stats.Estimate;

/**
 * The mean of a correlated series, in constant memory. Long batches are nearly independent, so
 * their spread gives the interval.
 */
public final class BatchMeans {
  private static final int BUCKETS = 256;
  private static final int MOST_BATCHES = 32;
  private static final int FEWEST_BATCHES = 8;
  private static final int WANTED_BATCH_LENGTH = 50;

  /** A shorter series says too little about its own correlation. */
  public static final int SHORTEST_SERIES = 100;

  /** Correlation is judged on shorter batches than the interval's: eight could never show it. */
  private static final int MOST_PIECES = 64;

  private static final int PIECES_PER_BATCH = 4;
  private static final int TREND_PIECES = 16;
  private static final double OUTLIER_QUANTILE = 0.9999;
  private static final double MOST_BATCH_CORRELATION = 0.6;

  /** The limits on correlations, in standard deviations of that of independent means. */
  private static final int BATCH_DEVIATIONS = 3;

  private static final double PIECE_DEVIATIONS = 3.1;
  private static final double WANDERING_CORRELATION = 0.5;
  private static final double WANDERING_DEVIATIONS = 1.5;
  private static final double ROUNDING = 1e-12;
  private static final double TRENDING_TAU = 0.9;
  private static final int FADED_FACTOR = 3;
  private static final double SIGN_TEST_DEVIATIONS = 3.2;
  private static final double FALLING_FACTOR = 1.25;
  private static final int FALLING_ERRORS = 3;
  private static final double SMALLEST_CHANGE = 1e-14;
  private static final double ROUNDING_SQUARED = 1e-24;

  /** What the end of a series that fades says of its going on. */
  public enum Fade {
    OVER,
    GOING_ON,
    TOO_RARE_TO_TELL
  }

  private final double[] sums = new double[BUCKETS];
  private long bucketLength = 1;
  private int bucket;
  private long inBucket;

  public void add(double value) {
    if (inBucket == bucketLength) {
      inBucket = 0;
      if (++bucket == BUCKETS) {
        bucket = BUCKETS / 2;
        bucketLength *= 2;
        for (int i = 0; i < bucket; i++) {
          sums[i] = sums[2 * i] + sums[2 * i + 1];
        }
        Arrays.fill(sums, bucket, BUCKETS, 0);
      }
    }
    sums[bucket] += value;
    inBucket++;
  }

  public long count() {
    return bucket * bucketLength + inBucket;
  }

  public Estimate estimate() {
    int batches = batches();
    double mean = mean(0, bucket + 1);
    double squares = 0;
    for (int i = 0; i < batches; i++) {
      double deviation = mean(first(i), first(i + 1)) - mean;
      squares += length(first(i), first(i + 1)) * deviation * deviation;
    }
    return Student.of(mean, Math.sqrt(squares / (batches - 1) / (double) count()), batches - 1);
  }

  /** Returns how many batches have a mean other than 0. */
  public int nonzeroBatches() {
    return (int) Arrays.stream(batchMeans()).filter(mean -> mean != 0).count();
  }

  /**
   * Returns whether the interval can be trusted: the series is long against its correlation time,
   * and its first batch is not an outlier, as a transient makes it.
   */
  public boolean isSteady() {
    if (count() < SHORTEST_SERIES) {
      return false;
    }
    double[] means = batchMeans();
    Estimate rest = Student.ofSample(Arrays.copyOfRange(means, 1, means.length));
    double allowed =
        Student.quantile(means.length - 2, OUTLIER_QUANTILE)
            * rest.stderr()
            * Math.sqrt(means.length);
    double[] pieces = pieces();

    return correlation(means)
            <= Math.min(MOST_BATCH_CORRELATION, BATCH_DEVIATIONS / Math.sqrt(means.length))
        && correlation(pieces) <= PIECE_DEVIATIONS / Math.sqrt(pieces.length)
        && Math.abs(means[0] - rest.mean()) <= allowed + ROUNDING * Math.abs(rest.mean());
  }

  /**
   * Returns whether the series plainly drifts or wanders. It allows for a burst across two pieces,
   * and for being asked of many series.
   */
  public boolean wanders() {
    double[] pieces = pieces();
    return count() >= SHORTEST_SERIES
        && correlation(pieces)
            > WANDERING_CORRELATION + WANDERING_DEVIATIONS / Math.sqrt(pieces.length);
  }

  /** Returns whether the last three quarters keep moving one way, by Kendall's rank correlation. */
  public boolean trends() {
    double[] means = means(TREND_PIECES);
    double rounding = ROUNDING * Math.abs(means[0]);
    int balance = 0;
    int pairs = 0;
    for (int i = means.length / 4; i < means.length; i++) {
      for (int j = i + 1; j < means.length; j++, pairs++) {
        balance +=
            Math.abs(means[j] - means[i]) > rounding ? (int) Math.signum(means[j] - means[i]) : 0;
      }
    }
    return Math.abs(balance) > TRENDING_TAU * pairs;
  }

  /**
   * Returns whether a series that is never negative is dying out: its second half has under a third
   * of its first, and that is no accident of a few bursts.
   */
  public boolean fades() {
    return fades(means(MOST_PIECES));
  }

  private static boolean fades(double[] means) {
    int half = means.length / 2;
    Estimate early = Student.ofSample(Arrays.copyOfRange(means, 0, half));
    Estimate late = Student.ofSample(Arrays.copyOfRange(means, half, means.length));
    int fewer = 0;
    for (int i = 0; i < half; i++) {
      fewer += (int) Math.signum(means[i] - means[half + i]);
    }
    long differing = IntStream.range(0, half).filter(i -> means[i] != means[half + i]).count();
    return late.mean() < early.mean() / FADED_FACTOR
        && fewer > SIGN_TEST_DEVIATIONS * Math.sqrt((double) differing);
  }

  /** Returns whether it {@link #fades}, and still plainly falls within its second half. */
  public Fade fade() {
    double[] means = means(MOST_PIECES);
    int quarter = means.length / 4;
    if (quarter < 2 || !fades(means)) {
      return Fade.OVER;
    }
    Estimate third = Student.ofSample(Arrays.copyOfRange(means, 2 * quarter, 3 * quarter));
    Estimate last = Student.ofSample(Arrays.copyOfRange(means, 3 * quarter, means.length));
    long seen = Arrays.stream(means, 2 * quarter, means.length).filter(mean -> mean > 0).count();
    if (seen < quarter) {
      return seen > 0 ? Fade.TOO_RARE_TO_TELL : Fade.OVER;
    }
    return third.mean() - FALLING_FACTOR * last.mean()
            > FALLING_ERRORS * Math.hypot(third.stderr(), last.stderr())
        ? Fade.GOING_ON
        : Fade.OVER;
  }

  /** Returns how many of its 128 to 256 buckets have another mean than the one before. */
  public int changes() {
    return (int)
        IntStream.rangeClosed(1, bucket)
            .filter(
                i ->
                    Math.abs(mean(i, i + 1) - mean(i - 1, i))
                        > SMALLEST_CHANGE * Math.abs(mean(i, i + 1)))
            .count();
  }

  private double[] pieces() {
    return means(Math.min(MOST_PIECES, PIECES_PER_BATCH * batches()));
  }

  /** Returns the correlation of neighbours. */
  private static double correlation(double[] means) {
    double mean = Student.ofSample(means).mean();
    double squares = ROUNDING_SQUARED * mean * mean + Double.MIN_NORMAL;
    double products = 0;
    for (int i = 0; i < means.length; i++) {
      squares += (means[i] - mean) * (means[i] - mean);
      products += i == 0 ? 0 : (means[i] - mean) * (means[i - 1] - mean);
    }
    return products / squares;
  }

  /**
   * Returns whether the series forgot its start within its first half, by White's MSER rule (1997):
   * the best point to cut is the one that minimises the standard error of what is left.
   */
  public boolean forgetsStartEarly() {
    int buckets = bucket + 1;
    double mean = 0;
    double squares = 0;
    double least = Double.POSITIVE_INFINITY;
    int best = 0;
    for (int cut = buckets - 1; cut >= 0; cut--) {
      double kept = buckets - cut;
      double value = mean(cut, cut + 1);
      double deviation = value - mean;
      mean += deviation / kept;
      squares += deviation * (value - mean);
      if (kept >= buckets / 4.0 && squares / (kept * kept) <= least) {
        least = squares / (kept * kept);
        best = cut;
      }
    }
    return best <= buckets / 2;
  }

  public int batches() {
    long wanted = Math.max(FEWEST_BATCHES, Math.min(MOST_BATCHES, count() / WANTED_BATCH_LENGTH));
    return (int) Math.min(wanted, bucket + 1L);
  }

  /** Returns the means that the interval rests on, in order. */
  public double[] batchMeans() {
    return means(batches());
  }

  private double[] means(int wanted) {
    int parts = Math.min(wanted, bucket + 1);
    double[] means = new double[parts];
    Arrays.setAll(means, i -> mean(i * (bucket + 1) / parts, (i + 1) * (bucket + 1) / parts));
    return means;
  }

  private int first(int batch) {
    return batch * (bucket + 1) / batches();
  }

  private double length(int from, int to) {
    return (double) (Math.min(to * bucketLength, count()) - from * bucketLength);
  }

  private double mean(int from, int to) {
    double sum = 0;
    for (int i = from; i < to; i++) {
      sum += sums[i];
    }
    return sum / length(from, to);
  }
}
