package whittle.internal.series;

import java.util.Arrays;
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
  private static final int SHORTEST_SERIES = 100;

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
   * Returns whether the interval can be trusted: neighbouring batches are not clearly correlated,
   * as a trend or slow mixing makes them, and the first is not an outlier, as a transient makes it.
   */
  public boolean isSettled() {
    if (count() < SHORTEST_SERIES) {
      return false;
    }
    double[] means = batchMeans();
    double mean = Student.ofSample(means).mean();
    double rounding = 1e-12 * Math.abs(mean);
    double squares = rounding * rounding;
    double products = 0;
    for (int i = 0; i < means.length; i++) {
      squares += (means[i] - mean) * (means[i] - mean);
      products += i == 0 ? 0 : (means[i] - mean) * (means[i - 1] - mean);
    }
    Estimate rest = Student.ofSample(Arrays.copyOfRange(means, 1, means.length));
    double allowed =
        Student.quantile(means.length - 2, 0.9999) * rest.stderr() * Math.sqrt(means.length);
    return products <= Math.min(0.6, 3 / Math.sqrt(means.length)) * squares
        && Math.abs(means[0] - rest.mean()) <= allowed + rounding;
  }

  /**
   * Returns whether the series forgot its start within its first half, by White's MSER rule: the
   * best point to cut is the one that minimises the standard error of what is left.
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

  private int batches() {
    long wanted = Math.max(FEWEST_BATCHES, Math.min(MOST_BATCHES, count() / WANTED_BATCH_LENGTH));
    return (int) Math.min(wanted, bucket + 1L);
  }

  private double[] batchMeans() {
    double[] means = new double[batches()];
    Arrays.setAll(means, i -> mean(first(i), first(i + 1)));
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
