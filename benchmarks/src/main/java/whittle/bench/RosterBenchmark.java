package whittle.bench;

import java.io.IOException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import whittle.internal.engine.roster.RosterEngine;
import whittle.internal.engine.roster.RosterSetup;
import whittle.internal.selection.Discipline;
import whittle.model.InitialState;
import whittle.model.Population;
import whittle.model.Start;
import whittle.model.Ties;
import whittle.policy.Policy;

/** One slot of the Whittle policy on users who all differ. Ours keeps all that simulate does. */
@State(Scope.Thread)
public class RosterBenchmark extends Harness {
  @Param("1000000")
  public int users;

  /** Or "queues". */
  @Param("two-state")
  public String model;

  /** Or "plain", for a few users; or "numpy", for two-state ones. */
  @Param("whittle")
  public String solver;

  private Slot slot;
  private @Nullable NumpyRoster numpy;

  interface Slot {
    double run() throws IOException;
  }

  @Setup
  public void prepare() throws IOException {
    double[][] chances = Rosters.twoState(users);
    Population population =
        model.equals("queues") ? Rosters.ofQueues(users) : Rosters.ofTwoState(chances);
    switch (solver) {
      case "plain" -> slot = PlainRoster.of(population)::getAsDouble;
      case "numpy" -> {
        numpy = new NumpyRoster(chances, population);
        slot = numpy::slot;
      }
      default -> {
        RosterEngine engine =
            new RosterEngine(
                RosterSetup.of(
                    population,
                    Discipline.of(Policy.WHITTLE, Ties.RANDOM),
                    InitialState.of(Start.EMPTY)),
                Scenarios.SEED,
                0);
        slot =
            () -> {
              engine.step();
              return engine.cost() + engine.regret();
            };
      }
    }
    // This reaches the steady state, and waits for Python to start.
    for (int i = 0; i < 20; i++) {
      slot();
    }
  }

  @TearDown
  public void close() {
    Optional.ofNullable(numpy).ifPresent(NumpyRoster::close);
  }

  @Benchmark
  public double slot() throws IOException {
    return slot.run();
  }
}
