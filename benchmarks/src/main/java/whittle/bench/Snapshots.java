package whittle.bench;

import java.util.Arrays;
import java.util.BitSet;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import whittle.internal.engine.Setup;

/**
 * Steady-state queues of the reference scenario, with the first half of the users in class 0. Small
 * inputs come in many copies, so that no branch predictor can learn them.
 */
record Snapshots(Setup setup, int[] classes, int[][] queues) {
  private static final int USERS_IN_ROTATION = 200_000;

  static Snapshots of(int users) {
    Setup setup = Workload.setup("reference", USERS_IN_ROTATION, "whittle");
    int[][] steady = Workload.steadyStates(setup);
    int[] classes = IntStream.range(0, users).map(user -> user < users / 2 ? 0 : 1).toArray();
    SplittableRandom random = new SplittableRandom(Workload.SEED);
    return new Snapshots(
        setup,
        classes,
        Stream.generate(
                () ->
                    Arrays.stream(classes)
                        .map(k -> steady[k][random.nextInt(steady[k].length)])
                        .toArray())
            .limit(Math.max(1, USERS_IN_ROTATION / users))
            .toArray(int[][]::new));
  }

  /**
   * Throws unless these users of the first copy are distinct, and half of all, of the highest
   * ranks.
   */
  void check(String method, IntStream chosen) {
    int[][] ranks = setup.ranks().ranks();
    int[] all =
        IntStream.range(0, classes.length)
            .map(user -> ranks[classes[user]][queues[0][user]])
            .toArray();
    BitSet distinct = chosen.collect(BitSet::new, BitSet::set, BitSet::or);
    int lowest = distinct.stream().map(user -> all[user]).min().orElseThrow();
    if (distinct.cardinality() != all.length / 2
        || IntStream.range(0, all.length)
            .anyMatch(user -> all[user] > lowest && !distinct.get(user))) {
      throw new IllegalStateException(method + " did not pick the highest ranks");
    }
  }
}
