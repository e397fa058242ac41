package whittle.internal.engine.users;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import whittle.internal.arm.ClassModel;
import whittle.internal.engine.Ledger;
import whittle.internal.engine.Setup;
import whittle.internal.kernel.Kernels;
import whittle.internal.random.Streams;
import whittle.internal.selection.Chunk;

/** The users engine, watched so that a test sees each user's state, service and arrivals. */
final class Rig {
  final Ledger ledger;
  final int[][] before;
  final int[][] arrivals;
  final int[][] after;
  final boolean[][] isServed;
  final UsersEngine engine;

  /** Has the same streams as the engine's chunks, and so the same arrivals. */
  private final List<SeededChunk> twins;

  private final Kernels kernels;

  Rig(Setup setup, long seed, boolean vector) {
    int classes = setup.models().size();
    Streams streams = new Streams(seed);
    streams.next();
    twins =
        IntStream.range(0, classes)
            .boxed()
            .flatMap(k -> SeededChunk.of(setup, k, streams).stream())
            .toList();
    kernels =
        new Kernels(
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
            new UsersEngine.Options(vector, 1, 0, false),
            (chunk, mask) -> {
              for (int i = 0; i < chunk.users; i++) {
                isServed[chunk.userClass][chunk.first + i] = mask.serves(chunk.lanes, i);
                if (chunk.state(i) > mask.highestIdle() && !mask.serves(chunk.lanes, i)) {
                  throw new AssertionError("a user idles above " + mask.highestIdle());
                }
              }
            });
  }

  void step() {
    Arrays.setAll(before, engine::states);
    for (SeededChunk twin : twins) {
      Chunk chunk = twin.chunk();
      Workspace nobodyServed = new Workspace(chunk.states.length(), before.length);
      twin.mover().move(twin, kernels.of(chunk.lanes), nobodyServed);
      long[] drawn = nobodyServed.draws.values;
      for (int i = 0; i < chunk.users; i++) {
        arrivals[chunk.userClass][chunk.first + i] = chunk.lanes.get(drawn, i);
      }
    }
    engine.step(ledger);
    Arrays.setAll(after, engine::states);
  }
}
