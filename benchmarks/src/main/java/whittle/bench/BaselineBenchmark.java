package whittle.bench;

import java.util.function.DoubleSupplier;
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

  @Param("whittle")
  public String policy;

  private DoubleSupplier step;

  @Setup
  public void reachSteadyState() {
    step = PlainSimulator.of(Workload.setup(scenario, users, policy));
  }

  @Benchmark
  public double slot() {
    return step.getAsDouble();
  }
}
