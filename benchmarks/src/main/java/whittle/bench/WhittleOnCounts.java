package whittle.bench;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import whittle.experiment.Analysis;
import whittle.model.Scenario;
import whittle.spi.MemorylessPolicy;

/**
 * The Whittle policy as a user would write it on counts: it fills the channels in order of index.
 */
final class WhittleOnCounts implements MemorylessPolicy {
  static final String NAME = "whittle-on-counts";

  // The cells, from the highest index down.
  private final int[] classes;
  private final int[] states;

  WhittleOnCounts(Scenario scenario) {
    double[][] index = Analysis.index(scenario);
    List<int[]> cells =
        IntStream.range(0, index.length)
            .boxed()
            .flatMap(
                k -> IntStream.range(0, index[k].length).mapToObj(state -> new int[] {k, state}))
            .sorted(Comparator.comparingDouble(cell -> -index[cell[0]][cell[1]]))
            .toList();
    classes = cells.stream().mapToInt(cell -> cell[0]).toArray();
    states = cells.stream().mapToInt(cell -> cell[1]).toArray();
  }

  @Override
  public void serve(long slot, long channels, long[][] counts, long[][] served) {
    long left = channels;
    for (int i = 0; i < states.length; i++) {
      long taken = Math.min(left, counts[classes[i]][states[i]]);
      served[classes[i]][states[i]] = taken;
      left -= taken;
    }
  }
}
