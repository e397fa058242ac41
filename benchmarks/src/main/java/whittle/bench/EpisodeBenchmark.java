package whittle.bench;

import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import whittle.experiment.EngineType;
import whittle.experiment.Episode;
import whittle.experiment.Simulation;
import whittle.model.Population;
import whittle.model.Scenario;
import whittle.model.StandardArms;

/** One episode of bernoulli:15 over 15 slots, through the public API, once its bound is known. */
@State(Scope.Thread)
public class EpisodeBenchmark extends Harness {
  private static final int EPISODES = 500;

  @Param("1000000")
  public long users;

  @Param("lp-priority")
  public String policy;

  @Param("counts")
  public String engine;

  private final Episode episode = Episode.of(15);
  private Population population;
  private Simulation simulation;

  @Setup
  public void plan() {
    Scenario scenario = Scenario.builder().arms(StandardArms.bernoulli(15)).build();
    population = scenario.population(users, users / 3);
    simulation =
        Simulation.builder()
            .policy(Workload.policy(policy, scenario))
            .engine(engine.equals("counts") ? EngineType.COUNTS : EngineType.USERS)
            .replications(EPISODES)
            .threads(1)
            .build();
  }

  @Benchmark
  @OperationsPerInvocation(EPISODES)
  public double episode() {
    return episode.simulate(population, simulation).cost().mean();
  }
}
