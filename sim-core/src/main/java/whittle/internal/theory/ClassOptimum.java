package whittle.internal.theory;

import whittle.internal.arm.ClassModel;

/**
 * One class at the relaxed optimum: a mixture of its best policies just below and just above the
 * multiplier. The two differ only for a class at the margin.
 */
public final class ClassOptimum {
  /** A cost so many times farther from the mean than those paid is a penalty. */
  private static final double PENALTY = 100;

  private static final double ROUNDING = 1e-12;

  private final ClassModel model;
  private final double slowness;
  final Response below;
  final Response above;
  private final double mix;

  /** The policy below the multiplier has weight {@code mix}. */
  ClassOptimum(ClassTheory theory, Response below, Response above, double mix) {
    this.model = theory.model();
    this.slowness = theory.slowness();
    this.below = below;
    this.above = above;
    this.mix = mix;
  }

  public ClassModel model() {
    return model;
  }

  /** Returns the stationary law of the state. */
  public double[] law() {
    return model.byState(state -> mix * below.law()[state] + (1 - mix) * above.law()[state]);
  }

  /** Returns the part of that law which is served. */
  public double[] servedLaw() {
    return model.byState(
        state ->
            (below.served()[state] ? mix * below.law()[state] : 0)
                + (above.served()[state] ? (1 - mix) * above.law()[state] : 0));
  }

  /** Returns the fraction of each state's users who are served, or a half where there are none. */
  public double[] serviceChances() {
    double[] law = law();
    double[] served = servedLaw();
    return model.byState(state -> law[state] > 0 ? served[state] / law[state] : 0.5);
  }

  /** Returns the mean cost before the class's weight: for a queue, its mean length. */
  public double meanCost() {
    return mix * below.cost() + (1 - mix) * above.cost();
  }

  /**
   * Returns a typical difference between two costs, before the class's weight. Penalties that the
   * bound avoids have no part in it.
   */
  public double unit() {
    double reach = reach();
    double unit = model.arm().unit(meanCost(), reach);
    return unit > 0 ? unit : reach / PENALTY;
  }

  /** Returns the distance from the mean cost beyond which a cost is a penalty. */
  public double reach() {
    double mean = meanCost();
    double spread = 0;
    double nearest = Double.POSITIVE_INFINITY;
    double rounding = ROUNDING * Math.abs(mean);
    for (int state = 0; state < model.states(); state++) {
      spread +=
          mix * below.law()[state] * distance(state, below.served()[state], mean)
              + (1 - mix) * above.law()[state] * distance(state, above.served()[state], mean);
      for (double away : new double[] {distance(state, false, mean), distance(state, true, mean)}) {
        nearest = away > rounding ? Math.min(nearest, away) : nearest;
      }
    }
    return PENALTY * (spread > rounding ? spread : Double.isFinite(nearest) ? nearest : 1);
  }

  private double distance(int state, boolean served, double from) {
    return Math.abs(model.arm().cost(state, served) - from);
  }

  double slowness() {
    return slowness;
  }

  public double servedFraction() {
    return mix * below.servedFraction().doubleValue()
        + (1 - mix) * above.servedFraction().doubleValue();
  }

  /** Returns the queue length above which users are always served. */
  public int threshold() {
    return Response.longestIdle(mix < 1 ? above.served() : below.served());
  }

  /** Returns the threshold that is mixed with {@link #threshold}, or the same one if none is. */
  public int lowerThreshold() {
    return Response.longestIdle(mix > 0 ? below.served() : above.served());
  }

  /** Returns whether some of the class is left full and never served. */
  public boolean starves() {
    return mix < 1 && above.servedFraction().compareTo(Ratio.ZERO) == 0;
  }

  /** Returns a policy that is optimal at the multiplier. */
  boolean[] served() {
    return below.served().clone();
  }
}
