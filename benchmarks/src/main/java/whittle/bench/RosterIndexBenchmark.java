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
import whittle.experiment.Analysis;

/** The indices of two-state users from their chances. markovianbandit must agree with them. */
@State(Scope.Thread)
public class RosterIndexBenchmark extends Harness {
  @Param("100000")
  public int users;

  /** Or "markovianbandit", which is called for each user. */
  @Param("whittle")
  public String solver;

  private double[][] chances;
  private @Nullable NumpyRoster python;

  @Setup
  public void prepare() throws IOException {
    chances = Rosters.twoState(users);
    if (solver.equals("markovianbandit")) {
      python = new NumpyRoster(chances, Rosters.ofTwoState(chances));
      // This waits for its import and its compiler, which are not measured.
      index();
    }
  }

  @TearDown
  public void close() {
    Optional.ofNullable(python).ifPresent(NumpyRoster::close);
  }

  @Benchmark
  public double index() throws IOException {
    return python == null
        ? Analysis.index(Rosters.ofTwoState(chances).scenario())[0][0]
        : python.indices();
  }
}
