package whittle.internal.rules;

import java.util.Arrays;
import org.agrona.BitUtil;

/**
 * Scores each user by its own running total, times a fraction. Its state gives both the fraction
 * and what the slot adds to the total. A score is one correctly rounded division of whole numbers,
 * so scores that are equal as fractions tie as doubles.
 */
public final class RunningTotals implements Scorer {
  /**
   * How far {@link #sift} reads ahead of where it writes. Were both in one cache line, a Zen 5
   * would hold up each load for the slow store before it, at six times the cost.
   */
  public static final int LEAD = 64;

  /** Far more than the relative error of a product with a rounded quotient. */
  private static final double SLACK = 1e-14;

  // By class and state, in lengths that are powers of 2 so that a mask checks an index.
  private final double[][] steps;
  private final double[][] quotients;

  /** By class: each state's numerator, and then its denominator. */
  private final double[][] terms;

  /** The quotients, in the units of the bracket in hand. */
  private final double[][] scaled;

  private final double[] totals;

  RunningTotals(double[][] steps, double[][] terms, int users) {
    this.steps = new double[steps.length][];
    this.quotients = new double[steps.length][];
    this.terms = terms;
    this.totals = new double[users];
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
  public void score(
      int userClass, int first, int count, int[] states, byte[] served, double[] scores) {
    double[] step = steps[userClass];
    double[] fractions = terms[userClass];
    for (int i = 0; i < count; i++) {
      totals[first + i] += step[states[i]];
      scores[first + i] = scoreOf(fractions, first + i, states[i]);
    }
  }

  /** Returns the score of a user who has been through this slot. */
  public double scoreOf(int userClass, int user, int state) {
    return scoreOf(terms[userClass], user, state);
  }

  private double scoreOf(double[] fractions, int user, int state) {
    return fractions[2 * state] * totals[user] / fractions[2 * state + 1];
  }

  /**
   * Takes users through this slot as {@link #score} does, but only compares them with a bracket,
   * which needs no division. Their states begin at {@link #LEAD}. From 0, each gets a byte whose
   * top bit is set if it is surely below the bracket. If not, the next bit is set if it is surely
   * above.
   */
  public void sift(int userClass, int first, int count, byte[] bytes, double low, double high) {
    // The bracket is stretched from 0 to 2, where a double's first two bits change.
    double scale = Math.min(Double.MAX_VALUE, 2 / (high * (1 + SLACK) - low * (1 - SLACK)));
    double start = low * (1 - SLACK) * scale;
    double[] step = steps[userClass];
    double[] factor = scaled[userClass];
    for (int state = 0; state < factor.length; state++) {
      factor[state] = Math.min(Double.MAX_VALUE, quotients[userClass][state] * scale);
    }
    for (int i = 0; i < count; i++) {
      int state = bytes[LEAD + i];
      double total = totals[first + i] + step[state & (step.length - 1)];
      totals[first + i] = total;
      double place = total * factor[state & (factor.length - 1)] - start;
      bytes[i] = (byte) (Double.doubleToRawLongBits(place) >>> (Long.SIZE - Byte.SIZE));
    }
  }
}
