package whittle.bench;

import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import whittle.internal.kernel.KernelProvider;
import whittle.internal.kernel.Lanes;
import whittle.internal.random.Streams;
import whittle.internal.selection.MaskSelector;
import whittle.internal.selection.RankTable;

/** The scheduler's fast form: queues as bytes, classes contiguous, and the answer as a mask. */
@State(Scope.Thread)
public class MaskBenchmark extends Harness {
  @Param("1000000")
  public int users;

  /** A kernel's name, or "quickselect". */
  @Param({"vector", "scalar", "quickselect"})
  public String method;

  /** "steady" has half the users served; "jumping" has another share in each call. */
  @Param("steady")
  public String cutoff;

  private byte[][] inputs;
  private int[] sizes;
  private int[] channels;
  private byte[] mask;
  private Method selector;
  private int turn;

  /** A way to fill a mask. */
  private interface Method {
    void select(byte[] states, int[] classSizes, int channels, byte[] mask);
  }

  /** Also checks that the method picks users of the highest ranks. */
  @Setup
  public void reachSteadyState() {
    Snapshots snapshots = Snapshots.of(users);
    RankTable table = snapshots.setup().ranks();
    inputs = new byte[snapshots.queues().length][users];
    for (int i = 0; i < inputs.length * users; i++) {
      inputs[i / users][i % users] = (byte) snapshots.queues()[i / users][i % users];
    }
    sizes = new int[] {users / 2, users - users / 2};
    channels =
        new SplittableRandom(Workload.SEED)
            .ints(1021, 1, users)
            .map(any -> cutoff.equals("jumping") ? any : users / 2)
            .toArray();
    mask = new byte[users];
    selector =
        method.equals("quickselect")
            ? new Selectors(table.ranks(), users)::quickselect
            : counting(table)::select;
    selector.select(inputs[0], sizes, users / 2, mask);
    snapshots.check(method, IntStream.range(0, users).filter(user -> mask[user] == 1));
  }

  @Benchmark
  public byte[] select() {
    turn = (turn + 1) & Integer.MAX_VALUE;
    selector.select(inputs[turn % inputs.length], sizes, channels[turn % channels.length], mask);
    return mask;
  }

  @Benchmark
  @BenchmarkMode(Mode.SampleTime)
  @Measurement(iterations = 1, time = 1_500, timeUnit = TimeUnit.MILLISECONDS)
  public byte[] latency() {
    return select();
  }

  private MaskSelector counting(RankTable table) {
    MaskSelector counting = new MaskSelector(table, new Streams(Workload.SEED).next());
    if (Workload.isVector(method, List.of(KernelProvider.of(Lanes.BYTES)))) {
      counting.useVectors();
    }
    return counting;
  }
}
