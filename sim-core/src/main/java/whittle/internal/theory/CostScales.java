package whittle.internal.theory;

import java.util.Arrays;
import whittle.internal.arm.Dynamics;

/** The size of the costs that one state's choice bears on, against which its price is judged. */
final class CostScales {
  /** Costs that agree to so many digits are one cost. */
  private static final double SAME = 1e-9;

  /**
   * Rounding is judged against the range of all costs, unless that is this far beyond the scale.
   */
  private static final double REACH = 1e3;

  private final Dynamics arm;
  private final double range;

  /** The least difference between two costs; no scale is finer. */
  private final double finest;

  CostScales(Dynamics arm) {
    this.arm = arm;
    double[] costs = new double[2 * arm.states()];
    Arrays.setAll(costs, i -> arm.cost(i / 2, i % 2 == 1));
    Arrays.sort(costs);
    double least = 0;
    for (int i = 1; i < costs.length; i++) {
      double step = costs[i] - costs[i - 1];
      least = step > SAME * Math.abs(costs[i]) && (least == 0 || step < least) ? step : least;
    }
    finest = least;
    double unit = arm.unit(0, Double.POSITIVE_INFINITY);
    range = unit > 0 ? unit : 1;
  }

  /** Returns a state's scale from its row of X, or 0 if its action changes nothing. */
  double of(int state, double[] row, boolean[] served) {
    int heaviest = 0;
    for (int to = 0; to < row.length; to++) {
      heaviest = Math.abs(row[to]) > Math.abs(row[heaviest]) ? to : heaviest;
    }
    // The row sums to 0, so a cost that all states share has no part in the price.
    double centre = arm.cost(heaviest, served[heaviest]);
    double scale = Math.abs(arm.cost(state, false) - arm.cost(state, true));
    if (scale == 0 && row[heaviest] == 0) {
      return 0;
    }
    for (int to = 0; to < row.length; to++) {
      scale += Math.min(1, Math.abs(row[to])) * Math.abs(arm.cost(to, served[to]) - centre);
    }
    return Math.max(scale, finest > 0 ? finest : range);
  }

  /** Returns the cost against which rounding is judged at this scale. */
  double unit(double scale) {
    return Math.min(range, REACH * Math.max(scale, finest));
  }
}
