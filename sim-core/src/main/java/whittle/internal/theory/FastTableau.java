package whittle.internal.theory;

import java.util.Arrays;
import whittle.internal.arm.Dynamics;
import whittle.internal.markov.Chain;

/** The tableau in doubles. Updates wait until a block of them can be applied in one pass. */
final class FastTableau implements Tableau {
  /** With larger entries, the chain nearly has several recurrent classes, and digits are lost. */
  private static final double WELL_CONDITIONED = 1e5;

  /** Costs so many times larger than a saving's own leave it about ten digits. */
  private static final double BLURRING = 1e5;

  private static final int MOST_SHARPENINGS = 16;

  private final Dynamics arm;
  private final double oneMinusDiscount;
  private final int states;

  /** Entry i of column j: how serving i once, not idling, changes the discounted visits to j. */
  private final double[][] columns;

  private final double[] saving;
  private final double[] work;

  /** The waiting updates. Each takes its row's entry j times its column from column j. */
  private final double[][] waitingRows;

  private final double[][] waitingColumns;
  private int waiting;
  private final Rows rows = new Rows();
  private boolean sound = true;
  private int rowAtHand = -1;
  private double largestEntry = 1;
  private double leastPivot = 1;

  /** The largest scale of costs that has entered the savings since they were worked out. */
  private double entered;

  private int sharpenings;

  FastTableau(Dynamics arm, double oneMinusDiscount) {
    this.arm = arm;
    this.oneMinusDiscount = oneMinusDiscount;
    states = arm.states();
    entered = arm.unit(0, Double.POSITIVE_INFINITY);
    double[][] system = new double[states][states];
    columns = alwaysServed(arm, 1 - oneMinusDiscount, system);
    for (int i = 0; i < states; i++) {
      leastPivot = Math.min(leastPivot, Math.abs(system[i][i]));
    }
    saving = new double[states];
    work = new double[states];
    waitingRows = new double[Rows.BLOCK][];
    waitingColumns = new double[Rows.BLOCK][];
    Arrays.fill(work, 1);
    Arrays.setAll(saving, state -> arm.cost(state, false) - arm.cost(state, true));
    for (int to = 0; to < states; to++) {
      double cost = arm.cost(to, true);
      largestEntry = Math.max(largestEntry, Rows.scale(columns[to], 1));
      for (int from = 0; from < states; from++) {
        saving[from] -= columns[to][from] * cost;
      }
    }
  }

  /** Returns whether every step so far has kept its digits. */
  boolean isSound() {
    return sound && largestEntry < WELL_CONDITIONED;
  }

  /** Returns a guess at the most slots that any policy so far takes to forget a state. */
  double memory() {
    return isSound() ? largestEntry / leastPivot : Double.POSITIVE_INFINITY;
  }

  @Override
  public double work(int state) {
    return work[state];
  }

  @Override
  public double price(int state) {
    return saving[state] / work[state];
  }

  @Override
  public double[] row(int state) {
    if (waitingRows[waiting] == null) {
      // A small arm needs only a few of a block.
      waitingRows[waiting] = new double[states];
      waitingColumns[waiting] = new double[states];
    }
    double[] row = waitingRows[waiting];
    if (state != rowAtHand) {
      Arrays.setAll(row, to -> columns[to][state]);
      for (int i = 0; i < waiting; i++) {
        rows.take(waitingColumns[i][state], waitingRows[i]);
      }
      rows.subtractFrom(row, 0, states);
      rowAtHand = state;
    }
    return row;
  }

  /** Elimination without subtraction keeps a cost out of every state that does not lead to it. */
  @Override
  public boolean sharpen(double scale, boolean[] served) {
    if (entered <= BLURRING * scale) {
      entered = Math.max(entered, scale);
      return false;
    }
    if (++sharpenings > MOST_SHARPENINGS) {
      sound = false;
      return false;
    }
    double[] costs = new double[states];
    Arrays.setAll(costs, state -> arm.cost(state, served[state]));
    double odds = oneMinusDiscount / (1 - oneMinusDiscount);
    double gain = Arrays.stream(Chain.gains(arm.under(served), costs)).min().orElseThrow();
    Arrays.setAll(costs, state -> costs[state] - gain);
    double[] ahead = arm.expect(Chain.values(arm.under(served), costs, odds));
    Arrays.setAll(
        saving,
        state ->
            arm.cost(state, false)
                - arm.cost(state, true)
                + (ahead[arm.postDecision(state, false)] - ahead[arm.postDecision(state, true)]));
    entered = 0;
    return true;
  }

  @Override
  public void flip(int state, boolean wasServed) {
    double[] row = row(state);
    rowAtHand = -1;
    double[] column = waitingColumns[waiting];
    System.arraycopy(columns[state], 0, column, 0, states);
    applyWaiting(state, column);
    double sign = wasServed ? 1 : -1;
    double largest = Rows.scale(column, sign / (1 + sign * row[state]));
    largestEntry = Math.max(largestEntry, largest);
    sound &= Math.abs(work[state]) * WELL_CONDITIONED > 1;
    double pivotSaving = saving[state];
    double pivotWork = work[state];
    for (int from = 0; from < states; from++) {
      saving[from] -= column[from] * pivotSaving;
      work[from] -= column[from] * pivotWork;
    }
    if (++waiting == Rows.BLOCK) {
      for (int to = 0; to < states; to++) {
        applyWaiting(to, columns[to]);
      }
      waiting = 0;
    }
  }

  private void applyWaiting(int to, double[] column) {
    for (int i = 0; i < waiting; i++) {
      rows.take(waitingRows[i][to], waitingColumns[i]);
    }
    rows.subtractFrom(column, 0, states);
  }

  /**
   * Returns the columns of X for the policy that always serves, and leaves its factors in the
   * system.
   */
  private static double[][] alwaysServed(Dynamics arm, double discount, double[][] system) {
    int states = arm.states();
    double[][] sides = new double[states][states];
    int[] ifServed = new int[arm.mostOutcomes()];
    int[] ifIdle = new int[arm.mostOutcomes()];
    for (int from = 0; from < states; from++) {
      double[] served = arm.chances(arm.postDecision(from, true));
      double[] idle = arm.chances(arm.postDecision(from, false));
      arm.targets(arm.postDecision(from, true), ifServed);
      arm.targets(arm.postDecision(from, false), ifIdle);
      system[from][from] = 1;
      for (int i = 0; i < Math.max(served.length, idle.length); i++) {
        if (i < served.length) {
          system[ifServed[i]][from] -= discount * served[i];
          sides[ifServed[i]][from] += discount * served[i];
        }
        if (i < idle.length) {
          sides[ifIdle[i]][from] -= discount * idle[i];
        }
      }
      // P1 - P0 ignores constants, so this changes no result; it removes the near-zero eigenvalue.
      system[0][from] += 1;
    }
    LinearSystem.solve(system, sides);
    return sides;
  }
}
