package whittle.internal.episode;

import java.util.Arrays;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import whittle.internal.engine.Setup;
import whittle.internal.engine.roster.RosterSetup;
import whittle.internal.limits.Limits;
import whittle.internal.planning.EpisodeProblem;
import whittle.internal.random.Streams;
import whittle.internal.run.Plan;
import whittle.internal.run.RunOptions;
import whittle.internal.selection.Discipline;
import whittle.internal.series.Student;
import whittle.internal.threads.InOrder;
import whittle.internal.threads.Parallel;
import whittle.model.Population;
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
    Population population = plan.population();
    Discipline discipline = plan.options().discipline();
    EpisodeProblem problem = start.problem();
    Player player =
        start
            .byUser()
            .<Player>map(
                users ->
                    new RosterPlayer(
                        new RosterSetup(population, discipline, problem, users), problem))
            .orElseGet(
                () ->
                    new ClassPlayer(
                        Setup.of(population, discipline, problem, start.users()), problem, path));
    EpisodeRun run = once(plan, player);
    while (!run.metPrecision()) {
      double excess = run.cost().halfWidth() / plan.options().precision().orElseThrow();
      double needed =
          run.costs.length * (excess > 1 ? Math.max(2, PRECISION_MARGIN * excess * excess) : 2);
      if (needed > Limits.REPLICATIONS) {
        break;
      }
      run = once(plan.withReplications((int) needed), player);
    }
    return run;
  }

  private static EpisodeRun once(Plan plan, Player player) {
    RunOptions options = plan.options();
    int count = options.replications();
    int blocks = Math.min(BLOCKS, count);
    player.prepare(plan);
    double[] costs = new double[count];
    double[] regrets = new double[count];
    InOrder<EpisodeTally> tallies = new InOrder<>(EpisodeTally::plus);
    AtomicInteger done = new AtomicInteger();
    long began = System.nanoTime();
    Parallel.forEach(
        blocks,
        plan.sideBySide(),
        block -> {
          EpisodeTally tally = player.emptyTally();
          for (int i = block; i < count; i += blocks) {
            Player.Totals totals =
                player.play(plan, Streams.replicationSeed(options.seed(), i), tally);
            costs[i] = totals.cost();
            regrets[i] = totals.regret();
            options.progress().accept((double) done.incrementAndGet() / count);
          }
          tallies.add(block, tally);
        });
    return new EpisodeRun(
        plan, costs, regrets, tallies.total(), (double) (System.nanoTime() - began) / 1e9);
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
