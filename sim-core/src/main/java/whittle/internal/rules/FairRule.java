package whittle.internal.rules;

import java.util.List;
import java.util.Optional;
import org.apache.commons.rng.UniformRandomProvider;
import whittle.internal.arm.Dynamics;
import whittle.internal.theory.Ratio;
import whittle.internal.theory.RelaxedOptimum;
import whittle.model.Population;
import whittle.model.Scenario;

/**
 * The paper's Θ: the Whittle index times each user's own cost so far.
 *
 * <p>Dividing by the number of slots changes no order, so it is left out. A score is one correctly
 * rounded division of whole numbers, so scores that are equal as fractions tie as doubles.
 */
final class FairRule implements ScoreRule {
  private final RankRule index = new WhittleRule();

  @Override
  public String name() {
    return "fair";
  }

  @Override
  public int bytesPerUser() {
    return Double.BYTES;
  }

  @Override
  public void check(Scenario scenario) {
    Priorities.requireQueues(scenario, this);
    index.priorities(scenario);
  }

  @Override
  public Optional<RankRule> resembles() {
    return Optional.of(index);
  }

  @Override
  public Scorer start(Population population, RelaxedOptimum optimum, UniformRandomProvider random) {
    Scenario scenario = population.scenario();
    List<List<Ratio>> indices = index.priorities(scenario);
    double[][] tables = new double[indices.size()][];
    for (int k = 0; k < tables.length; k++) {
      Ratio weight = Ratio.of(scenario.classes().get(k).weight());
      Dynamics arm = optimum.classes().get(k).model().arm();
      // Each state has its queue length, and its weighted index as a numerator and a denominator.
      tables[k] = new double[4 * arm.states()];
      for (int state = 0; state < arm.states(); state++) {
        tables[k][4 * state] = arm.level(state);
        System.arraycopy(
            indices.get(k).get(state).times(weight).terms(), 0, tables[k], 4 * state + 1, 2);
      }
    }
    double[] sums = new double[(int) population.users()];
    return (userClass, first, count, states, served, scores) -> {
      double[] table = tables[userClass];
      for (int i = 0; i < count; i++) {
        int at = 4 * states[i];
        double sum = sums[first + i] + table[at];
        sums[first + i] = sum;
        scores[first + i] = table[at + 1] * sum / table[at + 2];
      }
    };
  }
}
