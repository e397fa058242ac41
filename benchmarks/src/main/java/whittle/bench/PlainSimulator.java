package whittle.bench;

import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;
import whittle.internal.engine.Setup;
import whittle.model.Scenario;

/**
 * The plain baseline: {@code int[]} queues, a counting pass over ranks, and a branching pass with
 * {@code SplittableRandom}. It serves tied users in index order and keeps only the cost, so it does
 * less than the engine that it is compared with. So do the other baselines.
 */
public final class PlainSimulator implements DoubleSupplier {
  private final Scenario scenario;
  private final int[][] queues;
  private final int[][] ranks;
  private final Cutoff cutoff;
  private final SplittableRandom random = new SplittableRandom(Workload.SEED);

  public PlainSimulator(Setup setup) {
    scenario = setup.population().scenario();
    queues = Workload.steadyStates(setup);
    ranks = setup.ranks().ranks();
    cutoff = new Cutoff(setup);
  }

  /**
   * Returns the baseline of a scenario and policy. Each call runs a slot, and gives its total cost.
   */
  static DoubleSupplier of(Setup setup) {
    Scenario scenario = setup.population().scenario();
    return !scenario.hasQueues()
        ? new PlainArms(setup)
        : scenario.hasLinks()
            ? new PlainFading(setup)
            : setup.ranksIfAny().isEmpty() ? new PlainFair(setup) : new PlainSimulator(setup);
  }

  @Override
  public double getAsDouble() {
    cutoff.among(queues, ranks);
    int level = (int) cutoff.level();
    int quota = cutoff.quota();
    int buffer = scenario.buffer();
    long packets = 0;
    for (int k = 0; k < queues.length; k++) {
      int[] users = queues[k];
      int[] rank = ranks[k];
      int rate = scenario.classes().get(k).rate();
      for (int i = 0; i < users.length; i++) {
        int queue = users[i];
        int own = rank[queue];
        packets += queue;
        if (own > level || (own == level && quota-- > 0)) {
          queue = Math.max(queue - rate, 0);
        }
        users[i] = Math.min(queue + random.nextInt(rate), buffer);
      }
    }
    return (double) packets;
  }
}
