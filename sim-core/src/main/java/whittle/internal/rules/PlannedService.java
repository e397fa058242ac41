package whittle.internal.rules;

import java.util.Arrays;
import whittle.internal.planning.Replanner;
import whittle.model.Population;
import whittle.model.Scenario;
import whittle.spi.MemorylessPolicy;

/** Serves the first slot of a new plan, rounded to whole users by largest remainder. */
final class PlannedService implements MemorylessPolicy {
  /** Remainders that differ by less than this are equal, and the earlier cell goes first. */
  private static final double SAME_REMAINDER = 1e-7;

  private final Replanner planner;
  private final long users;
  private final boolean atMost;
  private final boolean slotsDiffer;

  /** The counts of the last plan. The fluid limit asks twice about each. */
  private final long[][] planned;

  private long plannedSlot;

  PlannedService(Population population, Replanner planner, boolean slotsDiffer) {
    Scenario scenario = population.scenario();
    this.planner = planner;
    this.slotsDiffer = slotsDiffer;
    users = population.users();
    atMost = scenario.atMost();
    planned = new long[scenario.classes().size()][];
    Arrays.setAll(planned, k -> new long[scenario.states(k)]);
  }

  @Override
  public void serve(long slot, long channels, long[][] counts, long[][] served) {
    if ((slotsDiffer && slot != plannedSlot) || !Arrays.deepEquals(counts, planned)) {
      planner.solve(slot, counts, users);
      plannedSlot = slot;
      for (int k = 0; k < counts.length; k++) {
        System.arraycopy(counts[k], 0, planned[k], 0, counts[k].length);
      }
    }
    long given = 0;
    long occupied = 0;
    double remainders = 0;
    for (int k = 0; k < counts.length; k++) {
      for (int state = 0; state < counts[k].length; state++) {
        if (counts[k][state] > 0) {
          served[k][state] = (long) wanted(k, state);
          given += served[k][state];
          remainders += wanted(k, state) - (double) served[k][state];
          occupied++;
        }
      }
    }
    long left = atMost ? Math.min(channels - given, rounded(remainders)) : channels - given;
    while (left != 0) {
      // The solver's last digits may leave more than rounding would, among a trillion users.
      left -= adjust(served, Long.signum(left), Math.max(1, Math.abs(left) - occupied));
    }
  }

  private static long rounded(double users) {
    return Math.round(users + SAME_REMAINDER);
  }

  private double wanted(int userClass, int state) {
    return (double) planned[userClass][state] * planner.chance(userClass, state);
  }

  /** Serves up to so many more or fewer in the cell that is furthest from its plan that way. */
  private long adjust(long[][] served, int sign, long most) {
    int bestClass = 0;
    int bestState = 0;
    double bestClaim = Double.NEGATIVE_INFINITY;
    double bestAdvantage = 0;
    for (int k = 0; k < served.length; k++) {
      for (int state = 0; state < served[k].length; state++) {
        if (room(served, sign, k, state) > 0) {
          double claim = Math.max(0, sign * (wanted(k, state) - (double) served[k][state]));
          double advantage = sign * planner.advantage(k, state);
          if (claim > bestClaim + SAME_REMAINDER
              || (Math.max(claim, bestClaim) < SAME_REMAINDER && advantage > bestAdvantage)) {
            bestClass = k;
            bestState = state;
            bestClaim = claim;
            bestAdvantage = advantage;
          }
        }
      }
    }
    long change = sign * Math.min(most, room(served, sign, bestClass, bestState));
    served[bestClass][bestState] += change;
    return change;
  }

  private long room(long[][] served, int sign, int userClass, int state) {
    long now = served[userClass][state];
    return sign > 0 ? planned[userClass][state] - now : now;
  }
}
