package whittle.experiment;

import java.util.Arrays;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import whittle.model.Arm;
import whittle.model.InitialState;
import whittle.model.Population;
import whittle.model.Scenario;

/** A seeded problem of a few users: dense, sparse, or with sure moves and tied costs. */
record RandomEpisode(Population population, Episode episode, double[][] start) {
  static RandomEpisode of(int seed) {
    Random random = new Random(new SplittableRandom(seed).nextLong());
    int classes = 1 + seed % 3 / 2;
    Arm[] arms = new Arm[classes];
    InitialState[] starts = new InitialState[classes];
    double[][] fractions = new double[classes][];
    int each = 2 + random.nextInt(classes == 1 ? 5 : 2);
    for (int k = 0; k < classes; k++) {
      arms[k] = arm(random, 2 + random.nextInt(3), seed % 4);
      double[] users = new double[arms[k].states()];
      random.ints(each, 0, users.length).forEach(state -> users[state]++);
      starts[k] = InitialState.mix(users);
      fractions[k] = Arrays.stream(users).map(count -> count / each / classes).toArray();
    }
    int users = each * classes;
    return new RandomEpisode(
        Scenario.builder()
            .arms(arms)
            .atMost(random.nextInt(3) == 0)
            .build()
            .population(users, 1 + random.nextInt(users)),
        Episode.of(1 + random.nextInt(6), random.nextBoolean() ? 1 : 0.8)
            .from(InitialState.byClass(starts)),
        fractions);
  }

  private static Arm arm(Random random, int states, int kind) {
    double[][][] moves = new double[2][states][states];
    int outcomes = kind == 0 ? 20 : kind == 1 ? 1 : 2;
    for (double[][] matrix : moves) {
      for (double[] row : matrix) {
        random.ints(outcomes, 0, states).forEach(to -> row[to] += 1.0 / outcomes);
      }
    }
    Supplier<double[]> costs =
        () ->
            kind % 2 == 0
                ? random.doubles(states, -1, 1).toArray()
                : random.ints(states, 0, 3).asDoubleStream().toArray();
    return Arm.ofCosts(moves[0], moves[1], costs.get(), costs.get()).withFinalCosts(costs.get());
  }

  Scenario scenario() {
    return population.scenario();
  }

  /** Returns the same problem with each arm changed. */
  Population with(UnaryOperator<Arm> change) {
    return Scenario.builder()
        .arms(
            scenario().classes().stream()
                .map(each -> change.apply(each.arm().orElseThrow()))
                .toArray(Arm[]::new))
        .atMost(scenario().atMost())
        .build()
        .population(population.users(), population.channels());
  }
}
