package whittle.experiment;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import whittle.internal.episode.EpisodeRun;
import whittle.internal.lists.LazyList;
import whittle.internal.series.Student;
import whittle.stats.Estimate;

/**
 * What independent runs of an {@link Episode} showed. Costs are per user, and intervals are 95%.
 */
public final class EpisodeResult {
  private final EpisodeBound bound;
  private final double[] costs;
  private final double[] regrets;
  private final Optional<Estimate> gap;
  private final List<Estimate> trajectory;
  private final Estimate finalCost;
  private final List<Estimate> classCosts;
  private final List<Estimate> userCosts;
  private final EngineType engine;
  private final boolean metPrecision;
  private final double seconds;
  final Optional<Estimate> meanDistance;
  final Optional<Estimate> largestDistance;

  EpisodeResult(EpisodeBound bound, EpisodeRun run) {
    this.bound = bound;
    costs = run.costs();
    regrets = run.regrets();
    gap = run.gap();
    trajectory = run.tally().slotCosts();
    finalCost = run.tally().finalCost();
    classCosts = run.tally().classCosts();
    int users = (int) run.plan().population().users();
    userCosts = run.tally().users().map(sums -> LazyList.view(users, sums::cost)).orElse(List.of());
    engine = EngineType.valueOf(run.plan().engine().name());
    metPrecision = run.metPrecision();
    seconds = run.seconds();
    meanDistance = run.tally().meanDistance();
    largestDistance = run.tally().largestDistance();
  }

  /** Returns the bound from the same whole users. */
  public EpisodeBound bound() {
    return bound;
  }

  /** Returns the discounted total. */
  public Estimate cost() {
    return Student.ofSample(costs);
  }

  /** Returns the cost less the bound, by the mean regret; nothing if too few episodes had any. */
  public Optional<Estimate> gap() {
    return gap;
  }

  /**
   * Returns this cost less that of another policy in the same episode, paired by replication if
   * they have as many. If either gap is resolved it is the difference of the regrets, which is far
   * more precise.
   */
  public Estimate costLess(EpisodeResult other) {
    boolean byRegret =
        bound.bound() == other.bound.bound() && (gap.isPresent() || other.gap.isPresent());
    double[] ours = byRegret ? regrets : costs;
    double[] theirs = byRegret ? other.regrets : other.costs;
    if (ours.length == theirs.length) {
      return Student.ofSample(
          IntStream.range(0, ours.length).mapToDouble(i -> ours[i] - theirs[i]).toArray());
    }
    Estimate first = Student.ofSample(ours);
    Estimate second = Student.ofSample(theirs);
    return Student.of(
        first.mean() - second.mean(),
        StrictMath.hypot(first.stderr(), second.stderr()),
        Math.min(ours.length, theirs.length) - 1);
  }

  /** Returns each slot's cost, with no discount. */
  public List<Estimate> trajectory() {
    return trajectory;
  }

  /** Returns the cost of the state after the last slot, with no discount. */
  public Estimate finalCost() {
    return finalCost;
  }

  /**
   * Returns each class's discounted total, per user of that class. The users of a roster are one.
   */
  public List<Estimate> classCosts() {
    return classCosts;
  }

  /**
   * Returns each user's discounted total, if the users are those of a roster; and otherwise none.
   */
  public List<Estimate> userCosts() {
    return userCosts;
  }

  /** Returns the number of episodes. */
  public int replications() {
    return costs.length;
  }

  /** Returns the engine that ran them. */
  public EngineType engine() {
    return engine;
  }

  /** Returns whether the precision that was asked for, if any, was reached. */
  public boolean metPrecision() {
    return metPrecision;
  }

  /** Returns the time that the episodes took, JIT compilation included. */
  public double seconds() {
    return seconds;
  }
}
