package whittle.internal.run;

import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.function.DoubleConsumer;
import whittle.internal.facade.Facade;
import whittle.internal.facade.Facades;
import whittle.internal.kernel.KernelChoice;
import whittle.internal.selection.Discipline;
import whittle.model.InitialState;

/**
 * What is asked of a long run: the internal form of the API's simulation. An empty value is chosen
 * by the {@link Plan}.
 *
 * @param delayUsers the most users per class whose packets are followed; 0 for none
 */
public record RunOptions(
    Discipline discipline,
    InitialState start,
    OptionalLong slots,
    OptionalLong warmup,
    int replications,
    long seed,
    Optional<EngineKind> engine,
    KernelChoice kernel,
    int threads,
    OptionalDouble precision,
    int delayUsers,
    DoubleConsumer progress) {
  public static RunOptions of(Facade<RunOptions> simulation) {
    return Facades.valueOf(simulation);
  }

  /**
   * Returns the options of one replication whose choices are the caller's, with no packets
   * followed.
   */
  RunOptions forStepping(Discipline choices, EngineKind kind) {
    return new RunOptions(
        choices,
        start,
        slots,
        warmup,
        1,
        seed,
        Optional.of(kind),
        kernel,
        threads,
        precision,
        0,
        progress);
  }

  /** Returns the options of so many episodes under a discipline that has been fitted to them. */
  RunOptions forEpisodes(Discipline fitted, OptionalLong horizon, int episodes) {
    return new RunOptions(
        fitted,
        start,
        horizon,
        OptionalLong.of(0),
        episodes,
        seed,
        engine,
        kernel,
        threads,
        precision,
        delayUsers,
        progress);
  }

  /** Returns whether the counts of cells would not be enough. */
  boolean needsUsers() {
    return !discipline.runsOnCounts() || delayUsers > 0;
  }
}
