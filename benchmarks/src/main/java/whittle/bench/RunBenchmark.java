package whittle.bench;

import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import whittle.experiment.EngineType;
import whittle.experiment.KernelType;
import whittle.experiment.Simulation;
import whittle.model.Population;
import whittle.model.Start;
import whittle.policy.Policy;

/**
 * A short run through the public API alone, per slot, with its set-up included. So the same code
 * times this build and an earlier release.
 */
@State(Scope.Thread)
@Warmup(iterations = 1, time = 1, timeUnit = TimeUnit.MILLISECONDS)
@Measurement(iterations = 2, time = 1, timeUnit = TimeUnit.MILLISECONDS)
public class RunBenchmark extends Harness {
  private static final int SLOTS = 200;

  @Param("reference")
  public String scenario;

  @Param("1000000")
  public long users;

  @Param("whittle")
  public String policy;

  /** "this", or the release whose library scripts/bench has put first on the class path. */
  @Param("this")
  public String build;

  private Population population;
  private Simulation simulation;

  @Setup
  public void plan() {
    String library = Simulation.class.getProtectionDomain().getCodeSource().getLocation().getPath();
    if (!build.equals("this") && !library.endsWith("release-" + build + ".jar")) {
      throw new IllegalArgumentException(
          "release " + build + " is not on the class path; use scripts/bench --ratio " + build);
    }
    population = Scenarios.named(scenario).population(users);
    simulation =
        Simulation.builder()
            .policy(Policy.named(policy))
            .engine(EngineType.USERS)
            .kernel(KernelType.VECTOR)
            .threads(1)
            .start(Start.FIXED_POINT)
            .warmup(0)
            .slots(SLOTS)
            .build();
  }

  @Benchmark
  @OperationsPerInvocation(SLOTS)
  public double slot() {
    return simulation.run(population).cost().mean();
  }
}
