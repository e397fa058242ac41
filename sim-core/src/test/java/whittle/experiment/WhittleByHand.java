package whittle.experiment;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import whittle.Fixtures;
import whittle.model.Fading;
import whittle.model.Scenario;
import whittle.model.Ties;
import whittle.policy.Policy;
import whittle.spi.Context;
import whittle.spi.MemorylessPolicy;
import whittle.spi.ScorePolicy;

/** The Whittle policy, written as its users would write one of their own. */
final class WhittleByHand {
  /** Among cells of equal index, the longer queue goes first. */
  static final Policy ON_COUNTS =
      Policy.ofMemoryless("on-counts", context -> onCounts(context.population().scenario()));

  static final Policy ON_SCORES = Policy.ofScores("on-scores", WhittleByHand::onScores);

  private WhittleByHand() {}

  static MemorylessPolicy onCounts(Scenario scenario) {
    double[][] index = Analysis.index(scenario);
    List<int[]> cells =
        IntStream.range(0, index.length)
            .boxed()
            .flatMap(
                k -> IntStream.range(0, index[k].length).mapToObj(state -> new int[] {k, state}))
            .filter(cell -> !scenario.atMost() || index[cell[0]][cell[1]] > 0)
            .sorted(
                Comparator.<int[]>comparingDouble(cell -> -index[cell[0]][cell[1]])
                    .thenComparingInt(cell -> -cell[1]))
            .toList();
    return (slot, channels, counts, served) -> {
      long left = channels;
      for (int i = 0; i < cells.size(); i++) {
        int[] cell = cells.get(i);
        served[cell[0]][cell[1]] = Math.min(left, counts[cell[0]][cell[1]]);
        left -= served[cell[0]][cell[1]];
      }
    };
  }

  private static ScorePolicy onScores(Context context) {
    double[][] index = Analysis.index(context.population().scenario());
    int[] classes = context.classes();
    return new ScorePolicy() {
      @Override
      public void score(long slot, int[] states, byte[] served, double[] scores) {
        Arrays.setAll(scores, user -> index[classes[user]][states[user]]);
      }

      @Override
      public double idleAtOrBelow() {
        return 0;
      }
    };
  }

  /**
   * Returns small scenarios in which no two cells of different classes tie, unless both are empty
   * queues.
   */
  static Scenario scenario(String name) {
    Scenario.Builder arm = Scenario.builder().arms(Fixtures.arm("three-states"));
    return switch (name) {
      case "queues" -> Scenario.builder().rates(3, 4).weights(1, 1.01).buffer(8).build();
      case "overload" ->
          Scenario.builder().rates(3, 4).weights(1, 1.01).buffer(6).alpha(0.25).build();
      case "fading" ->
          Scenario.builder().rates(4).buffer(5).fading(Fading.onOff(0.2, 0.5)).atMost(true).build();
      case "arm" -> arm.alpha(0.5).build();
      default -> arm.alpha(0.75).atMost(true).build();
    };
  }

  static Ties ties(Scenario scenario) {
    return scenario.hasQueues() ? Ties.LONGEST : Ties.RANDOM;
  }
}
