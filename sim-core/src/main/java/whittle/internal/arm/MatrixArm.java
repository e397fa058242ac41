package whittle.internal.arm;

import java.util.Arrays;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import whittle.model.Arm;

/** An arm with no structure: a row for each state and action, with just its entries above 0. */
public final class MatrixArm implements Dynamics {
  private static final Map<Arm, MatrixArm> KNOWN = new WeakHashMap<>();

  /** No computation follows a chain for so long that a rarer move would show. */
  private static final double NEVER = 1e-30;

  private final Object identity = new Object();
  private final double[] costs;
  private final double[][] chances;
  private final int[][] targets;
  private final int mostOutcomes;

  /** Takes each row and its cost: that of state s is 2s if idle, and 2s + 1 if served. */
  public MatrixArm(int states, IntFunction<double[]> rows, IntToDoubleFunction rowCosts) {
    costs = IntStream.range(0, 2 * states).mapToDouble(rowCosts).toArray();
    chances = new double[2 * states][];
    targets = new int[2 * states][];
    int[] all = IntStream.range(0, states).toArray();
    for (int row = 0; row < 2 * states; row++) {
      double[] full = rows.apply(row);
      int[] some = Arrays.stream(all).filter(to -> full[to] > 0).toArray();
      targets[row] = some.length == states ? all : some;
      chances[row] =
          some.length == states ? full : Arrays.stream(some).mapToDouble(to -> full[to]).toArray();
    }
    mostOutcomes = Arrays.stream(targets).mapToInt(row -> row.length).max().orElseThrow();
  }

  /** Returns the arm in this form; equal arms share one. */
  public static synchronized MatrixArm of(Arm arm) {
    return KNOWN.computeIfAbsent(
        arm,
        key ->
            new MatrixArm(
                key.states(),
                row -> key.transitions(row / 2, row % 2 == 1),
                row -> key.cost(row / 2, row % 2 == 1)));
  }

  /** Returns the Markov chain with these rows, whatever the action, and with no cost. */
  public static MatrixArm chain(double[][] transitions) {
    return new MatrixArm(transitions.length, row -> transitions[row / 2], row -> 0);
  }

  @Override
  public int states() {
    return costs.length / 2;
  }

  @Override
  public double cost(int state, boolean served) {
    return costs[row(state, served)];
  }

  @Override
  public int rows() {
    return costs.length;
  }

  @Override
  public int row(int state, boolean served) {
    return 2 * state + (served ? 1 : 0);
  }

  @Override
  public double[] chances(int row) {
    return chances[row];
  }

  @Override
  public void targets(int row, int[] into) {
    System.arraycopy(targets[row], 0, into, 0, targets[row].length);
  }

  @Override
  public int[] successors(int state, boolean served) {
    return targets[row(state, served)];
  }

  @Override
  public int mostOutcomes() {
    return mostOutcomes;
  }

  @Override
  public double[] start(boolean high) {
    double[] law = new double[states()];
    law[high ? law.length - 1 : 0] = 1;
    return law;
  }

  @Override
  public int[] traps() {
    return ClosedSets.of(states(), state -> successors(state, false));
  }

  @Override
  public Object identity() {
    return identity;
  }

  @Override
  public double unit(double centre, double reach) {
    var range =
        Arrays.stream(costs).filter(cost -> Math.abs(cost - centre) <= reach).summaryStatistics();
    return Math.max(0, range.getMax() - range.getMin());
  }

  /** A thin tail does not count: a move is needed if some states cannot be left without it. */
  @Override
  public double slowestChance() {
    double least = 1;
    for (int row = 0; row < rows(); row++) {
      int from = row;
      double leaving =
          IntStream.range(0, targets[row].length)
              .filter(i -> targets[from][i] != from / 2)
              .mapToDouble(i -> chances[from][i])
              .sum();
      least = leaving > 0 ? Math.min(least, leaving) : least;
    }
    for (boolean served : new boolean[] {false, true}) {
      int sets = closedSets(served, 0);
      while (least > NEVER && closedSets(served, least) > sets) {
        least /= 10;
      }
    }
    return least;
  }

  /** Returns how many closed sets one action's chain has without the moves below this chance. */
  private int closedSets(boolean served, double least) {
    int[] sets =
        ClosedSets.of(
            states(),
            state -> {
              int row = row(state, served);
              return IntStream.range(0, targets[row].length)
                  .filter(i -> chances[row][i] >= least)
                  .map(i -> targets[row][i])
                  .toArray();
            });
    return Arrays.stream(sets).max().orElseThrow() + 1;
  }
}
