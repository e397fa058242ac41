package whittle.bench;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;
import whittle.experiment.Analysis;
import whittle.model.Population;
import whittle.model.UserClass;

/**
 * The baselines for a few different users. The top M are kept in a short sorted list, which beats a
 * sort at this size. A slot returns only its cost, and breaks no ties at random.
 */
abstract class PlainRoster implements DoubleSupplier {
  final SplittableRandom random = new SplittableRandom(Scenarios.SEED);
  final int[] states;
  final boolean[] served;
  private final double[][] indices;
  private final int[] best;
  private final double[] bestIndices;

  private PlainRoster(Population population) {
    indices = Analysis.index(population.scenario());
    states = new int[indices.length];
    served = new boolean[indices.length];
    best = new int[(int) population.channels()];
    bestIndices = new double[best.length];
  }

  static PlainRoster of(Population population) {
    return population.scenario().hasQueues() ? new Queues(population) : new TwoState(population);
  }

  final void choose() {
    Arrays.fill(bestIndices, Double.NEGATIVE_INFINITY);
    for (int user = 0; user < states.length; user++) {
      double index = indices[user][states[user]];
      served[user] = false;
      int place = best.length - 1;
      if (index > bestIndices[place]) {
        for (; place > 0 && bestIndices[place - 1] < index; place--) {
          best[place] = best[place - 1];
          bestIndices[place] = bestIndices[place - 1];
        }
        best[place] = user;
        bestIndices[place] = index;
      }
    }
    for (int user : best) {
      served[user] = true;
    }
  }

  private static final class TwoState extends PlainRoster {
    private final double[][] good;

    TwoState(Population population) {
      super(population);
      good =
          population.scenario().classes().stream()
              .map(each -> each.arm().orElseThrow())
              .map(
                  arm ->
                      IntStream.range(0, 4)
                          .mapToDouble(row -> arm.transitions(row / 2, row % 2 == 1)[1])
                          .toArray())
              .toArray(double[][]::new);
    }

    @Override
    public double getAsDouble() {
      choose();
      int reward = 0;
      for (int user = 0; user < states.length; user++) {
        reward += states[user];
        states[user] =
            random.nextDouble() < good[user][2 * states[user] + (served[user] ? 1 : 0)] ? 1 : 0;
      }
      return -reward;
    }
  }

  /** A state is twice the queue, plus 1 if the channel is on. */
  private static final class Queues extends PlainRoster {
    private final int[] rates;
    private final double[][] cumulative;
    private final double[][] onNext;

    Queues(Population population) {
      super(population);
      List<UserClass> users = List.copyOf(population.scenario().classes());
      rates = users.stream().mapToInt(UserClass::rate).toArray();
      cumulative =
          users.stream()
              .map(each -> each.arrivals().probabilities(each.rate()))
              .toArray(double[][]::new);
      for (double[] law : cumulative) {
        Arrays.parallelPrefix(law, Double::sum);
        law[law.length - 1] = 1;
      }
      onNext =
          users.stream()
              .map(
                  each ->
                      new double[] {each.fading().transition(0, 1), each.fading().transition(1, 1)})
              .toArray(double[][]::new);
    }

    @Override
    public double getAsDouble() {
      choose();
      int cost = 0;
      for (int user = 0; user < states.length; user++) {
        int queue = states[user] >> 1;
        int on = states[user] & 1;
        cost += queue;
        queue = Math.max(0, queue - (served[user] ? on * rates[user] : 0));
        double draw = random.nextDouble();
        int arrivals = 0;
        while (cumulative[user][arrivals] <= draw) {
          arrivals++;
        }
        states[user] =
            2 * Math.min(queue + arrivals, Rosters.BUFFER)
                + (random.nextDouble() < onNext[user][on] ? 1 : 0);
      }
      return cost;
    }
  }
}
