package whittle.internal.episode;

import java.util.Arrays;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import whittle.internal.engine.Engine;
import whittle.internal.engine.Setup;
import whittle.internal.engine.users.UsersEngine;
import whittle.internal.limits.Limits;
import whittle.internal.planning.EpisodeProblem;
import whittle.internal.random.Streams;
import whittle.internal.run.Plan;
import whittle.internal.run.RunOptions;
import whittle.internal.series.Student;
import whittle.internal.threads.Parallel;
import whittle.stats.Estimate;

/**
 * Independent episodes of one plan.
 *
 * @param costs each episode's discounted total per user
 * @param regrets likewise; their mean estimates the cost less the bound
 */
public record EpisodeRun(
    Plan plan, double[] costs, double[] regrets, EpisodeTally tally, double seconds) {
  /** Episodes are tallied in so many blocks at most, whatever the threads. */
  private static final int BLOCKS = 256;

  /** Rare regret gives a gap only if it was seen so often, and its mean is this precise. */
  private static final int FEWEST_WITH_REGRET = 30;

  private static final double LARGEST_RELATIVE_ERROR = 0.15;
  private static final double PRECISION_MARGIN = 1.3;

  /**
   * Runs the episodes. To reach a precision it starts again with more, so that the result is that
   * of a run which asked for those.
   *
   * @param path the fluid path to measure distances to, if any
   */
  public static EpisodeRun of(EpisodeStart start, Plan plan, Optional<EpisodePath> path) {
    Setup setup =
        Setup.of(plan.population(), plan.options().discipline(), start.problem(), start.users());
    EpisodeRun run = once(plan, setup, start.problem(), path);
    while (!run.metPrecision()) {
      double excess = run.cost().halfWidth() / plan.options().precision().orElseThrow();
      double needed =
          run.costs.length * (excess > 1 ? Math.max(2, PRECISION_MARGIN * excess * excess) : 2);
      if (needed > Limits.REPLICATIONS) {
        break;
      }
      run = once(plan.withReplications((int) needed), setup, start.problem(), path);
    }
    return run;
  }

  private static EpisodeRun once(
      Plan plan, Setup setup, EpisodeProblem episode, Optional<EpisodePath> path) {
    RunOptions options = plan.options();
    int count = options.replications();
    int atOnce = plan.sideBySide();
    int threadsEach = plan.threads() / atOnce;
    plan.prepareKernel(setup, atOnce * UsersEngine.threadsUsed(plan.population(), threadsEach));
    double[] costs = new double[count];
    double[] regrets = new double[count];
    EpisodeTally[] blocks = new EpisodeTally[Math.min(BLOCKS, count)];
    AtomicInteger done = new AtomicInteger();
    long began = System.nanoTime();
    Parallel.forEach(
        blocks.length,
        atOnce,
        block -> {
          blocks[block] = new EpisodeTally(setup, episode, path);
          for (int i = block; i < count; i += blocks.length) {
            long seed = Streams.replicationSeed(options.seed(), i);
            try (Engine engine = plan.open(setup, seed, threadsEach, true)) {
              EpisodeTally.Totals totals = blocks[block].play(engine);
              costs[i] = totals.cost();
              regrets[i] = totals.regret();
            }
            options.progress().accept((double) done.incrementAndGet() / count);
          }
        });
    Arrays.stream(blocks).skip(1).forEach(blocks[0]::addAll);
    return new EpisodeRun(
        plan, costs, regrets, blocks[0], (double) (System.nanoTime() - began) / 1e9);
  }

  public Estimate cost() {
    return Student.ofSample(costs);
  }

  /** Returns the gap, unless regret was seen too seldom to resolve it. */
  public Optional<Estimate> gap() {
    Estimate mean = Student.ofSample(regrets);
    long seen = Arrays.stream(regrets).filter(regret -> regret > 0).count();
    boolean common = 2 * seen > regrets.length;
    boolean precise =
        seen >= FEWEST_WITH_REGRET && mean.stderr() <= LARGEST_RELATIVE_ERROR * mean.mean();
    return common || precise ? Optional.of(mean) : Optional.empty();
  }

  /** Returns whether the precision that was asked for, if any, was reached. */
  public boolean metPrecision() {
    return plan.options().precision().stream().allMatch(wanted -> cost().halfWidth() <= wanted);
  }
}
