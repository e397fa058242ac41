package whittle.internal.series;

import whittle.stats.Estimate;

/** The mean and spread of independent observations, by Welford's and Chan's updates. */
public final class Moments {
  private long count;
  private double mean;
  private double squares;

  public void add(double value) {
    double before = value - mean;
    mean += before / (double) ++count;
    squares += before * (value - mean);
  }

  public void addAll(Moments other) {
    if (other.count > 0) {
      double apart = other.mean - mean;
      double share = (double) other.count / (double) (count + other.count);
      squares += other.squares + apart * apart * (double) count * share;
      mean += apart * share;
      count += other.count;
    }
  }

  /** Returns the mean with its 95% interval. */
  public Estimate estimate() {
    double variance = squares / (double) (count - 1);
    return Student.of(mean, Math.sqrt(variance / (double) count), (int) count - 1);
  }
}
