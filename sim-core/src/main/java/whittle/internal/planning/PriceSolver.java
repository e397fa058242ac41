package whittle.internal.planning;

import java.util.Arrays;
import java.util.function.DoubleConsumer;
import java.util.function.IntFunction;

/**
 * Solves a {@link Programme} by following the softened problem's prices as the width shrinks.
 *
 * <p>The softening is quadratic, so below some width the masses are exactly optimal and the prices
 * move along a line . The solver stops once that line's end, at a width of 0, gives prices under
 * which the masses take none but best actions. Where several plans are optimal, it thus finds the
 * one that mixes its actions most, whatever it began from.
 */
final class PriceSolver {
  private static final double FASTEST_SHRINK = 4;
  private static final double SLOWEST_SHRINK = 1.1;
  private static final int MOST_WIDTHS = 200;

  // The excess that is good enough on the way, and at the end.
  private static final double ON_THE_WAY = 1e-6;
  private static final double TIGHT = 1e-14;

  /** With less mass than this misplaced, a width may be the last. */
  private static final double LOOSE = 1e-4;

  /** So little mass may take an action that is not the best. */
  private static final double MISPLACED = 1e-12;

  /** At a width where rounding moves this much mass, a smaller one would gain nothing. */
  private static final double MOST_NOISE = 1e-7;

  /** An advantage so many times a typical cost is a penalty. */
  private static final double PENALTY = 1e5;

  /** An excess above this at the end is worth another width, up to so many times. */
  private static final double GOOD_ENOUGH = 1e-7;

  private static final int MOST_RETRIES = 2;

  /** A width that takes more Newton steps than this is approached more slowly. */
  private static final int PATIENCE = 60;

  private static final int MOST_STEPS = 200;

  /** A start from the last solution gets so many steps at each width, and then widens so much. */
  private static final int WARM_STEPS = 30;

  private static final double WIDENING = 8;
  private static final int MOST_WIDENINGS = 3;

  /** Damps the line where almost no mass decides it, for a guess and for the answer. */
  private static final double GUESS_RIDGE = 1e-4;

  private static final double ANSWER_RIDGE = 1e-13;

  /**
   * Most problems are solved by so many halvings of the width, which gives a scale for progress.
   */
  private static final double USUAL_HALVINGS = 24;

  /** After a solve, its masses are the plan, and its values and advantages those at the prices. */
  final SoftProblem problem;

  /** The unsoftened prices, by slot. */
  final double[] prices;

  private final Programme programme;
  private final NewtonSearch newton;
  private final double[] ridge;
  private final double[] noReach;

  // The prices of the last width that was cleared, and their move from there to a width of 0.
  private final double[] cleared;
  private final double[] line;

  PriceSolver(Programme programme, int mostSlots) {
    this.programme = programme;
    problem = new SoftProblem(programme, mostSlots);
    newton = new NewtonSearch(problem);
    prices = new double[mostSlots];
    ridge = prices.clone();
    noReach = prices.clone();
    cleared = prices.clone();
    line = prices.clone();
    if (programme.atMost()) {
      problem.classes[problem.classes.length - 1].masses[0][0] = Programme.STAND_INS;
    }
  }

  /** Sets the slots to plan for, and by class the values of the states after them. */
  void span(int first, int count, IntFunction<double[]> finalValues) {
    problem.slots = count;
    for (int k = 0; k < problem.classes.length; k++) {
      boolean real = k < programme.realClasses();
      problem.classes[k].span(first, count, real ? finalValues.apply(k) : Programme.NO_VALUE);
    }
  }

  /** Returns the array for a class's masses in the first slot. */
  double[] start(int userClass) {
    return problem.classes[userClass].masses[0];
  }

  /** Solves from nothing. At first the width is such that every state is served in part. */
  void solve(DoubleConsumer progress) {
    // A penalty sets the width only if it must be paid: prices that are far out lose digits.
    if (!begin(PENALTY * programme.unit())
        || problem.largest(problem.prices) > PENALTY * problem.width) {
      begin(Double.POSITIVE_INFINITY);
    }
    descend(progress);
  }

  private boolean begin(double mostWidth) {
    Arrays.fill(problem.prices, 0);
    problem.width = programme.unit();
    for (ClassPlan each : problem.classes) {
      each.backward(problem.prices, 0);
      for (int slot = 0; slot < problem.slots; slot++) {
        for (int state : each.statesAt(slot)) {
          double size = Math.abs(each.advantages[slot][state]);
          problem.width = size <= mostWidth ? Math.max(problem.width, size) : problem.width;
        }
      }
    }
    return newton.clear(ON_THE_WAY, MOST_STEPS);
  }

  /** Solves from the softened prices and the width that the problem holds. */
  void solveAgain() {
    for (int widenings = 0; widenings <= MOST_WIDENINGS; widenings++) {
      if (newton.clear(TIGHT, WARM_STEPS) && problem.noise <= MOST_NOISE) {
        descend(done -> {});
        return;
      }
      problem.width *= WIDENING;
    }
    solve(done -> {});
  }

  /** Goes on from a width that has been cleared. */
  private void descend(DoubleConsumer progress) {
    double widest = problem.width;
    double shrink = FASTEST_SHRINK;
    int retries = 0;
    for (int widths = 1; ; widths++) {
      boolean done =
          isSolved()
              && (problem.discountedExcess() <= GOOD_ENOUGH
                  || problem.noise > MOST_NOISE
                  || retries++ == MOST_RETRIES);
      if (done || widths == MOST_WIDTHS) {
        return;
      }
      double from = problem.width;
      findLine(GUESS_RIDGE);
      shrink = Math.min(FASTEST_SHRINK, shrink * shrink);
      while (!clearsAt(from, shrink) && shrink > SLOWEST_SHRINK) {
        shrink = Math.sqrt(shrink);
      }
      double halvings = Math.getExponent(widest / problem.width);
      progress.accept(halvings / Math.max(USUAL_HALVINGS, halvings + FASTEST_SHRINK));
    }
  }

  private boolean clearsAt(double from, double shrink) {
    for (int slot = 0; slot < problem.slots; slot++) {
      problem.prices[slot] = cleared[slot] + (1 - 1 / shrink) * line[slot];
    }
    problem.width = from / shrink;
    return newton.clear(ON_THE_WAY, shrink > SLOWEST_SHRINK ? PATIENCE : MOST_STEPS);
  }

  /** Clears the width to the last digits only once it looks small enough. */
  private boolean isSolved() {
    System.arraycopy(problem.prices, 0, cleared, 0, problem.slots);
    double misplaced = misplaced();
    boolean last = problem.noise > MOST_NOISE;
    if ((last || misplaced < LOOSE) && problem.largest(problem.excess) > problem.noise + TIGHT) {
      if (!newton.clear(TIGHT, MOST_STEPS) && problem.largest(problem.excess) > LOOSE) {
        System.arraycopy(cleared, 0, problem.prices, 0, problem.slots);
        problem.evaluate();
      }
      System.arraycopy(problem.prices, 0, cleared, 0, problem.slots);
      misplaced = misplaced();
    }
    return last || misplaced < MISPLACED + problem.noise;
  }

  /** Finds the unsoftened prices, and returns the mass whose action they are against. */
  private double misplaced() {
    problem.findCurvature(noReach);
    findLine(ANSWER_RIDGE);
    double zero = ANSWER_RIDGE * programme.unit();
    for (int slot = 0; slot < problem.slots; slot++) {
      double price = cleared[slot] + line[slot];
      prices[slot] = price > zero || (price < -zero && !programme.atMost()) ? price : 0;
    }
    double sum = 0;
    for (ClassPlan each : problem.classes) {
      each.backward(prices, 0);
      sum += each.misplaced();
    }
    return sum;
  }

  private void findLine(double damping) {
    Arrays.fill(ridge, 0, problem.slots, damping);
    System.arraycopy(problem.curvature.drift, 0, line, 0, problem.slots);
    problem.curvature.matrix.solve(ridge, line);
    for (int slot = 0; slot < problem.slots; slot++) {
      line[slot] /= problem.scales[slot];
    }
  }
}
