package whittle.bench;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import whittle.internal.engine.CountsEngine;
import whittle.internal.engine.Engine;
import whittle.internal.engine.Ledger;
import whittle.internal.planning.Replanner;
import whittle.model.Scenario;

/**
 * A whole slot of lp-update in the long run on the three-state arm, or one call of linprog for the
 * counts of such a slot. Before it is timed, HiGHS must serve as lp-update's plans do.
 */
@State(Scope.Thread)
public class ReplanBenchmark extends Harness {
  private static final int LOOKAHEAD = 10;
  private static final int RECORDED_SLOTS = 200;

  /** Or "highs", which needs a Python with SciPy. */
  @Param("whittle")
  public String solver;

  @Param("1000")
  public long users;

  private final List<double[]> recorded = new ArrayList<>();
  private Engine engine;
  private Ledger ledger;
  private @Nullable Highs highs;
  private int next;

  @Setup
  public void prepare() throws IOException {
    var setup = Workload.setup("three-states", users, "lp-update");
    engine = new CountsEngine(setup, Workload.SEED);
    ledger = new Ledger(setup);
    Workload.reachSteadyState(engine, setup);
    if (solver.equals("highs")) {
      Scenario scenario = setup.population().scenario();
      double[][] values = {setup.regrets().get(0).values()};
      highs = new Highs(scenario, LOOKAHEAD, 1, new int[] {0, 1, 2}, values);
      Replanner planner = Replanner.of(scenario, LOOKAHEAD);
      long[][] counts = engine.occupancy().newTable();
      for (int slot = 0; slot < RECORDED_SLOTS; slot++) {
        engine.occupancy().copyTo(counts);
        double[] masses =
            Arrays.stream(counts[0]).mapToDouble(count -> count / (double) users).toArray();
        double[] theirs = highs.solve(masses);
        planner.solve(slot, counts, users);
        for (int state = 0; state < masses.length; state++) {
          Highs.requireSame(theirs[1 + state], masses[state] * planner.chance(0, state));
        }
        recorded.add(masses);
        engine.step(ledger);
      }
    }
  }

  @TearDown
  public void close() {
    Optional.ofNullable(highs).ifPresent(Highs::close);
  }

  @Benchmark
  public double slot() throws IOException {
    if (highs != null) {
      return highs.solve(recorded.get(next++ % RECORDED_SLOTS))[0];
    }
    engine.step(ledger);
    return ledger.cost();
  }
}
