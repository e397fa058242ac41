package whittle.internal.engine.roster;

import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.agrona.collections.IntArrayList;
import org.apache.commons.rng.UniformRandomProvider;
import whittle.internal.arm.ClassModel;
import whittle.internal.engine.Starts;
import whittle.internal.theory.RelaxedOptimum;
import whittle.model.InitialState;
import whittle.model.InputException;
import whittle.model.Population;
import whittle.model.Roster;
import whittle.model.Scenario;

/**
 * The users of a roster at slot 0: each in its own state if it has one, and otherwise as the run's
 * start says. One user cannot be rounded to a law, so where its start is a law, it is drawn.
 */
public final class RosterStart {
  private final Population population;

  /** By user: its state; or else the complement of where its law begins below. */
  private final int[] starts;

  /**
   * Laws end to end, as the states that they may give, and the chance of each or an earlier one.
   */
  private final int[] states;

  private final double[] cumulative;

  public RosterStart(Population population, Supplier<RelaxedOptimum> optimum, InitialState start) {
    this.population = population;
    Roster roster = population.roster().orElseThrow();
    List<ClassModel> models = ClassModel.inTurn(population.scenario());
    starts = new int[roster.users()];
    IntArrayList support = new IntArrayList();
    DoubleStream.Builder sums = DoubleStream.builder();
    for (int row = 0; row < roster.rows(); row++) {
      int user = roster.firstUser(row);
      int entry = roster.state(user).orElse(-1);
      if (entry < 0) {
        int k = roster.userClass(user);
        ClassModel model = models.get(k);
        double[] law =
            roster.queue(user).isPresent()
                ? atLength(model, roster.queue(user).getAsInt())
                : Starts.law(model, k, optimum, start);
        int[] possible = IntStream.range(0, law.length).filter(state -> law[state] > 0).toArray();
        entry = possible.length == 1 ? possible[0] : ~support.size();
        double sum = 0;
        for (int i = 0; entry < 0 && i < possible.length; i++) {
          sum += law[possible[i]];
          support.addInt(possible[i]);
          sums.add(i == possible.length - 1 ? 1 : Math.min(sum, Math.nextDown(1.0)));
        }
      }
      Arrays.fill(starts, user, roster.firstUser(row + 1), entry);
    }
    states = support.toIntArray();
    cumulative = sums.build().toArray();
  }

  /** Returns the law of a queue of one length whose link is in its stationary law. */
  private static double[] atLength(ClassModel model, int packets) {
    double[] empty = model.arm().start(false);
    int phases =
        (int)
            IntStream.range(0, empty.length).filter(state -> model.arm().level(state) == 0).count();
    return model.byState(state -> model.arm().level(state) == packets ? empty[state % phases] : 0);
  }

  /** Returns each user's state, or refuses the first whose start is left to chance. */
  public int[] states() {
    for (int user = 0; user < starts.length; user++) {
      if (starts[user] < 0) {
        throw new InputException(
            "population",
            population.roster().orElseThrow().nameOfUser(user)
                + " starts in a state that is left to chance; give its state, or its queue with"
                + " rate_now and on");
      }
    }
    return starts.clone();
  }

  int[] draw(UniformRandomProvider random) {
    int[] drawn = starts.clone();
    for (int user = 0; states.length > 0 && user < drawn.length; user++) {
      if (drawn[user] < 0) {
        int at = ~drawn[user];
        for (double draw = random.nextDouble(); cumulative[at] <= draw; ) {
          at++;
        }
        drawn[user] = states[at];
      }
    }
    return drawn;
  }

  /** Returns the mean number of users, by class and state. */
  public double[][] meanUsers() {
    Scenario scenario = population.scenario();
    Roster roster = population.roster().orElseThrow();
    double[][] users = new double[scenario.classes().size()][];
    Arrays.setAll(users, k -> new double[scenario.states(k)]);
    for (int user = 0; user < starts.length; user++) {
      double[] own = users[roster.userClass(user)];
      if (starts[user] >= 0) {
        own[starts[user]]++;
        continue;
      }
      double before = 0;
      for (int at = ~starts[user]; before < 1; before = cumulative[at++]) {
        own[states[at]] += cumulative[at] - before;
      }
    }
    return users;
  }
}
