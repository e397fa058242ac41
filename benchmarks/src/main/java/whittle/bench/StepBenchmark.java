package whittle.bench;

import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import whittle.experiment.EngineType;
import whittle.experiment.KernelType;
import whittle.experiment.Simulation;
import whittle.experiment.Stepper;
import whittle.model.Population;
import whittle.model.Start;
import whittle.spi.CountsPolicy;

/** One slot of the Whittle policy in a caller's own loop: read the counts, choose, and step. */
@State(Scope.Thread)
public class StepBenchmark extends Harness {
  @Param("1000000")
  public long users;

  /** As in {@link SlotBenchmark}. */
  @Param("vector")
  public String engine;

  private Stepper stepper;
  private CountsPolicy policy;
  private long channels;
  private long[][] counts;
  private long[][] served;

  @Setup
  public void open() {
    Population population = Scenarios.named("reference").population(users);
    stepper =
        Simulation.builder()
            .engine(engine.equals("counts") ? EngineType.COUNTS : EngineType.USERS)
            .kernel(engine.equals("vector") ? KernelType.VECTOR : KernelType.SCALAR)
            .threads(1)
            .start(Start.FIXED_POINT)
            .build()
            .stepper(population);
    policy = new WhittleOnCounts(population.scenario());
    channels = population.channels();
    counts = stepper.counts();
    served = stepper.counts();
  }

  @TearDown
  public void close() {
    stepper.close();
  }

  @Benchmark
  public double step() {
    stepper.counts(counts);
    policy.serve(stepper.slot(), channels, counts, served);
    stepper.step(served);
    return stepper.cost();
  }
}
