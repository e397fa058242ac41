package whittle.bench;

import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import whittle.experiment.Analysis;
import whittle.internal.theory.ClassTheory;
import whittle.model.ArrivalLaw;
import whittle.model.Scenario;

/** The index and the bound of one class from nothing, against the buffer. */
@State(Scope.Thread)
public class TheoryBenchmark extends Harness {
  @Param("50")
  public int buffer;

  /** "dense" is a random arm with as many states as the queue. */
  @Param({"uniform", "poisson", "dense"})
  public String arrivals;

  private Scenario scenario;

  @Setup
  public void prepare() {
    ArrivalLaw law = arrivals.equals("uniform") ? ArrivalLaw.uniform() : ArrivalLaw.poisson(4.5);
    scenario =
        (arrivals.equals("dense")
                ? Scenario.builder().arms(Scenarios.denseArm(buffer + 1))
                : Scenario.builder().rates(10).buffer(buffer).arrivals(law))
            .build();
  }

  @Benchmark
  public double[][] index() {
    ClassTheory.forgetAll();
    return Analysis.index(scenario, 1).index();
  }

  @Benchmark
  public double bound() {
    ClassTheory.forgetAll();
    return Analysis.bound(scenario);
  }
}
