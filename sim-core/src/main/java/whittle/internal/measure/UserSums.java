package whittle.internal.measure;

import java.util.Arrays;
import java.util.List;
import whittle.internal.engine.roster.UserTotals;
import whittle.internal.series.Student;
import whittle.model.Population;
import whittle.stats.Estimate;

/**
 * Each user's totals over independent samples, which are batches of slots or whole replications,
 * with the sums of products that their errors need.
 */
public final class UserSums {
  private static final int BYTES_FOR_ARMS = 3 * Double.BYTES;
  private static final int BYTES_FOR_QUEUES = 12 * Double.BYTES;

  private final double[] waiting;
  private final double[] served;

  /** This and the other sums of products are of each sample's totals, over its slots. */
  private final double[] waitingSquared;

  // These are empty for arms.
  private final double[] sent;
  private final double[] dropped;
  private final double[] wasted;
  private final double[] growth;
  private final double[] waitingBySent;
  private final double[] sentSquared;
  private final double[] droppedBySent;
  private final double[] droppedSquared;
  private final double[] dropping;

  private double slots;
  private int samples;

  public UserSums(Population population) {
    waiting = new double[(int) population.users()];
    served = waiting.clone();
    waitingSquared = waiting.clone();
    sent = new double[population.scenario().hasQueues() ? waiting.length : 0];
    dropped = sent.clone();
    wasted = sent.clone();
    growth = sent.clone();
    waitingBySent = sent.clone();
    sentSquared = sent.clone();
    droppedBySent = sent.clone();
    droppedSquared = sent.clone();
    dropping = sent.clone();
  }

  public static long bytes(Population population) {
    return population.users()
        * (population.scenario().hasQueues() ? BYTES_FOR_QUEUES : BYTES_FOR_ARMS);
  }

  /** Takes a sample of so many slots. */
  public void add(UserTotals sample, long length) {
    double each = 1.0 / (double) length;
    for (int user = 0; user < waiting.length; user++) {
      waiting[user] += sample.cost[user];
      served[user] += (double) sample.served[user];
      waitingSquared[user] += each * sample.cost[user] * sample.cost[user];
    }
    for (int user = 0; user < sent.length; user++) {
      double out = (double) sample.sent[user];
      double lost = (double) sample.dropped[user];
      sent[user] += out;
      dropped[user] += lost;
      wasted[user] += (double) sample.wasted[user];
      growth[user] += (double) sample.growth[user];
      waitingBySent[user] += each * sample.cost[user] * out;
      sentSquared[user] += each * out * out;
      droppedBySent[user] += each * lost * out;
      droppedSquared[user] += each * lost * lost;
      dropping[user] += Math.signum(lost);
    }
    slots += (double) length;
    samples++;
  }

  /** Adds the samples of other sums, and returns these. */
  public UserSums plus(UserSums other) {
    List<double[]> ours = arrays();
    List<double[]> theirs = other.arrays();
    for (int i = 0; i < ours.size(); i++) {
      double[] into = ours.get(i);
      double[] more = theirs.get(i);
      Arrays.setAll(into, user -> into[user] + more[user]);
    }
    slots += other.slots;
    samples += other.samples;
    return this;
  }

  private List<double[]> arrays() {
    return List.of(
        waiting,
        served,
        waitingSquared,
        sent,
        dropped,
        wasted,
        growth,
        waitingBySent,
        sentSquared,
        droppedBySent,
        droppedSquared,
        dropping);
  }

  /** Returns whether a user was ever served. */
  public boolean wasServed(int user) {
    return served[user] > 0;
  }

  /** Returns the served slots of all users, per user and slot. */
  public double served() {
    return perUserSlot(served);
  }

  /** Likewise those in which nothing was sent. Every served slot of an arm is one. */
  public double wasted() {
    return perUserSlot(wasted.length > 0 ? wasted : served);
  }

  /** Returns by how many packets all the queues grew. */
  public double growth() {
    return Arrays.stream(growth).sum();
  }

  private double perUserSlot(double[] sums) {
    return Arrays.stream(sums).sum() / slots / waiting.length;
  }

  /** Returns one user's cost per slot, before its weight. */
  public Estimate cost(int user) {
    double mean = waiting[user] / slots;
    return Student.of(mean, error(waitingSquared[user], mean * waiting[user]) / slots, samples - 1);
  }

  /**
   * Returns one user's figures per slot, given the drops per slot that are known and not sampled.
   */
  public Measurements.Averages averages(int user, double folded) {
    double mean = cost(user).mean();
    double error = cost(user).stderr();
    if (sent.length == 0) {
      double share = served[user] / slots;
      return new Measurements.Averages(
          mean,
          0,
          0,
          share,
          share,
          0,
          0,
          new Measurements.Errors(error, Double.NaN, Double.NaN, samples, 0));
    }
    double delay = waiting[user] / sent[user];
    double offered = sent[user] + dropped[user];
    double rate = dropped[user] / offered;
    double delayError =
        error(
            waitingSquared[user] + delay * delay * sentSquared[user],
            2 * delay * waitingBySent[user]);
    double rateError =
        error(
            (1 - rate) * (1 - rate) * droppedSquared[user] + rate * rate * sentSquared[user],
            2 * rate * (1 - rate) * droppedBySent[user]);
    return new Measurements.Averages(
        mean,
        (sent[user] + growth[user]) / slots,
        dropped[user] / slots + folded,
        served[user] / slots,
        wasted[user] / slots,
        folded,
        dropped[user],
        new Measurements.Errors(
            error,
            Math.hypot(delayError, delay * growth[user]) / sent[user],
            rateError / offered,
            samples,
            (int) dropping[user]));
  }

  /** Returns the standard error of a total of residuals, whose squares sum to this difference. */
  private double error(double squares, double products) {
    return Math.sqrt(Math.max(0, squares - products) * slots / (samples - 1));
  }
}
