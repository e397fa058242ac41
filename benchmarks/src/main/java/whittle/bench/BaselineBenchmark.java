package whittle.bench;

import java.util.function.LongSupplier;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** One whole slot as it would be written without this project's kernels. */
@State(Scope.Thread)
public class BaselineBenchmark extends Harness {
  @Param("reference")
  public String scenario;

  @Param("1000000")
  public long users;

  /** "fair" sorts its scores; any other policy counts ranks. */
  @Param("whittle")
  public String policy;

  private LongSupplier step;

  @Setup
  public void settle() {
    var setup = Workload.setup(scenario, users, policy);
    step =
        setup.policy().usesHistory()
            ? new SortingFairSimulator(setup)::step
            : new PlainSimulator(setup)::step;
  }

  @Benchmark
  public long slot() {
    return step.getAsLong();
  }
}
