package whittle.internal.rules;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import whittle.internal.arm.ClassModel;
import whittle.internal.arm.Dynamics;
import whittle.model.Population;
import whittle.model.Scenario;
import whittle.spi.Context;
import whittle.spi.ScorePolicy;

/**
 * The rate in this slot over the user's recent throughput, or 0 for an empty queue.
 *
 * @param window the throughput moves this fraction's inverse of the way to each slot's packets
 */
public record ProportionalFairRule(double window) implements ScoreRule {
  private static final double USUAL_WINDOW = 100;
  private static final double LEAST_THROUGHPUT = 1e-9;

  ProportionalFairRule() {
    this(USUAL_WINDOW);
  }

  @Override
  public String name() {
    return "proportional-fair";
  }

  @Override
  public int bytesPerUser() {
    return Double.BYTES + Short.BYTES;
  }

  @Override
  public void check(Scenario scenario) {
    Priorities.requireQueues(scenario, this);
  }

  @Override
  public ScorePolicy start(Context context) {
    Population population = context.population();
    List<Dynamics> queues =
        ClassModel.of(population.scenario()).stream().map(ClassModel::arm).toList();
    int[][] sent =
        ClassRanges.byRange(
            population,
            queues.stream()
                .map(queue -> IntStream.range(0, queue.states()).map(queue::sent).toArray())
                .toArray(int[][]::new));
    double[][] rates =
        ClassRanges.byRange(
            population,
            queues.stream()
                .map(
                    queue ->
                        IntStream.range(0, queue.states())
                            .mapToDouble(state -> queue.level(state) == 0 ? 0 : queue.rate(state))
                            .toArray())
                .toArray(double[][]::new));
    double[] throughputs = new double[(int) population.users()];
    short[] couldSend = new short[throughputs.length];
    Arrays.fill(throughputs, 1);
    int[] firsts = ClassRanges.of(population);
    return (slot, states, served, scores) -> {
      // Slot 0 has no slot before it to learn from.
      double step = slot == 0 ? 0 : 1 / window;
      for (int k = 0; k < rates.length; k++) {
        double[] rate = rates[k];
        int[] packets = sent[k];
        for (int user = firsts[k], end = firsts[k + 1]; user < end; user++) {
          double moved =
              throughputs[user] + step * (served[user] * couldSend[user] - throughputs[user]);
          double throughput = moved > LEAST_THROUGHPUT ? moved : LEAST_THROUGHPUT;
          throughputs[user] = throughput;
          couldSend[user] = (short) packets[states[user]];
          scores[user] = rate[states[user]] / throughput;
        }
      }
    };
  }
}
