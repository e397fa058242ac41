package whittle.bench;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;
import whittle.internal.engine.Setup;
import whittle.model.Arm;

/** The baseline for one class of arms: each move is a search of its row's cumulative chances. */
final class PlainArms implements DoubleSupplier {
  private final int[][] states;
  private final int[][] ranks;
  private final double[][] cumulative;
  private final double[] costs;
  private final Cutoff cutoff;
  private final SplittableRandom random = new SplittableRandom(Workload.SEED);

  PlainArms(Setup setup) {
    Arm arm = setup.population().scenario().classes().get(0).arm().orElseThrow();
    states = Workload.steadyStates(setup);
    ranks = setup.ranks().ranks();
    cumulative = new double[2 * arm.states()][];
    costs = new double[cumulative.length];
    for (int row = 0; row < cumulative.length; row++) {
      costs[row] = arm.cost(row / 2, row % 2 == 1);
      cumulative[row] = arm.transitions(row / 2, row % 2 == 1);
      Arrays.parallelPrefix(cumulative[row], Double::sum);
      cumulative[row][arm.states() - 1] = 1;
    }
    cutoff = new Cutoff(setup);
  }

  @Override
  public double getAsDouble() {
    cutoff.among(states, ranks);
    int level = (int) cutoff.level();
    int quota = cutoff.quota();
    int[] users = states[0];
    int[] rank = ranks[0];
    double cost = 0;
    for (int i = 0; i < users.length; i++) {
      int own = rank[users[i]];
      int row = 2 * users[i] + (own > level || (own == level && quota-- > 0) ? 1 : 0);
      double[] chances = cumulative[row];
      double draw = random.nextDouble();
      int next = 0;
      while (chances[next] <= draw) {
        next++;
      }
      cost += costs[row];
      users[i] = next;
    }
    return cost;
  }
}
