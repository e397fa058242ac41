package whittle.internal.planning;

/** Moves a softened problem's prices until no slot has an excess, by damped Newton steps. */
final class NewtonSearch {
  /** The share of the excess that damps every slot, even one that has none of its own. */
  private static final double COMMON_DAMPING = 0.01;

  /** The share of the excess that a step is expected to take from any one state. */
  private static final double REACH = 0.3;

  private static final double BOLDER = 4;
  private static final double LEAST_BOLDNESS = 0.01;
  private static final int MOST_TRIALS = 30;

  // Wolfe's conditions for a step's length.
  private static final double ENOUGH_RISE = 1e-4;
  private static final double FLAT_ENOUGH = 0.9;

  private static final double ROUNDING = 1e-15;

  /** A trial stays this share of the bracket away from its ends. */
  private static final double MARGIN = 0.05;

  private final SoftProblem problem;
  private final double[] step;
  private final double[] origin;
  private final double[] ridge;
  private final double[] reach;

  /** Divides the damping. It grows while whole steps fall short. */
  private double boldness;

  // The largest excess: now, and the least so far.
  private double worst;
  private double best;

  // Along a step: its beginning, the ends of a bracket around the best length, and the latest.
  private final Trial first = new Trial();
  private final Trial low = new Trial();
  private final Trial high = new Trial();
  private final Trial now = new Trial();

  /**
   * The softened bound and its slope, so far along a step. It is reused, so that a slot allocates
   * nothing.
   */
  private static final class Trial {
    double length;
    double value;
    double slope;

    void copy(Trial other) {
      length = other.length;
      value = other.value;
      slope = other.slope;
    }
  }

  NewtonSearch(SoftProblem problem) {
    this.problem = problem;
    step = new double[problem.prices.length];
    origin = step.clone();
    ridge = step.clone();
    reach = step.clone();
  }

  /** Returns whether so many steps brought every excess within the tolerance. */
  boolean clear(double tolerance, int mostSteps) {
    worst = problem.evaluate();
    best = worst;
    boldness = 1;
    for (int steps = 0; steps < mostSteps && worst > tolerance; steps++) {
      findStep();
      search();
      best = Math.min(best, worst);
    }
    return worst <= tolerance;
  }

  private void findStep() {
    findRidge();
    problem.findCurvature(reach);
    for (int slot = 0; slot < problem.slots; slot++) {
      step[slot] = problem.scales[slot] * problem.excess[slot];
    }
    problem.curvature.matrix.solve(ridge, step);
    for (int slot = 0; slot < problem.slots; slot++) {
      step[slot] *= 2 * problem.width / problem.scales[slot];
      origin[slot] = problem.prices[slot];
    }
  }

  /**
   * The curvature knows only of states that are served in part, and a slot may have none. So each
   * slot also counts on the state that its price would reach next. A late slot's excess damps the
   * earlier ones only as far as the discount lets it matter to them.
   */
  private void findRidge() {
    double near = 0;
    for (int slot = problem.slots - 1; slot >= 0; slot--) {
      near = Math.max(Math.abs(problem.excess[slot]), problem.discount * near);
      ridge[slot] = near;
    }
    for (int slot = 0; slot < problem.slots; slot++) {
      near = Math.max(near, ridge[slot]);
      double yielding = 0;
      for (ClassPlan each : problem.classes) {
        yielding = Math.max(yielding, each.yielding(slot, problem.excess[slot], problem.width));
      }
      reach[slot] = REACH * near / boldness;
      ridge[slot] = (yielding + COMMON_DAMPING * near) / boldness + ROUNDING;
    }
  }

  /** Takes the whole step if the bound rises, and otherwise looks where two tangents cross. */
  private void search() {
    measure(first, 0);
    low.copy(first);
    tryAt(1);
    for (int trials = 1; trials < MOST_TRIALS; trials++) {
      boolean rose =
          now.slope >= 0
              || now.value - first.value
                  > ENOUGH_RISE * now.length * first.slope + ROUNDING * Math.abs(first.value);
      if (worst < best / 2 || (rose && (trials == 1 || now.slope < FLAT_ENOUGH * first.slope))) {
        break;
      }
      (rose ? low : high).copy(now);
      double span = high.length - low.length;
      double share = ((high.value - low.value) / span - high.slope) / (low.slope - high.slope);
      share = share > 0 && share < 1 ? Math.max(MARGIN, Math.min(1 - MARGIN, share)) : 0.5;
      tryAt(low.length + share * span);
    }
    if (now.length < 1) {
      boldness = Math.max(LEAST_BOLDNESS, boldness * Math.max(now.length, 1 / BOLDER));
    } else if (now.slope > first.slope / BOLDER) {
      boldness *= BOLDER;
    }
  }

  private void tryAt(double length) {
    for (int slot = 0; slot < problem.slots; slot++) {
      problem.prices[slot] = origin[slot] + length * step[slot];
    }
    worst = problem.evaluate();
    measure(now, length);
  }

  private void measure(Trial trial, double length) {
    trial.length = length;
    trial.value = problem.value(problem.prices);
    trial.slope = slope();
  }

  private double slope() {
    double sum = 0;
    for (int slot = 0; slot < problem.slots; slot++) {
      sum += problem.scales[slot] * problem.excess[slot] * problem.scales[slot] * step[slot];
    }
    return sum;
  }
}
