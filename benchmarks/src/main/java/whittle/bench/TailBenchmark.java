package whittle.bench;

import java.util.List;
import java.util.OptionalDouble;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import whittle.experiment.Analysis;
import whittle.internal.selection.Discipline;
import whittle.internal.selection.Occupancy;
import whittle.internal.tail.Tail;
import whittle.internal.tail.Tilt;
import whittle.internal.tail.TiltedWalker;
import whittle.model.Population;
import whittle.model.Ties;
import whittle.policy.Policy;

/** The two methods for gaps too small to see, in the reference scenario. */
@State(Scope.Thread)
public class TailBenchmark extends Harness {
  @Param("1000000")
  public long users;

  private Population population;
  private Occupancy start;
  private List<Tilt> tilts;
  private TiltedWalker walker;
  private int slot;

  @Setup
  public void prepare() {
    var setup = Workload.setup("reference", users, "whittle");
    population = setup.population();
    start = setup.start();
    tilts =
        new Tail(population.scenario(), Discipline.of(Policy.WHITTLE, Ties.RANDOM))
            .sides(users, 1)
            .get(0)
            .tilts();
    walker = new TiltedWalker(setup, Workload.SEED);
  }

  /** One slot of a tilted path, with its weight. */
  @Benchmark
  public double slot() {
    if (slot == tilts.size()) {
      walker.startAt(start);
      slot = 0;
    }
    return walker.step(tilts.get(slot++));
  }

  /** A whole prediction, with its conditions. */
  @Benchmark
  public OptionalDouble predict() {
    return Analysis.predictedGap(population, Policy.WHITTLE, Ties.RANDOM);
  }
}
