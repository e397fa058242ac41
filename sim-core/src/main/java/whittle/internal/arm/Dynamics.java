package whittle.internal.arm;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * How one user moves and what it costs: the one form in which theory and engines see an arm.
 *
 * <p>A slot has two halves. The action takes a state to a <em>row</em>, with no chance in it; for a
 * queue, that is what service leaves. Chance then takes the row to the next state, by one of a few
 * laws that rows share. Arrays that are returned must not be changed.
 */
public sealed interface Dynamics permits MatrixArm, Queue {
  int states();

  /** Returns one slot's cost, before the class's weight. */
  double cost(int state, boolean served);

  int rows();

  int row(int state, boolean served);

  /** Returns the probabilities of the row's outcomes. Rows of one law return one array. */
  double[] chances(int row);

  /** Writes the state that each of the row's outcomes leads to. */
  void targets(int row, int[] into);

  /** Returns a number of outcomes that no row exceeds. */
  int mostOutcomes();

  /** Returns the law of the state when a user starts at the low end, or at the high end. */
  double[] start(boolean high);

  /** Numbers the sets of states that a user who is never served cannot leave; others get -1. */
  int[] traps();

  /** Returns a small object that is equal for arms that move alike and cost the same. */
  Object identity();

  /**
   * Returns a typical difference between the costs that lie within reach of a centre, against which
   * rounding is judged. It is 0 if they are all equal.
   */
  double unit(double centre, double reach);

  /** Returns about the least chance of a move that the arm needs in order to forget its state. */
  double slowestChance();

  /** Returns the queue length, or else the state's number. */
  default int level(int state) {
    return state;
  }

  /** Returns the packets that a user sends if served. */
  default int sent(int state) {
    return 0;
  }

  /** Returns the packets that an outcome drops. Later outcomes drop no fewer. */
  default int dropped(int row, int outcome) {
    return 0;
  }

  /** Returns the mean packets per slot that are dropped beyond what {@link #dropped} counts. */
  default double foldedPackets() {
    return 0;
  }

  /** Returns, for each row, the mean of these values of the next state. */
  default double[] expect(double[] values) {
    double[] expected = new double[rows()];
    int[] targets = new int[mostOutcomes()];
    for (int row = 0; row < expected.length; row++) {
      double[] chances = chances(row);
      targets(row, targets);
      for (int i = 0; i < chances.length; i++) {
        expected[row] += chances[i] * values[targets[i]];
      }
    }
    return expected;
  }

  /** Adds to {@code next} where the mass in these rows goes. {@code targets} is scratch space. */
  default void spread(Cells rows, Cells next, int[] targets) {
    for (int row = rows.bottom(); row <= rows.top(); row++) {
      if (rows.get(row) != 0) {
        targets(row, targets);
        next.addEach(targets, chances(row), rows.get(row));
      }
    }
  }

  /** Returns the multiplications that {@link #spread} takes for a row, beyond a constant few. */
  default int spreadWork() {
    return mostOutcomes();
  }

  /** Returns the states that can follow a state under some action. */
  default int[] successors(int state) {
    return IntStream.concat(
            Arrays.stream(successors(state, false)), Arrays.stream(successors(state, true)))
        .toArray();
  }

  /** Returns the states that can follow a state. */
  default int[] successors(int state, boolean served) {
    int row = row(state, served);
    double[] chances = chances(row);
    int[] targets = new int[chances.length];
    targets(row, targets);
    return IntStream.range(0, chances.length)
        .filter(i -> chances[i] > 0)
        .map(i -> targets[i])
        .toArray();
  }
}
