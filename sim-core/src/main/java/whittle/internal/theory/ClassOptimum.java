package whittle.internal.theory;

import whittle.internal.theory.ClassTheory.Response;

/**
 * One class at the relaxed optimum: a mixture of its best policies just below and just above the
 * multiplier. The two differ only for a class at the margin.
 */
public final class ClassOptimum {
  private final QueueModel model;
  private final Response below;
  private final Response above;
  private final double mix;

  /** The policy below the multiplier has weight {@code mix}. */
  ClassOptimum(QueueModel model, Response below, Response above, double mix) {
    this.model = model;
    this.below = below;
    this.above = above;
    this.mix = mix;
  }

  public QueueModel model() {
    return model;
  }

  /** Returns the stationary law of the queue. */
  public double[] law() {
    double[] law = new double[model.buffer() + 1];
    for (int queue = 0; queue < law.length; queue++) {
      law[queue] = mix * below.law()[queue] + (1 - mix) * above.law()[queue];
    }
    return law;
  }

  public double meanQueue() {
    return mix * mean(below.law()) + (1 - mix) * mean(above.law());
  }

  public double servedFraction() {
    return mix * below.servedFraction().doubleValue()
        + (1 - mix) * above.servedFraction().doubleValue();
  }

  /** Returns the queue length above which users are always served. */
  public int threshold() {
    return ClassTheory.longestIdle(mix < 1 ? above.served() : below.served());
  }

  /** Returns the threshold that is mixed with {@link #threshold}, or the same one if none is. */
  public int lowerThreshold() {
    return ClassTheory.longestIdle(mix > 0 ? below.served() : above.served());
  }

  /** Returns whether some of the class is left full and never served. */
  public boolean starves() {
    return mix < 1 && above.servedFraction().compareTo(Ratio.ZERO) == 0;
  }

  /** Returns a policy that is optimal at the multiplier. */
  boolean[] served() {
    return below.served().clone();
  }

  static double mean(double[] law) {
    double mean = 0;
    for (int queue = 1; queue < law.length; queue++) {
      mean += queue * law[queue];
    }
    return mean;
  }
}
