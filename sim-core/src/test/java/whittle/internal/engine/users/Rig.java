package whittle.internal.engine.users;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import whittle.internal.arm.ClassModel;
import whittle.internal.engine.Ledger;
import whittle.internal.engine.Setup;
import whittle.internal.kernel.KernelSet;
import whittle.internal.kernel.Marks;
import whittle.internal.random.Streams;
import whittle.internal.selection.Strip;

/** The users engine, watched so that a test sees each user's state, service and arrivals. */
final class Rig {
  final Ledger ledger;
  final int[][] before;
  final int[][] arrivals;
  final int[][] after;
  final boolean[][] isServed;
  final UsersEngine engine;

  /** Has the same streams as the engine's blocks, and so the same arrivals. */
  private final List<Block> twins;

  private final KernelSet kernels;

  Rig(Setup setup, long seed, boolean vector) {
    int classes = setup.models().size();
    Streams streams = new Streams(seed);
    streams.next();
    twins =
        IntStream.range(0, classes)
            .boxed()
            .flatMap(k -> Block.of(setup, k, streams).stream())
            .toList();
    kernels =
        new KernelSet(
            false, setup.models().stream().mapToInt(ClassModel::states).max().orElseThrow());
    ledger = new Ledger(setup);
    before = new int[classes][];
    after = new int[classes][];
    arrivals =
        IntStream.range(0, classes)
            .mapToObj(k -> new int[(int) setup.population().users(k)])
            .toArray(int[][]::new);
    isServed =
        Arrays.stream(arrivals).map(each -> new boolean[each.length]).toArray(boolean[][]::new);
    engine =
        new UsersEngine(
            setup,
            seed,
            vector,
            1,
            0,
            (strip, marks) -> {
              for (int i = 0; i < strip.users; i++) {
                isServed[strip.userClass][strip.first + i] = marks.isMarked(strip.lanes, i);
                if (strip.state(i) > marks.highestIdle() && !marks.isMarked(strip.lanes, i)) {
                  throw new AssertionError("a user idles above " + marks.highestIdle());
                }
              }
            });
  }

  void step() {
    Arrays.setAll(before, engine::states);
    for (Block twin : twins) {
      Strip strip = twin.strip();
      long[] drawn = new long[2 * strip.states.length()];
      Marks nobody = new Marks(strip.states.length());
      twin.mover().move(twin, nobody, kernels.of(strip.lanes), drawn, drawn.clone(), null);
      for (int i = 0; i < strip.users; i++) {
        arrivals[strip.userClass][strip.first + i] = strip.lanes.get(drawn, i);
      }
    }
    engine.step(ledger);
    Arrays.setAll(after, engine::states);
  }
}
