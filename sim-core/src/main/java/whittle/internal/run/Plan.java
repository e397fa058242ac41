package whittle.internal.run;

import java.util.Arrays;
import java.util.Locale;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import whittle.internal.engine.CountsEngine;
import whittle.internal.engine.Engine;
import whittle.internal.engine.Setup;
import whittle.internal.engine.roster.RosterSetup;
import whittle.internal.engine.users.LastSlot;
import whittle.internal.engine.users.UsersEngine;
import whittle.internal.facade.Facade;
import whittle.internal.guard.Heap;
import whittle.internal.kernel.JvmSupport;
import whittle.internal.kernel.KernelChoice;
import whittle.internal.kernel.ServiceMask;
import whittle.internal.limits.HeapLimit;
import whittle.internal.limits.Limits;
import whittle.internal.measure.UserSums;
import whittle.internal.rules.Effort;
import whittle.internal.selection.Chunk;
import whittle.internal.selection.Discipline;
import whittle.internal.selection.RankTable;
import whittle.internal.warmup.Warmup;
import whittle.model.InputException;
import whittle.model.Population;
import whittle.model.Scenario;

/**
 * A run with every choice made and every limit checked. Making one is cheap.
 *
 * @param nanosPerSlot the frozen guess of {@link SlotCost}
 * @param bytes the heap that one replication takes
 * @param sharedBytes what all of them share, where that matters
 */
public record Plan(
    Population population,
    RunOptions options,
    EngineKind engine,
    long slots,
    double nanosPerSlot,
    long bytes,
    long sharedBytes) {

  /** The default run is the longest of these that fits the budget. */
  private static final long[] DEFAULT_SLOTS = {
    100_000, 50_000, 20_000, 10_000, 5_000, 2_000, 1_000
  };

  private static final long FEWEST_DEFAULT_SLOTS = 500;
  private static final double BUDGET_NANOS = 2e9;

  private static final long[] DEFAULT_EPISODES = {5_000, 2_000, 1_000, 500, 200, 100, 50, 20};
  private static final long FEWEST_DEFAULT_EPISODES = 10;

  /** Beginning an episode takes as long as so many slots. */
  private static final long SLOTS_TO_BEGIN = 10;

  /**
   * A warm-up may last so many default runs, up to so many slots, if that is more than its usual
   * cap.
   */
  private static final long DEFAULT_RUNS_PER_WARMUP = 5;

  private static final long LONGEST_CAP = 1 << 17;

  /**
   * How much {@link SlotCost} overrates a slot that scores each user, and what following a user's
   * packets adds.
   */
  private static final double SCORES_OVERRATED = 3;

  private static final double NANOS_PER_FOLLOWED_USER = 20;

  private static final long TYPICAL_WARMUP = 256;
  private static final double BRIEF_NANOS = 5e7;

  /** Occupancies, ranks and regrets, for each class and state. */
  private static final long BYTES_PER_CELL = 128;

  /** Plans a run on this machine. */
  public static Plan of(Population population, Facade<RunOptions> simulation) {
    Plan plan = forAnyHeap(population, simulation);
    plan.requireHeap();
    return plan;
  }

  /** Throws unless this JVM's heap holds one replication. */
  public void requireHeap() {
    if (HeapLimit.fitting(bytes, sharedBytes) < 1) {
      throw beyondHeap();
    }
  }

  private InputException beyondHeap() {
    boolean roster = population.roster().isPresent();
    boolean countsWould = engine == EngineKind.USERS && !options.needsUsers() && !roster;
    return Heap.refuse(
        roster ? "population" : "users",
        String.format(Locale.ROOT, "%,d users", population.users()),
        bytes + sharedBytes,
        countsWould ? ", or use the counts engine" : "");
  }

  /** Plans a run without asking whether this JVM's heap holds it. */
  public static Plan forAnyHeap(Population population, Facade<RunOptions> simulation) {
    return plan(population, RunOptions.of(simulation));
  }

  /**
   * Plans a run of the caller's own choices. It moves single users unless told not to, or they are
   * too many.
   */
  public static Plan forStepping(Population population, RunOptions asked, Discipline choices) {
    EngineKind usual =
        population.users() > Limits.USERS_IN_ARRAYS ? EngineKind.COUNTS : EngineKind.USERS;
    Plan plan = plan(population, asked.forStepping(choices, asked.engine().orElse(usual)));
    long kept = plan.engine == EngineKind.USERS ? LastSlot.BYTES_PER_USER * population.users() : 0;
    Plan whole =
        new Plan(
            population,
            plan.options,
            plan.engine,
            plan.slots,
            plan.nanosPerSlot,
            plan.bytes + kept,
            plan.sharedBytes);
    whole.requireHeap();
    return whole;
  }

  /**
   * Plans episodes of so many slots, without asking whether the heap holds them. By default they
   * take about as long as a long run would.
   *
   * @param fitted the options' discipline, as it is in the episode
   */
  public static Plan forEpisodes(
      Population population,
      RunOptions asked,
      Discipline fitted,
      int horizon,
      OptionalInt episodes) {
    long budget = plan(population, asked.forEpisodes(fitted, OptionalLong.empty(), 1)).slots();
    long usual =
        Arrays.stream(DEFAULT_EPISODES)
            .filter(count -> count * (horizon + SLOTS_TO_BEGIN) <= budget)
            .findFirst()
            .orElse(FEWEST_DEFAULT_EPISODES);
    return plan(
        population,
        asked.forEpisodes(fitted, OptionalLong.of(horizon), episodes.orElse((int) usual)));
  }

  private static Plan plan(Population population, RunOptions options) {
    Scenario scenario = population.scenario();
    RankTable.requireRule(scenario, options.discipline().ties());
    options.start().check(scenario);
    if (options.delayUsers() > 0 && !scenario.hasQueues()) {
      throw new InputException("delays", "an arm has no packets to follow; leave this out");
    }
    if (population.roster().isPresent()) {
      return forRoster(population, options);
    }
    SlotCost cost = SlotCost.of(population, options.discipline());
    EngineKind engine = engine(population, options, cost);
    boolean users = engine == EngineKind.USERS;
    Effort effort = options.discipline().effort(scenario);
    double nanos = (users ? cost.users() : cost.counts()) + effort.nanos();
    long cells = IntStream.range(0, scenario.classes().size()).mapToLong(scenario::states).sum();
    if (users && options.kernel() == KernelChoice.VECTOR) {
      JvmSupport.whyNotVector().ifPresent(Plan::refuseVectors);
    }
    return new Plan(
        population,
        options,
        engine,
        options.slots().orElse(defaultSlots(nanos)),
        nanos,
        BYTES_PER_CELL * cells
            + effort.bytes()
            + (users
                ? UsersEngine.bytes(population, options.discipline(), options.delayUsers())
                : 0),
        0);
  }

  private static Plan forRoster(Population population, RunOptions options) {
    if (options.engine().orElse(EngineKind.USERS) != EngineKind.USERS) {
      throw new InputException(
          "engine",
          "counts keeps no single users, and those of a population are measured one by one; use the"
              + " users engine");
    }
    if (options.kernel() == KernelChoice.VECTOR) {
      refuseVectors("the users of a population move one by one");
    }
    Discipline discipline = options.discipline();
    long shared = RosterSetup.sharedBytes(population);
    Effort effort = discipline.effort(population.scenario());
    double nanos = SlotCost.ofRoster(population, discipline) + effort.nanos();
    long sums = UserSums.bytes(population);
    return new Plan(
        population,
        options,
        EngineKind.USERS,
        options.slots().orElse(defaultSlots(nanos)),
        nanos,
        RosterSetup.engineBytes(population, discipline, options.delayUsers())
            + sums
            + effort.bytes(),
        shared + (options.replications() > 1 ? sums : 0));
  }

  /**
   * Returns the threads to use. A short run leaves a processor to the compiler, which it mostly
   * waits for.
   */
  public int threads() {
    boolean brief = options.replications() == 1 && work() < BRIEF_NANOS;
    return brief
        ? Math.max(1, Math.min(options.threads(), Runtime.getRuntime().availableProcessors() - 1))
        : options.threads();
  }

  /** Returns how many replications run at once. */
  public int sideBySide() {
    return (int)
        Math.max(
            1,
            Math.min(
                Math.min(threads(), options.replications()),
                HeapLimit.fitting(bytes, sharedBytes)));
  }

  /** Returns the plan of another number of episodes. */
  public Plan withReplications(int episodes) {
    RunOptions more = options.forEpisodes(options.discipline(), options.slots(), episodes);
    return new Plan(population, more, engine, slots, nanosPerSlot, bytes, sharedBytes);
  }

  Plan withSlots(long otherSlots) {
    return new Plan(population, options, engine, otherSlots, nanosPerSlot, bytes, sharedBytes);
  }

  /** Returns the rough nanoseconds that one replication takes, for balancing work. */
  public double work() {
    double users = (double) population.users();
    double followed =
        Math.min(users, (double) options.delayUsers() * population.scenario().classes().size());
    double perSlot =
        nanosPerSlot / (options.discipline().runsOnCounts() ? 1 : SCORES_OVERRATED)
            + NANOS_PER_FOLLOWED_USER * followed;
    return perSlot * (double) (slots + options.warmup().orElse(TYPICAL_WARMUP));
  }

  Warmup warmup() {
    long usualCap = Math.max(slots, Warmup.SLOTS_PER_PACKET * population.scenario().buffer());
    long longerCap = Math.min(LONGEST_CAP, DEFAULT_RUNS_PER_WARMUP * defaultSlots(nanosPerSlot));
    return new Warmup(options.warmup(), usualCap, Math.max(usualCap, longerCap));
  }

  /** Waits for the vector kernel if it was asked for, and otherwise tells it of the work ahead. */
  public void prepareKernel(Setup setup, int threads) {
    if (engine == EngineKind.USERS && options.kernel() != KernelChoice.SCALAR) {
      double userSlots =
          (double) population.users()
              * (double) (slots + options.warmup().orElse(TYPICAL_WARMUP))
              * options.replications();
      UsersEngine.expectRun(setup, userSlots / threads);
      if (options.kernel() == KernelChoice.VECTOR) {
        UsersEngine.kernelProviders(setup.models())
            .forEach(provider -> provider.await().ifPresent(Plan::refuseVectors));
      }
    }
  }

  private static void refuseVectors(String why) {
    throw new InputException("kernel", "vector is not available: " + why + "; use auto or scalar");
  }

  /** Returns how many users of the class have their packets followed. */
  public int followedUsers(int userClass) {
    return population.roster().isPresent()
        ? (int) Math.min(options.delayUsers(), population.users())
        : UsersEngine.followedUsers(population, userClass, options.delayUsers());
  }

  /** Works out the theory that the engines need. */
  public Setup setup() {
    return Setup.of(population, options.discipline(), options.start());
  }

  /** Likewise for a roster. */
  public RosterSetup rosterSetup() {
    return RosterSetup.of(population, options.discipline(), options.start());
  }

  /** Returns an engine at slot 0. A watched one is asked for its occupancy in every slot. */
  public Engine open(Setup setup, long seed, int threads, boolean watched) {
    return open(setup, seed, threads, watched, UsersEngine.UNWATCHED);
  }

  /**
   * Likewise, and shows the watcher each chunk of single users, with its mask, just before they
   * move.
   */
  public Engine open(
      Setup setup,
      long seed,
      int threads,
      boolean watched,
      BiConsumer<Chunk, ServiceMask> watcher) {
    try {
      return engine == EngineKind.COUNTS
          ? new CountsEngine(setup, seed)
          : new UsersEngine(
              setup,
              seed,
              new UsersEngine.Options(
                  options.kernel() != KernelChoice.SCALAR, threads, options.delayUsers(), watched),
              watcher);
    } catch (OutOfMemoryError noRoomForTheArrays) {
      throw beyondHeap();
    }
  }

  private static EngineKind engine(Population population, RunOptions options, SlotCost cost) {
    boolean tooMany = population.users() > Limits.USERS_IN_ARRAYS;
    boolean counts = !options.needsUsers() && (tooMany || cost.counts() < cost.users());
    EngineKind engine = options.engine().orElse(counts ? EngineKind.COUNTS : EngineKind.USERS);
    if (engine == EngineKind.USERS && tooMany) {
      throw new InputException(
          "users",
          population.users()
              + " is more than the users engine's 2e9"
              + (options.needsUsers()
                  ? ", and no other engine follows single users"
                  : "; use the counts engine, which takes up to 1e12"));
    }
    if (engine == EngineKind.COUNTS && options.needsUsers()) {
      String need =
          options.delayUsers() > 0
              ? "delays follow single users' packets"
              : options.discipline().name() + " " + options.discipline().nature();
      throw new InputException(
          "engine",
          "counts keeps only how many users are in each state, but "
              + need
              + "; use the users engine");
    }
    return engine;
  }

  private static long defaultSlots(double nanosPerSlot) {
    for (long slots : DEFAULT_SLOTS) {
      if ((double) slots * nanosPerSlot <= BUDGET_NANOS) {
        return slots;
      }
    }
    return FEWEST_DEFAULT_SLOTS;
  }
}
