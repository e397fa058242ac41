package whittle.internal.theory;

import java.util.Arrays;
import org.apache.commons.numbers.core.DD;
import whittle.internal.arm.Dynamics;
import whittle.internal.threads.Cancellation;

/**
 * The tableau in double-double arithmetic. With several recurrent classes, entries grow to the
 * inverse of 1 - discount while others shrink to 1 - discount itself, and doubles cannot hold both.
 */
final class PreciseTableau implements Tableau {
  private final int states;

  /** Row i of X, and then the state's saving and its work. */
  private final DD[][] rows;

  PreciseTableau(Dynamics arm, double oneMinusDiscount) {
    states = arm.states();
    DD discount = DD.ONE.subtract(oneMinusDiscount);
    DD[][] system = new DD[states][];
    rows = new DD[states][];
    for (int from = 0; from < states; from++) {
      system[from] = transitions(arm, from, true, discount.negate());
      rows[from] = transitions(arm, from, false, discount.negate());
      subtract(rows[from], DD.ONE, system[from], 0);
      system[from][from] = system[from][from].add(1);
    }
    divideRows(system);
    for (int from = 0; from < states; from++) {
      DD saving = DD.ofDifference(arm.cost(from, false), arm.cost(from, true));
      for (int to = 0; to < states; to++) {
        saving = saving.subtract(rows[from][to].multiply(arm.cost(to, true)));
      }
      rows[from][states] = saving;
      rows[from][states + 1] = DD.ONE;
    }
  }

  @Override
  public double work(int state) {
    return rows[state][states + 1].doubleValue();
  }

  @Override
  public double price(int state) {
    return rows[state][states].doubleValue() / work(state);
  }

  @Override
  public double[] row(int state) {
    return Arrays.stream(rows[state], 0, states).mapToDouble(DD::doubleValue).toArray();
  }

  @Override
  public void flip(int state, boolean wasServed) {
    DD[] pivot = rows[state].clone();
    DD divisor = pivot[state].add(wasServed ? 1 : -1);
    for (DD[] row : rows) {
      subtract(row, row[state].divide(divisor), pivot, 0);
    }
  }

  /** Returns a row of the matrix, scaled so that it sums to the total in this arithmetic. */
  private DD[] transitions(Dynamics arm, int state, boolean served, DD total) {
    double[] chances = arm.chances(arm.postDecision(state, served));
    int[] targets = new int[chances.length];
    arm.targets(arm.postDecision(state, served), targets);
    DD scale = total.divide(Arrays.stream(chances).mapToObj(DD::of).reduce(DD.ZERO, DD::add));
    DD[] row = new DD[states + 2];
    Arrays.fill(row, DD.ZERO);
    for (int i = 0; i < chances.length; i++) {
      row[targets[i]] = row[targets[i]].add(scale.multiply(chances[i]));
    }
    return row;
  }

  /** Multiplies the rows by the inverse of a diagonally dominant matrix, through its LU factors. */
  private void divideRows(DD[][] system) {
    for (int j = 0; j < states; j++) {
      for (int i = j + 1; i < states; i++) {
        system[i][j] = system[i][j].divide(system[j][j]);
        subtract(system[i], system[i][j], system[j], j + 1);
      }
    }
    for (DD[] row : rows) {
      for (int j = 0; j < states; j++) {
        row[j] = row[j].divide(system[j][j]);
        subtract(row, row[j], system[j], j + 1);
      }
      for (int j = states - 1; j > 0; j--) {
        for (int i = 0; i < j; i++) {
          row[i] = system[j][i].hi() == 0 ? row[i] : row[i].subtract(row[j].multiply(system[j][i]));
        }
      }
    }
  }

  private static void subtract(DD[] target, DD factor, DD[] source, int from) {
    Cancellation.check();
    for (int i = from; i < target.length && factor.hi() != 0; i++) {
      target[i] = source[i].hi() == 0 ? target[i] : target[i].subtract(factor.multiply(source[i]));
    }
  }
}
