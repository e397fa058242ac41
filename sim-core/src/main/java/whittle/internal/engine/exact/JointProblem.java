package whittle.internal.engine.exact;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;
import whittle.internal.arm.Cells;
import whittle.internal.arm.ClassModel;
import whittle.internal.arm.Dynamics;
import whittle.internal.engine.Setup;
import whittle.internal.selection.Discipline;
import whittle.internal.selection.Occupancy;
import whittle.internal.threads.Cancellation;
import whittle.model.Population;

/**
 * The whole system of a few users as one Markov decision problem. Users of a class are
 * interchangeable, so a state is a multiset of states per class. Costs are from the empty start.
 */
public final class JointProblem {
  private final Population population;
  private final List<ClassModel> models;
  private final int states;
  private final int[] sizes;
  private final Multisets[] sets;
  private final ClassMoves[] moves;
  private final double[] ahead;
  private int start;

  /** Prepares the problem, or refuses it if it is too large. */
  public JointProblem(Population population) {
    this.population = population;
    this.models = ClassModel.of(population.scenario());
    this.states = JointSize.require(population, models);
    sizes = new int[models.size()];
    sets = new Multisets[sizes.length];
    moves = new ClassMoves[sizes.length];
    Occupancy empty =
        Setup.wholeUsers(
            population,
            models.stream().map(model -> model.arm().start(false)).toArray(double[][]::new));
    int inner = states;
    int posts = 1;
    for (int k = 0; k < sizes.length; k++) {
      Dynamics arm = models.get(k).arm();
      Cells cells = empty.cells(k);
      sizes[k] = (int) population.users(k);
      sets[k] = new Multisets(sizes[k], arm.states());
      inner /= sets[k].count(sizes[k]);
      posts *= new Multisets(sizes[k], arm.postDecisionStates()).count(sizes[k]);
      moves[k] = new ClassMoves(arm, sizes[k], inner);
      start +=
          inner
              * sets[k].number(
                  IntStream.range(0, arm.states())
                      .flatMap(
                          state -> IntStream.range(0, (int) cells.get(state)).map(user -> state))
                      .toArray());
    }
    ahead = new double[posts];
  }

  public int states() {
    return states;
  }

  /** Returns the least long-run cost per user. */
  public double optimalCost(DoubleConsumer progress) {
    return solve(
        lister().all(population.scenario().atMost() ? 0 : channels(), channels()), true, progress);
  }

  /** Refuses a policy that {@link #cost} would, before any long work. */
  public void check(Discipline discipline) {
    if (discipline.ranksIfAny(population.scenario()).isEmpty()) {
      discipline.memoryless(population);
    }
  }

  /** Returns a policy's long-run cost per user. */
  public double cost(Discipline discipline, DoubleConsumer progress) {
    Choices choices =
        discipline
            .ranksIfAny(population.scenario())
            .map(ranks -> lister().byRank(ranks, channels()))
            .orElseGet(() -> lister().by(discipline.memoryless(population), channels()));
    return solve(choices, false, progress);
  }

  private double solve(Choices choices, boolean minimise, DoubleConsumer progress) {
    double slowest =
        models.stream().mapToDouble(model -> model.arm().slowestChance()).min().orElseThrow();
    return new ValueIteration(
            choices, this::average, () -> reachable(choices), start, minimise, slowest, progress)
        .solve();
  }

  /** Returns the states that these choices can lead to, the start first. */
  private int[] reachable(Choices choices) {
    boolean[] reached = new boolean[states];
    reached[start] = true;
    int[] newest = {start};
    while (newest.length > 0) {
      Arrays.fill(ahead, 0);
      for (int state : newest) {
        IntStream.range(choices.firsts()[state], choices.firsts()[state + 1])
            .forEach(entry -> ahead[choices.results()[entry]] = 1);
      }
      for (int k = moves.length - 1, length = ahead.length; k >= 0; k--) {
        length = moves[k].spread(ahead, length);
      }
      newest =
          IntStream.range(0, states).filter(state -> ahead[state] > 0 && !reached[state]).toArray();
      Arrays.stream(newest).forEach(state -> reached[state] = true);
    }
    return IntStream.concat(
            IntStream.of(start),
            IntStream.range(0, states).filter(state -> reached[state] && state != start))
        .toArray();
  }

  private ChoiceLister lister() {
    return new ChoiceLister(models, sets, sizes);
  }

  private int channels() {
    return (int) population.channels();
  }

  /**
   * Returns the mean of these values after each joint post-decision state, in an array that the
   * next call reuses.
   */
  private double[] average(double[] values) {
    Cancellation.check();
    System.arraycopy(values, 0, ahead, 0, states);
    int length = states;
    for (ClassMoves each : moves) {
      length = each.average(ahead, length);
    }
    return ahead;
  }
}
