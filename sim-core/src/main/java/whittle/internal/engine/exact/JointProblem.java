package whittle.internal.engine.exact;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;
import whittle.internal.arm.Cells;
import whittle.internal.arm.ClassModel;
import whittle.internal.arm.Dynamics;
import whittle.internal.engine.Starts;
import whittle.internal.planning.LongRun;
import whittle.internal.selection.Allocator;
import whittle.internal.selection.Discipline;
import whittle.internal.selection.Occupancy;
import whittle.internal.threads.Cancellation;
import whittle.model.Population;
import whittle.model.Scenario;

/**
 * The whole system of a few users as one Markov decision problem. Users of a class are
 * interchangeable, so a state is a multiset of states per class. The long run's costs are from the
 * empty start.
 */
public final class JointProblem implements ExactProblem {
  private final Population population;
  private final List<ClassModel> models;
  private final JointSize size;
  private final int states;
  private final int[] sizes;
  private final Multisets[] sets;
  private final ClassMoves[] moves;
  private final double[] ahead;
  private final int start;

  /** Prepares the problem, or refuses it if it is too large. */
  public JointProblem(Population population) {
    this.population = population;
    this.models = ClassModel.of(population.scenario());
    this.size = JointSize.require(population, models);
    this.states = size.states();
    sizes = new int[models.size()];
    sets = new Multisets[sizes.length];
    moves = new ClassMoves[sizes.length];
    Occupancy empty =
        Starts.users(
            population,
            models.stream().map(model -> model.arm().start(false)).toArray(double[][]::new));
    int inner = states;
    int posts = 1;
    for (int k = 0; k < sizes.length; k++) {
      Dynamics arm = models.get(k).arm();

      sizes[k] = (int) population.users(k);
      sets[k] = new Multisets(sizes[k], arm.states());
      inner /= sets[k].count(sizes[k]);
      posts *= new Multisets(sizes[k], arm.postDecisionStates()).count(sizes[k]);
      moves[k] = new ClassMoves(arm, sizes[k], inner);
    }
    ahead = new double[posts];
    start = number(empty);
  }

  /** Returns the joint state in which the users are so spread. */
  int number(Occupancy users) {
    int number = 0;
    for (int k = 0; k < sizes.length; k++) {
      Cells cells = users.cells(k);
      int[] sorted =
          cells
              .occupied()
              .flatMap(state -> IntStream.range(0, (int) cells.get(state)).map(user -> state))
              .toArray();
      number = number * sets[k].count(sizes[k]) + sets[k].number(sorted);
    }
    return number;
  }

  JointSize size() {
    return size;
  }

  @Override
  public int states() {
    return states;
  }

  @Override
  public double optimalCost(DoubleConsumer progress) {
    return solve(allChoices(), true, progress);
  }

  Choices allChoices() {
    return lister().all(population.scenario().atMost() ? 0 : channels(), channels());
  }

  @Override
  public void check(Discipline discipline) {
    if (discipline.ranksIfAny(population.scenario()).isEmpty()) {
      memoryless(discipline);
    }
  }

  private Allocator memoryless(Discipline discipline) {
    Scenario scenario = population.scenario();
    Allocator allocator =
        discipline.memoryless(population, new LongRun(scenario, discipline.ties()));
    size.requireTime(states * discipline.effort(scenario).nanos(), "policy", "another policy");
    return allocator;
  }

  @Override
  public double cost(Discipline discipline, DoubleConsumer progress) {
    Choices choices =
        discipline
            .ranksIfAny(population.scenario())
            .map(ranks -> lister().byRank(ranks, channels()))
            .orElseGet(() -> lister().by(memoryless(discipline), channels(), state -> true));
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
      spread();
      newest =
          IntStream.range(0, states).filter(state -> ahead[state] > 0 && !reached[state]).toArray();
      Arrays.stream(newest).forEach(state -> reached[state] = true);
    }
    return IntStream.concat(
            IntStream.of(start),
            IntStream.range(0, states).filter(state -> reached[state] && state != start))
        .toArray();
  }

  /** Returns the masses on the next states, after a policy's choices from these. */
  double[] advance(double[] masses, Choices policy) {
    Arrays.fill(ahead, 0);
    for (int state = 0; state < states; state++) {
      for (int entry = policy.firsts()[state]; entry < policy.firsts()[state + 1]; entry++) {
        ahead[policy.results()[entry]] += masses[state] * policy.chances()[entry];
      }
    }
    spread();
    return Arrays.copyOf(ahead, states);
  }

  /** Replaces masses on the post-decision states by those on the next states. */
  private void spread() {
    Cancellation.check();
    for (int k = moves.length - 1, length = ahead.length; k >= 0; k--) {
      length = moves[k].spread(ahead, length);
    }
  }

  ChoiceLister lister() {
    return new ChoiceLister(models, sets, sizes);
  }

  int channels() {
    return (int) population.channels();
  }

  /**
   * Returns the mean of these values after each joint post-decision state, in an array that the
   * next call reuses.
   */
  double[] average(double[] values) {
    Cancellation.check();
    System.arraycopy(values, 0, ahead, 0, states);
    int length = states;
    for (ClassMoves each : moves) {
      length = each.average(ahead, length);
    }
    return ahead;
  }
}
