package whittle.internal.run;

import java.util.Locale;
import java.util.stream.IntStream;
import whittle.experiment.EngineType;
import whittle.experiment.KernelType;
import whittle.experiment.Simulation;
import whittle.internal.engine.CountsEngine;
import whittle.internal.engine.Engine;
import whittle.internal.engine.Setup;
import whittle.internal.engine.users.UsersEngine;
import whittle.internal.kernel.Audition;
import whittle.internal.kernel.Kernels;
import whittle.internal.limits.Heap;
import whittle.internal.limits.Limits;
import whittle.internal.selection.RankTable;
import whittle.model.InputException;
import whittle.model.Population;
import whittle.model.Scenario;

/**
 * A run with every choice made and every limit checked. Making one is cheap.
 *
 * @param nanosPerSlot the frozen guess of {@link SlotCost}
 * @param bytes the heap that one replication takes
 */
public record Plan(
    Population population,
    Simulation options,
    EngineType engine,
    long slots,
    double nanosPerSlot,
    long bytes) {

  /** The default run is the longest of these that fits the budget. */
  private static final long[] DEFAULT_SLOTS = {
    100_000, 50_000, 20_000, 10_000, 5_000, 2_000, 1_000
  };

  private static final long FEWEST_DEFAULT_SLOTS = 500;
  private static final double BUDGET_NANOS = 2e9;

  private static final long SHORTEST_CAP = 1 << 17;

  /** Full buffers drain in about a slot per packet; this allows for much slower drift. */
  private static final long WARMUP_PER_PACKET = 20;

  private static final long TYPICAL_WARMUP = 256;
  private static final double BRIEF_NANOS = 5e7;

  /** Occupancies, ranks and regrets, for each class and state. */
  private static final long BYTES_PER_CELL = 128;

  /** Plans a run on this machine. */
  public static Plan of(Population population, Simulation options) {
    Plan plan = forAnyHeap(population, options);
    plan.requireHeap();
    return plan;
  }

  /** Throws unless this JVM's heap holds one replication. */
  public void requireHeap() {
    if (Heap.fitting(bytes) < 1) {
      throw beyondHeap();
    }
  }

  private InputException beyondHeap() {
    boolean countsWould = engine == EngineType.USERS && !needsUsers(options);
    return Heap.refuse(
        "users",
        String.format(Locale.ROOT, "%,d users", population.users()),
        bytes,
        countsWould ? ", or use the counts engine" : "");
  }

  /** Plans a run without asking whether this JVM's heap holds it. */
  public static Plan forAnyHeap(Population population, Simulation options) {
    Scenario scenario = population.scenario();
    RankTable.requireRule(scenario, options.ties());
    if (options.delayUsers() > 0 && !scenario.hasQueues()) {
      throw new InputException("delays", "an arm has no packets to follow; leave this out");
    }
    SlotCost cost = SlotCost.of(population, options.policy());
    EngineType engine = engine(population, options, cost);
    boolean users = engine == EngineType.USERS;
    double nanos = users ? cost.users() : cost.counts();
    long cells = IntStream.range(0, scenario.classes().size()).mapToLong(scenario::states).sum();
    if (users && options.kernel() == KernelType.VECTOR) {
      Kernels.whyNotVector().ifPresent(Plan::refuseVectors);
    }
    return new Plan(
        population,
        options,
        engine,
        options.slots().orElse(defaultSlots(nanos)),
        nanos,
        BYTES_PER_CELL * cells
            + (users ? UsersEngine.bytes(population, options.policy(), options.delayUsers()) : 0));
  }

  public int replications() {
    return options.replications().orElse(1);
  }

  /**
   * Returns the threads to use. A short run leaves a processor to the compiler, which it mostly
   * waits for.
   */
  int threads() {
    boolean brief = replications() == 1 && work() < BRIEF_NANOS;
    return brief
        ? Math.max(1, Math.min(options.threads(), Runtime.getRuntime().availableProcessors() - 1))
        : options.threads();
  }

  Plan withSlots(long otherSlots) {
    return new Plan(population, options, engine, otherSlots, nanosPerSlot, bytes);
  }

  /** Returns the rough nanoseconds that one replication takes, for balancing work. */
  public double work() {
    double users = (double) population.users();
    double followed =
        Math.min(users, (double) options.delayUsers() * population.scenario().classes().size());
    double perSlot =
        (options.policy().usesHistory() ? nanosPerSlot / 3 : nanosPerSlot) + 20 * followed;
    return perSlot * (double) (slots + options.warmup().orElse(TYPICAL_WARMUP));
  }

  /** Returns the longest warm-up that the cost's own series can ask for. */
  long usualWarmupCap() {
    return Math.max(slots, WARMUP_PER_PACKET * population.scenario().buffer());
  }

  /** Returns the longest automatic warm-up. */
  long warmupCap() {
    return Math.max(usualWarmupCap(), Math.min(SHORTEST_CAP, 5 * defaultSlots(nanosPerSlot)));
  }

  /** Waits for the vector kernel if it was asked for, and otherwise tells it of the work ahead. */
  void prepareKernel(Setup setup, int threads) {
    if (engine == EngineType.USERS && options.kernel() != KernelType.SCALAR) {
      UsersEngine.expectRun(
          setup,
          (double) population.users()
              * (double) (slots + options.warmup().orElse(TYPICAL_WARMUP))
              * replications()
              / threads);
      if (options.kernel() == KernelType.VECTOR) {
        for (Audition audition : UsersEngine.auditions(setup.models())) {
          audition.await().ifPresent(Plan::refuseVectors);
        }
      }
    }
  }

  private static void refuseVectors(String why) {
    throw new InputException("kernel", "vector is not available: " + why + "; use auto or scalar");
  }

  /** Works out the theory that the engines need. */
  public Setup setup() {
    return Setup.of(population, options.policy(), options.ties(), options.start());
  }

  /** Returns an engine at slot 0. */
  public Engine open(Setup setup, long seed, int threads) {
    try {
      return engine == EngineType.COUNTS
          ? new CountsEngine(setup, seed)
          : new UsersEngine(
              setup, seed, options.kernel() != KernelType.SCALAR, threads, options.delayUsers());
    } catch (OutOfMemoryError noRoomForTheArrays) {
      throw beyondHeap();
    }
  }

  private static boolean needsUsers(Simulation options) {
    return options.policy().usesHistory() || options.delayUsers() > 0;
  }

  private static EngineType engine(Population population, Simulation options, SlotCost cost) {
    boolean tooMany = population.users() > Limits.USERS_IN_ARRAYS;
    EngineType engine = options.engine();
    if (engine == EngineType.AUTO) {
      boolean counts = !needsUsers(options) && (tooMany || cost.counts() < cost.users());
      engine = counts ? EngineType.COUNTS : EngineType.USERS;
    }
    if (engine == EngineType.USERS && tooMany) {
      throw new InputException(
          "users",
          population.users()
              + " is more than the users engine's 2e9"
              + (needsUsers(options)
                  ? ", and no other engine follows single users"
                  : "; use the counts engine, which takes up to 1e12"));
    }
    if (engine == EngineType.COUNTS && needsUsers(options)) {
      String need =
          options.delayUsers() > 0
              ? "delays follow single users' packets"
              : options.policy() + " depends on each user's history";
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
