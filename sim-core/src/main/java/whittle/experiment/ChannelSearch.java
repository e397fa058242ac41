package whittle.experiment;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.LongPredicate;
import java.util.stream.LongStream;
import whittle.experiment.ChannelsResult.Trial;
import whittle.experiment.ChannelsResult.Verdict;
import whittle.internal.guard.Require;
import whittle.internal.limits.Limits;
import whittle.internal.run.Plan;
import whittle.internal.run.Runner;
import whittle.model.InputException;
import whittle.model.Population;

/**
 * Finds the fewest channels at which a policy meets some targets. Short runs steer a bisection, and
 * prove nothing. From where it ends, runs are lengthened until they decide: upwards for a number
 * that is met, and downwards for one that is missed.
 */
final class ChannelSearch {
  /** Each run at one number of channels is so many times as long as the one before. */
  private static final int GROWTH = 4;

  private static final int LENGTHS = 5;

  /** By default, the longest is so many times an ordinary run. */
  private static final int LONGEST = 16;

  private static final long FEWEST_SLOTS = 500;
  private static final int NEIGHBOURS = 2;
  private static final int REPLICATIONS_IF_STUCK = 16;
  private static final int USUAL_DELAY_USERS = 1_000;

  /** For progress: about so many runs follow the bisection. */
  private static final int USUAL_DECIDING_RUNS = 10;

  private final Population population;
  private final Simulation options;
  private final List<Target> targets;

  /** The slots of the runs at one number of channels, in turn. */
  private final long[] lengths;

  private final NavigableMap<Long, Trial> trials = new TreeMap<>();
  private final Map<Long, Integer> runsAt = new HashMap<>();

  /** The numbers of channels at which chance left users stuck, so that one run will not do. */
  private final Set<Long> stuck = new HashSet<>();

  private int runs;

  /** Checks everything, and runs nothing. */
  ChannelSearch(Population population, Simulation asked, List<Target> targets) {
    if (targets.isEmpty()) {
      throw new InputException("targets", "none is given; give at least one");
    }
    Simulation.Builder builder = asked.toBuilder();
    for (Target target : targets) {
      if (target.kind() != Target.Kind.COST && !population.scenario().hasQueues()) {
        throw new InputException(
            Target.parameter(target.kind()), "an arm has no packets; give it a cost as its target");
      }
      if (target.kind() == Target.Kind.P99 && population.roster().isPresent()) {
        builder.delays((int) Require.within("p99", population.users(), 1, Limits.DELAY_USERS));
      } else if (target.kind() == Target.Kind.P99 && asked.delayUsers() == 0) {
        builder.delays(USUAL_DELAY_USERS);
      }
    }
    this.population = population.withChannels(population.users());
    this.options = builder.build();
    this.targets = List.copyOf(targets);
    options.check(this.population);
    long longest = options.slots().orElse(LONGEST * Plan.of(this.population, options).slots());
    lengths =
        LongStream.iterate(longest, slots -> slots / GROWTH)
            .limit(LENGTHS)
            .filter(slots -> slots == longest || slots >= FEWEST_SLOTS)
            .sorted()
            .toArray();
  }

  ChannelsResult run() {
    long users = population.users();
    Verdict ofAll = decide(users);
    if (ofAll != Verdict.MET) {
      return new ChannelsResult(
          ofAll, OptionalLong.empty(), OptionalLong.empty(), List.copyOf(trials.values()));
    }
    // The bound rules out these and fewer, with no run.
    long tooFew =
        targets.stream()
            .filter(target -> target.kind() == Target.Kind.COST)
            .mapToLong(
                target -> Analysis.fewestChannels(population, target.limit()).orElse(users) - 1)
            .max()
            .orElse(0);
    long guess = bisect(tooFew, users, this::seemsMet);
    long high = gallop(guess, tooFew, users, channels -> decide(channels) == Verdict.MET);
    long low =
        gallop(Math.min(guess, high), tooFew, high, channels -> decide(channels) != Verdict.MISSED);
    for (long below = low - 1; below > tooFew && below >= low - 1 - NEIGHBOURS; below--) {
      // A class's delay need not fall as the channels grow, so fewer may do after all.
      if (seemsMet(below) && decide(below) != Verdict.MISSED) {
        low = gallop(below, tooFew, below, channels -> decide(channels) != Verdict.MISSED);
        below = low;
      }
    }
    high =
        trials.values().stream()
            .filter(trial -> trial.verdict() == Verdict.MET)
            .mapToLong(Trial::channels)
            .min()
            .orElse(high);
    LongStream.rangeClosed(high + 1, Math.min(users, high + NEIGHBOURS))
        .filter(above -> !seemsMet(above))
        .forEach(this::decide);
    return new ChannelsResult(
        ofAll,
        OptionalLong.of(Math.min(low, high)),
        OptionalLong.of(high),
        List.copyOf(trials.values()));
  }

  /**
   * Returns a number that passes while the one below does not, between one that fails and one that
   * passes.
   */
  static long bisect(long failing, long passing, LongPredicate test) {
    long below = failing;
    long above = passing;
    while (above - below > 1) {
      long middle = (below + above) >>> 1;
      if (test.test(middle)) {
        above = middle;
      } else {
        below = middle;
      }
    }
    return above;
  }

  /** Does the same from a guess, by steps that double. */
  private static long gallop(long guess, long failing, long passing, LongPredicate test) {
    long step = 1;
    if (guess == passing || test.test(guess)) {
      long passed = guess;
      for (; passed - step > failing && test.test(passed - step); step *= 2) {
        passed -= step;
      }
      return bisect(Math.max(failing, passed - step), passed, test);
    }
    long failed = guess;
    for (; failed + step < passing && !test.test(failed + step); step *= 2) {
      failed += step;
    }
    return bisect(failed, Math.min(passing, failed + step), test);
  }

  /** Returns whether the figures are within their limits, whatever their errors. */
  private boolean seemsMet(long channels) {
    return latest(channels).readings().stream()
        .noneMatch(reading -> reading.value().mean() > reading.target().limit());
  }

  private Verdict decide(long channels) {
    Trial trial = latest(channels);
    while (trial.verdict() == Verdict.UNDECIDED
        && runsAt.getOrDefault(channels, 0) < lengths.length) {
      trial = runAgain(channels);
    }
    return trial.verdict();
  }

  private Trial latest(long channels) {
    Trial trial = trials.get(channels);
    return trial == null ? runAgain(channels) : trial;
  }

  /** Each number of channels has its own streams, and so independent errors. */
  private Trial runAgain(long channels) {
    long slots = lengths[runsAt.merge(channels, 1, Integer::sum) - 1];
    int expected =
        Math.max(
            ++runs + 1,
            Long.SIZE - Long.numberOfLeadingZeros(population.users()) + USUAL_DECIDING_RUNS);
    Simulation.Builder builder =
        options.asPart(runs - 1, expected).toBuilder().seed(options.seed() + channels).slots(slots);
    if (options.replications().isEmpty() && stuck.contains(channels)) {
      builder
          .replications(REPLICATIONS_IF_STUCK)
          .slots(Math.max(lengths[0], slots / REPLICATIONS_IF_STUCK));
    }
    Trial trial =
        TargetJudge.judge(
            Runner.run(Plan.of(population.withChannels(channels), builder.build())), targets);
    trials.put(channels, trial);
    if (trial.doubts().contains(Doubt.STUCK)) {
      stuck.add(channels);
    }
    return trial;
  }
}
