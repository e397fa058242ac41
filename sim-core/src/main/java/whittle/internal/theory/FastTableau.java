package whittle.internal.theory;

import java.util.Arrays;
import whittle.internal.arm.Dynamics;

/** The tableau in doubles. Updates wait until a block of them can be applied in one pass. */
final class FastTableau implements Tableau {
  /** With larger entries, the chain nearly has several recurrent classes, and digits are lost. */
  private static final double WELL_CONDITIONED = 1e5;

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

  FastTableau(Dynamics arm, double leak) {
    states = arm.states();
    columns = alwaysServed(arm, 1 - leak);
    saving = new double[states];
    work = new double[states];
    waitingRows = new double[Rows.BLOCK][states];
    waitingColumns = new double[Rows.BLOCK][states];
    Arrays.fill(work, 1);
    Arrays.setAll(saving, state -> arm.cost(state, false) - arm.cost(state, true));
    for (int to = 0; to < states; to++) {
      double cost = arm.cost(to, true);
      sound &= Rows.scale(columns[to], 1) < WELL_CONDITIONED;
      for (int from = 0; from < states; from++) {
        saving[from] -= columns[to][from] * cost;
      }
    }
  }

  /** Returns whether every step so far has kept its digits. */
  boolean isSound() {
    return sound;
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
  public void flip(int state, boolean wasServed) {
    double[] row = waitingRows[waiting];
    double[] column = waitingColumns[waiting];
    Arrays.setAll(row, to -> columns[to][state]);
    System.arraycopy(columns[state], 0, column, 0, states);
    for (int i = 0; i < waiting; i++) {
      rows.take(waitingColumns[i][state], waitingRows[i]);
    }
    rows.subtractFrom(row, 0, states);
    applyWaiting(state, column);
    double sign = wasServed ? 1 : -1;
    double largest = Rows.scale(column, sign / (1 + sign * row[state]));
    sound &= largest < WELL_CONDITIONED && Math.abs(work[state]) * WELL_CONDITIONED > 1;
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

  /** Returns the columns of X for the policy that always serves. */
  private static double[][] alwaysServed(Dynamics arm, double discount) {
    int states = arm.states();
    double[][] system = new double[states][states];
    double[][] sides = new double[states][states];
    int[] ifServed = new int[arm.mostOutcomes()];
    int[] ifIdle = new int[arm.mostOutcomes()];
    for (int from = 0; from < states; from++) {
      double[] served = arm.chances(arm.row(from, true));
      double[] idle = arm.chances(arm.row(from, false));
      arm.targets(arm.row(from, true), ifServed);
      arm.targets(arm.row(from, false), ifIdle);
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
