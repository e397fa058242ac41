package whittle.internal.planning;

import java.util.Arrays;

/**
 * The last few solutions of one programme. A solve begins at that of the nearest masses, which is
 * not the last one if the system moves in a cycle.
 */
final class WarmStarts {
  private static final int KEPT = 4;

  private final SoftProblem problem;

  // By solution.
  private final double[][][] masses = new double[KEPT][][];
  private final double[][] prices = new double[KEPT][];
  private final double[] widths = new double[KEPT];

  private long solutions;

  WarmStarts(SoftProblem problem) {
    this.problem = problem;
    for (int i = 0; i < KEPT; i++) {
      masses[i] =
          Arrays.stream(problem.classes)
              .map(each -> each.masses[0].clone())
              .toArray(double[][]::new);
      prices[i] = problem.prices.clone();
    }
  }

  /**
   * Gives the problem the softened prices that suit its masses best, if it has been solved before.
   */
  void recall() {
    double least = Double.POSITIVE_INFINITY;
    for (int i = 0; i < Math.min(solutions, KEPT); i++) {
      double distance = 0;
      for (int k = 0; k < masses[i].length; k++) {
        double[] now = problem.classes[k].masses[0];
        for (int state = 0; state < now.length; state++) {
          distance += Math.abs(now[state] - masses[i][k][state]);
        }
      }
      if (distance < least) {
        least = distance;
        System.arraycopy(prices[i], 0, problem.prices, 0, problem.slots);
        problem.width = widths[i];
      }
    }
  }

  /** Keeps the problem's solution in place of the oldest. */
  void keep() {
    int i = (int) (solutions++ % KEPT);
    for (int k = 0; k < masses[i].length; k++) {
      System.arraycopy(problem.classes[k].masses[0], 0, masses[i][k], 0, masses[i][k].length);
    }
    System.arraycopy(problem.prices, 0, prices[i], 0, problem.slots);
    widths[i] = problem.width;
  }
}
