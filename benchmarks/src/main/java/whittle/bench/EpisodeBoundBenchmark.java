package whittle.bench;

import java.io.IOException;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import whittle.experiment.Episode;
import whittle.internal.episode.EpisodeStart;
import whittle.internal.planning.EpisodeProblem;
import whittle.model.Scenario;
import whittle.model.StandardArms;
import whittle.model.Start;
import whittle.model.Ties;

/** An episode's bound from nothing, by our solver or by HiGHS, which must then agree with it. */
@State(Scope.Thread)
public class EpisodeBoundBenchmark extends Harness {
  /** "bernoulli" is 40 slots of bernoulli:40; "queues" is 50 of the reference queues from full. */
  @Param({"bernoulli", "queues"})
  public String model;

  /** Or "highs", which needs a Python with SciPy. */
  @Param("whittle")
  public String solver;

  /** Of queues. Each further pair is like the first two, with a weight of its own. */
  @Param("2")
  public int classes;

  private Scenario scenario;
  private Episode episode;
  private @Nullable Highs highs;
  private double[] masses;
  private double ours;

  @Setup
  public void prepare() throws IOException {
    boolean queues = model.equals("queues");
    episode = queues ? Episode.of(50).from(Start.FULL) : Episode.of(40);
    Scenario.Builder builder = Scenario.builder();
    if (queues) {
      builder
          .rates(IntStream.range(0, classes).map(k -> k % 2 == 0 ? 5 : 10).toArray())
          .weights(IntStream.range(0, classes).mapToDouble(k -> 1 + (k - k % 2) / 64.0).toArray());
    } else {
      builder.arms(StandardArms.bernoulli(40)).alpha(1.0 / 3);
    }
    scenario = builder.build();
    EpisodeProblem problem =
        EpisodeStart.unrounded(scenario, Ties.RANDOM, episode.start(), episode.horizon(), 1);
    ours = problem.plan().bound();
    masses = Highs.start(problem);
    if (solver.equals("highs")) {
      highs = Highs.of(scenario, problem);
      // This waits for Python to start and to build the matrices, which is not measured.
      bound();
    }
  }

  @TearDown
  public void close() {
    Optional.ofNullable(highs).ifPresent(Highs::close);
  }

  @Benchmark
  public double bound() throws IOException {
    EpisodeProblem.forgetAll();
    double found = highs == null ? episode.bound(scenario).bound() : highs.solve(masses)[0];
    Highs.requireSame(found, ours);
    return found;
  }
}
