package whittle.internal.rules;

import java.util.Arrays;
import org.agrona.BitUtil;

/**
 * Scores each user by its own running total, times a fraction. Its state gives both the fraction
 * and what the slot adds to the total. A score is one correctly rounded division of whole numbers,
 * so scores that are equal as fractions tie as doubles.
 */
final class RunningTotals implements Screen {

  /** Far more than the relative error of a product with a rounded quotient. */
  private static final double SLACK = 1e-14;

  // By class and state, in lengths that are powers of 2 so that a mask checks an index.
  private final double[][] steps;
  private final double[][] quotients;

  /** By class: each state's numerator, and then its denominator. */
  private final double[][] terms;

  /** The quotients, in the units of the bracket in hand. */
  private final double[][] scaled;

  private final int[] firsts;
  private final double[] totals;

  /** The bracket's low end, in those units. */
  private double start;

  /** Takes the {@link ClassRanges}. */
  RunningTotals(double[][] steps, double[][] terms, int[] firsts) {
    this.firsts = firsts;
    this.steps = new double[steps.length][];
    this.quotients = new double[steps.length][];
    this.terms = terms;
    this.totals = new double[firsts[steps.length]];
    for (int k = 0; k < steps.length; k++) {
      this.steps[k] = Arrays.copyOf(steps[k], BitUtil.findNextPositivePowerOfTwo(steps[k].length));
      quotients[k] = new double[this.steps[k].length];
      for (int state = 0; state < steps[k].length; state++) {
        quotients[k][state] = terms[k][2 * state] / terms[k][2 * state + 1];
      }
    }
    this.scaled = Arrays.stream(quotients).map(double[]::clone).toArray(double[][]::new);
  }

  @Override
  public void score(long slot, int[] states, byte[] served, double[] scores) {
    for (int k = 0; k < steps.length; k++) {
      double[] step = steps[k];
      double[] fractions = terms[k];
      for (int user = firsts[k], end = firsts[k + 1]; user < end; user++) {
        totals[user] += step[states[user]];
        scores[user] = scoreOf(fractions, user, states[user]);
      }
    }
  }

  @Override
  public double scoreOf(int userClass, int user, int state) {
    return scoreOf(terms[userClass], user, state);
  }

  private double scoreOf(double[] fractions, int user, int state) {
    return fractions[2 * state] * totals[user] / fractions[2 * state + 1];
  }

  /** Scales the bracket to run from 0 to 2, where a double's first two bits change. */
  @Override
  public void aimAt(double from, double to) {
    // No score is negative.
    double low = Math.max(0, from);
    double high = Math.max(0, to);
    double scale = Math.min(Double.MAX_VALUE, 2 / (high * (1 + SLACK) - low * (1 - SLACK)));
    start = low * (1 - SLACK) * scale;
    for (int k = 0; k < scaled.length; k++) {
      for (int state = 0; state < scaled[k].length; state++) {
        scaled[k][state] = Math.min(Double.MAX_VALUE, quotients[k][state] * scale);
      }
    }
  }

  /** A verdict is the first byte of the scaled score, which needs no division. */
  @Override
  public void sift(int userClass, int first, int count, byte[] states, byte[] verdicts) {
    double[] step = steps[userClass];
    double[] factor = scaled[userClass];
    double low = start;
    for (int i = 0; i < count; i++) {
      int state = states[i];
      double total = totals[first + i] + step[state & (step.length - 1)];
      totals[first + i] = total;
      double place = total * factor[state & (factor.length - 1)] - low;
      verdicts[i] = (byte) (Double.doubleToRawLongBits(place) >>> (Long.SIZE - Byte.SIZE));
    }
  }
}
