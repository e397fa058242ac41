package whittle.internal.run;

import java.util.Locale;
import whittle.experiment.EngineType;
import whittle.experiment.KernelType;
import whittle.internal.engine.CountsEngine;
import whittle.internal.engine.Engine;
import whittle.internal.engine.Setup;
import whittle.internal.engine.users.UsersEngine;
import whittle.internal.kernel.Kernels;
import whittle.internal.limits.Heap;
import whittle.internal.limits.Limits;
import whittle.model.InputException;
import whittle.model.Population;

/**
 * A run with every choice made and every limit checked. Making one is cheap.
 *
 * @param nanosPerSlot a rough cost, for balancing work
 * @param bytes the heap that one replication takes
 */
public record Plan(
    Population population,
    RunOptions options,
    EngineType engine,
    KernelType kernel,
    long slots,
    double nanosPerSlot,
    long bytes) {

  /** The default run is the longest of these that fits the budget. */
  private static final long[] DEFAULT_SLOTS = {
    100_000, 50_000, 20_000, 10_000, 5_000, 2_000, 1_000
  };

  private static final long FEWEST_DEFAULT_SLOTS = 500;
  private static final double BUDGET_NANOS = 2e9;

  /** Occupancies, ranks and regrets, for each class and queue length. */
  private static final long BYTES_PER_CELL = 96;

  /** Plans a run on this machine. */
  public static Plan of(Population population, RunOptions options) {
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
        String.format(Locale.ROOT, "%,d users", population.users()),
        bytes,
        countsWould ? ", or use the counts engine" : "");
  }

  /** Plans a run without asking whether this JVM's heap holds it. */
  public static Plan forAnyHeap(Population population, RunOptions options) {
    SlotCost cost = SlotCost.of(population, options.policy());
    EngineType engine = engine(population, options, cost);
    boolean users = engine == EngineType.USERS;
    double nanos = users ? cost.users() : cost.counts();
    long cells = population.scenario().classes().size() * (population.scenario().buffer() + 1L);
    return new Plan(
        population,
        options.copy(),
        engine,
        users ? kernel(options.kernel()) : KernelType.SCALAR,
        options.slots().orElse(defaultSlots(nanos)),
        nanos,
        BYTES_PER_CELL * cells
            + (users ? UsersEngine.bytes(population, options.policy(), options.delayUsers()) : 0));
  }

  public int replications() {
    return options.replications().orElse(1);
  }

  Plan withSlots(long otherSlots) {
    return new Plan(population, options, engine, kernel, otherSlots, nanosPerSlot, bytes);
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
              setup, seed, kernel == KernelType.VECTOR, threads, options.delayUsers());
    } catch (OutOfMemoryError noRoomForTheArrays) {
      throw beyondHeap();
    }
  }

  private static boolean needsUsers(RunOptions options) {
    return options.policy().usesHistory() || options.delayUsers() > 0;
  }

  private static EngineType engine(Population population, RunOptions options, SlotCost cost) {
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
          "counts keeps only how many users have each queue length, but "
              + need
              + "; use the users engine");
    }
    return engine;
  }

  private static KernelType kernel(KernelType asked) {
    if (asked == KernelType.SCALAR) {
      return asked;
    }
    if (asked == KernelType.VECTOR && Kernels.whyNotVector().isPresent()) {
      throw new InputException(
          "kernel",
          "vector is not available: " + Kernels.whyNotVector().get() + "; use auto or scalar");
    }
    return Kernels.whyNotVector().isPresent() ? KernelType.SCALAR : KernelType.VECTOR;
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
