package whittle.internal.arm;

import java.util.Arrays;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import whittle.internal.facade.Facades;
import whittle.internal.limits.Limits;
import whittle.internal.markov.ClosedSets;
import whittle.internal.markov.SparseRows;
import whittle.model.Arm;

/** An arm with no structure: each state and action has a post-decision state of its own. */
final class MatrixArm implements Dynamics {
  private static final Map<Arm, MatrixArm> KNOWN = new WeakHashMap<>();

  /** No computation follows a chain for so long that a rarer move would show. */
  private static final double NEVER = 1e-30;

  private final Object identity;
  private final double[] costs;
  private final double[] finalCosts;
  private final SparseRows moves;

  /** The post-decision state of state s is 2s if idle, and 2s + 1 if served. */
  private MatrixArm(
      SparseRows moves,
      IntToDoubleFunction costs,
      IntToDoubleFunction finalCosts,
      Object identity) {
    this.moves = moves;
    this.identity = identity;
    this.costs = new double[2 * moves.states()];
    this.finalCosts = new double[moves.states()];
    Arrays.setAll(this.costs, costs);
    Arrays.setAll(this.finalCosts, finalCosts);
  }

  /**
   * Returns the arm in this form. Caches must not hold a large arm, so equal ones share a token.
   */
  static MatrixArm of(Arm arm) {
    if (arm.states() <= Limits.SMALL_ARM) {
      return of(arm, arm);
    }
    synchronized (KNOWN) {
      return KNOWN.computeIfAbsent(arm, key -> of(key, new Object()));
    }
  }

  private static MatrixArm of(Arm arm, Object identity) {
    return new MatrixArm(
        Facades.valueOf(arm), post -> arm.cost(post / 2, post % 2 == 1), arm::finalCost, identity);
  }

  /** Returns the Markov chain with this matrix, whatever the action, and with no cost. */
  static MatrixArm chain(double[][] transitions) {
    int states = transitions.length;
    return new MatrixArm(
        new SparseRows(2 * states, states, post -> transitions[post / 2]),
        post -> 0,
        state -> 0,
        new Object());
  }

  @Override
  public int states() {
    return costs.length / 2;
  }

  @Override
  public double cost(int state, boolean served) {
    return costs[postDecision(state, served)];
  }

  @Override
  public double finalCost(int state) {
    return finalCosts[state];
  }

  @Override
  public int postDecisionStates() {
    return costs.length;
  }

  @Override
  public int postDecision(int state, boolean served) {
    return 2 * state + (served ? 1 : 0);
  }

  @Override
  public double[] chances(int post) {
    return moves.chances(post);
  }

  @Override
  public void targets(int post, int[] into) {
    moves.targets(post, into);
  }

  @Override
  public int[] successors(int state, boolean served) {
    return moves.targets(postDecision(state, served));
  }

  @Override
  public int mostOutcomes() {
    return moves.mostOutcomes();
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
  public String describe(int state) {
    return "state " + state;
  }

  @Override
  public String sizeParameter() {
    return "arm";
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
    for (int post = 0; post < postDecisionStates(); post++) {
      int from = post;
      double leaving =
          IntStream.range(0, moves.targets(post).length)
              .filter(i -> moves.targets(from)[i] != from / 2)
              .mapToDouble(i -> moves.chances(from)[i])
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
              int post = postDecision(state, served);
              return IntStream.range(0, moves.targets(post).length)
                  .filter(i -> moves.chances(post)[i] >= least)
                  .map(i -> moves.targets(post)[i])
                  .toArray();
            });
    return Arrays.stream(sets).max().orElseThrow() + 1;
  }
}
