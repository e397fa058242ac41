package whittle.internal.engine.users;

import java.util.Arrays;
import java.util.List;
import whittle.internal.engine.Setup;
import whittle.internal.kernel.Kernel;
import whittle.internal.kernel.Kernels;
import whittle.internal.kernel.Span;
import whittle.internal.random.Streams;
import whittle.internal.selection.Occupancy;

/** The users engine's parts, wired so that a test sees each user's queue, service and arrivals. */
final class Rig {
  final Occupancy present;
  final Occupancy served;
  final int[][] before;
  final int[][] arrivals;
  final int[][] after;
  final boolean[][] isServed;
  final double[] drops;

  private final Cohort[] cohorts;
  private final Selection selection;
  private final Worker worker;

  /** Has the same streams as the engine's cohorts, and so the same arrivals. */
  private final Cohort[] twins;

  Rig(Setup setup, long seed, boolean vector) {
    cohorts = cohorts(setup, seed);
    twins = cohorts(setup, seed);
    var random = new Streams(seed).next();
    selection =
        setup.policy().usesHistory()
            ? new FairSelection(setup, cohorts, random)
            : new RankSelection(setup, random);
    present = setup.start().copy();
    served = setup.emptyOccupancy();
    before = perUser();
    arrivals = perUser();
    after = perUser();
    isServed =
        Arrays.stream(cohorts).map(each -> new boolean[each.users]).toArray(boolean[][]::new);
    drops = new double[cohorts.length];
    Selection.Marker marker = selection.marker();
    Selection.Marker watched =
        new Selection.Marker() {
          /** Never takes the short cut, so that there are marks to see. */
          @Override
          public long prepare(Block block, double[] passed) {
            marker.prepare(block, passed);
            return 0;
          }

          @Override
          public void mark(Block block, Kernel kernel, long[] marks) {
            marker.mark(block, kernel, marks);
            for (int i = 0; i < block.users; i++) {
              isServed[block.cohort.userClass][block.firstUser() + i] =
                  block.cohort.lanes.isMarked(marks, i);
            }
          }
        };
    worker = new Worker(setup, blocks(cohorts), watched, vector, null);
  }

  void step() {
    blocks(cohorts).forEach(block -> read(block, block.queues, before));
    for (Block twin : blocks(twins)) {
      long[] drawn = new long[2 * twin.queues.length()];
      twin.cohort.arrivals.draw(
          Kernels.create(false, twin.cohort.lanes, 1),
          twin.generators,
          twin.redraws,
          twin.queues,
          drawn);
      read(twin, Span.of(drawn), arrivals);
    }
    selection.choose(present, served);
    worker.run();
    for (int k = 0; k < cohorts.length; k++) {
      present.clear(k);
      drops[k] = worker.report(k, present);
    }

    blocks(cohorts).forEach(block -> read(block, block.queues, after));
  }

  private static Cohort[] cohorts(Setup setup, long seed) {
    Streams streams = new Streams(seed);
    streams.next();
    Cohort[] cohorts = new Cohort[setup.models().size()];
    Arrays.setAll(cohorts, k -> new Cohort(setup, k, streams));
    return cohorts;
  }

  private static List<Block> blocks(Cohort[] cohorts) {
    return Arrays.stream(cohorts).flatMap(cohort -> Arrays.stream(cohort.blocks)).toList();
  }

  private int[][] perUser() {
    return Arrays.stream(cohorts).map(cohort -> new int[cohort.users]).toArray(int[][]::new);
  }

  private static void read(Block block, Span words, int[][] into) {
    for (int i = 0; i < block.users; i++) {
      into[block.cohort.userClass][block.firstUser() + i] = block.cohort.lanes.get(words, i);
    }
  }
}
