package whittle.bench;

import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import whittle.internal.engine.CountsEngine;
import whittle.internal.engine.Engine;
import whittle.internal.engine.Ledger;
import whittle.internal.engine.users.UsersEngine;
import whittle.internal.series.BatchMeans;

/** One whole slot in steady state, with every statistic that a simulation keeps. */
@State(Scope.Thread)
public class SlotBenchmark extends Harness {
  @Param("reference")
  public String scenario;

  @Param("1000000")
  public long users;

  @Param("whittle")
  public String policy;

  /** The users engine's kernel, "vector" or "scalar"; or else "counts" for that engine. */
  @Param("vector")
  public String engine;

  @Param("1")
  public int threads;

  private final BatchMeans costs = new BatchMeans();
  private final BatchMeans regrets = new BatchMeans();
  private Engine running;
  private Ledger ledger;

  @Setup
  public void reachSteadyState() {
    var setup = Workload.setup(scenario, users, policy);
    running =
        engine.equals("counts")
            ? new CountsEngine(setup, Workload.SEED)
            : new UsersEngine(
                setup,
                Workload.SEED,
                new UsersEngine.Options(
                    Workload.isVector(engine, UsersEngine.kernelProviders(setup.models())),
                    threads,
                    0,
                    false));
    ledger = new Ledger(setup);
    Workload.reachSteadyState(running, setup);
  }

  @TearDown
  public void close() {
    running.close();
  }

  @Benchmark
  public double slot() {
    running.step(ledger);
    costs.add(ledger.cost());
    regrets.add(ledger.regret());
    return ledger.cost();
  }
}
