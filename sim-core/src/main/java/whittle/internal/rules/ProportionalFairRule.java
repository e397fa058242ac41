package whittle.internal.rules;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import whittle.internal.arm.Dynamics;
import whittle.internal.theory.RelaxedOptimum;
import whittle.model.Population;
import whittle.model.Scenario;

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
  public Scorer start(Population population, RelaxedOptimum optimum, UniformRandomProvider random) {
    List<Dynamics> queues = optimum.classes().stream().map(each -> each.model().arm()).toList();
    int[][] sent =
        queues.stream()
            .map(queue -> IntStream.range(0, queue.states()).map(queue::sent).toArray())
            .toArray(int[][]::new);
    double[][] rates =
        queues.stream()
            .map(
                queue ->
                    IntStream.range(0, queue.states())
                        .mapToDouble(state -> queue.level(state) == 0 ? 0 : queue.rate(state))
                        .toArray())
            .toArray(double[][]::new);
    double[] throughputs = new double[(int) population.users()];
    short[] couldSend = new short[throughputs.length];
    Arrays.fill(throughputs, 1);
    long[] scored = {0};
    return (userClass, first, count, states, served, scores) -> {
      // Slot 0 has no slot before it to learn from.
      double step = scored[0] < throughputs.length ? 0 : 1 / window;
      scored[0] += count;
      double[] rate = rates[userClass];
      int[] packets = sent[userClass];
      for (int i = 0, user = first; i < count; i++, user++) {
        double moved =
            throughputs[user] + step * (served[user] * couldSend[user] - throughputs[user]);
        double throughput = moved > LEAST_THROUGHPUT ? moved : LEAST_THROUGHPUT;
        throughputs[user] = throughput;
        couldSend[user] = (short) packets[states[i]];
        scores[user] = rate[states[i]] / throughput;
      }
    };
  }
}
