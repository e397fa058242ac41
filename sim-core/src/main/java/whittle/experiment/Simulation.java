package whittle.experiment;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.function.DoubleConsumer;
import java.util.function.UnaryOperator;
import whittle.internal.facade.Facade;
import whittle.internal.guard.Require;
import whittle.internal.kernel.KernelChoice;
import whittle.internal.limits.Limits;
import whittle.internal.run.EngineKind;
import whittle.internal.run.Plan;
import whittle.internal.run.RunOptions;
import whittle.internal.run.Runner;
import whittle.internal.selection.Discipline;
import whittle.model.InitialState;
import whittle.model.InputException;
import whittle.model.Population;
import whittle.model.Scenario;
import whittle.model.Start;
import whittle.model.Ties;
import whittle.policy.Policy;

/**
 * A way to simulate, ready to run on any population. Immutable. One engine, one seed and one set of
 * inputs give the same numbers, whatever the threads, the kernel or the JDK. A run throws {@link
 * java.util.concurrent.CancellationException} soon after its thread is interrupted.
 */
public final class Simulation extends Facade<RunOptions> {
  /** The replications of {@link #converge}, unless others are asked for. */
  public static final int CONVERGE_REPLICATIONS = 16;

  private final Builder options;

  private Simulation(Builder options) {
    super(options.forRun());
    this.options = options;
  }

  /** Returns a builder with every default. */
  public static Builder builder() {
    return new Builder();
  }

  /** Returns a builder with this simulation's options. */
  public Builder toBuilder() {
    return options.copy();
  }

  /**
   * Throws {@link InputException} if the engine, the policy or the heap cannot take a population.
   */
  public void check(Population population) {
    Plan.of(population, this);
    policy().check(population.scenario());
  }

  /**
   * Warms up, measures and returns the estimates.
   *
   * @throws InputException if the engine, the policy or the heap cannot take this population
   */
  public SimulationResult run(Population population) {
    return Results.of(Runner.run(Plan.of(population, this)));
  }

  /**
   * Opens a population at slot 0, for a caller who makes each slot's choice. It has this
   * simulation's seed, start, tie rule, kernel and threads, and not its policy. The automatic
   * engine is the users engine, up to that one's limit.
   *
   * @throws InputException if the engine or the heap cannot take this population
   */
  public Stepper stepper(Population population) {
    return new Stepper(population, this);
  }

  /**
   * Runs each population size, and compares it with the fluid limit.
   *
   * @param epsilon the radius around the relaxed optimum that defines the hitting time
   * @throws InputException if a size cannot be run; this is checked before any is
   */
  public ConvergenceResult converge(Scenario scenario, double epsilon, long... users) {
    return converge(scenario, epsilon, sizes(scenario, users), UnaryOperator.identity());
  }

  /**
   * Likewise, for populations of the scenario with channels of their own.
   *
   * @param fluidModel maps each simulated scenario to the one whose fluid limit it is compared with
   */
  public ConvergenceResult converge(
      Scenario scenario,
      double epsilon,
      List<Population> populations,
      UnaryOperator<Scenario> fluidModel) {
    return new ConvergenceStudy(populations, this, epsilon, fluidModel).run(scenario);
  }

  /**
   * Finds the law of the gap between cost and bound, and the gap at each size by the best method.
   *
   * @throws InputException if a size cannot be run; this is checked before any is
   */
  public GapResult gap(Scenario scenario, long... users) {
    return gap(scenario, sizes(scenario, users));
  }

  /** Likewise, for populations of the scenario with channels of their own. */
  public GapResult gap(Scenario scenario, List<Population> populations) {
    return GapStudy.run(scenario, populations, this);
  }

  /**
   * Finds the fewest channels at which the policy meets all the targets, whatever the population's
   * own. The slots, if they are set, are those of the longest run; by default that is 16 ordinary
   * ones.
   *
   * @throws InputException if a target has no meaning here, or the population cannot be run
   */
  public ChannelsResult channels(Population population, Target... targets) {
    return new ChannelSearch(population, this, List.of(targets)).run();
  }

  static List<Population> sizes(Scenario scenario, long... users) {
    return Arrays.stream(users).mapToObj(scenario::population).toList();
  }

  /**
   * Returns the seed of one size of several. Each has its own streams, and so independent errors.
   */
  long seedFor(Population population) {
    return seed() + population.users();
  }

  Discipline discipline() {
    return RunOptions.of(this).discipline();
  }

  /** Returns the policy. */
  public Policy policy() {
    return options.policy;
  }

  /** Returns the tie rule. */
  public Ties ties() {
    return options.ties;
  }

  /** Returns where users begin, or {@link Start#EMPTY} if that has no name. */
  public Start start() {
    return options.start.named().orElse(Start.EMPTY);
  }

  /** Returns where users begin, however that was given. */
  public InitialState initialState() {
    return options.start;
  }

  /** Returns the measured slots, if they were set. */
  public OptionalLong slots() {
    return options.slots;
  }

  /** Returns the warm-up, if it was set. */
  public OptionalLong warmup() {
    return options.warmup;
  }

  /** Returns the replications, if they were set. */
  public OptionalInt replications() {
    return options.replications;
  }

  /** Returns the seed. */
  public long seed() {
    return options.seed;
  }

  /** Returns the engine that was asked for. */
  public EngineType engine() {
    return options.engine;
  }

  /** Returns the kernel that was asked for. */
  public KernelType kernel() {
    return options.kernel;
  }

  /** Returns the most threads to use. */
  public int threads() {
    return options.threads;
  }

  /** Returns the precision, if one was set. */
  public OptionalDouble precision() {
    return options.precision;
  }

  /** Returns the most users per class whose packets are followed; 0 for none. */
  public int delayUsers() {
    return options.delayUsers;
  }

  /** Returns the tilted paths, if they were set. */
  public OptionalInt paths() {
    return options.paths;
  }

  /** Returns who hears of progress. */
  public DoubleConsumer progress() {
    return options.progress;
  }

  /** Returns this simulation as one of several equal parts of a job, as far as progress goes. */
  public Simulation asPart(int index, int parts) {
    return toBuilder().progress(fraction -> progress().accept((index + fraction) / parts)).build();
  }

  /** Collects the options. Each setter throws {@link InputException} for a value out of range. */
  public static final class Builder {
    private Policy policy = Policy.WHITTLE;
    private Ties ties = Ties.RANDOM;
    private InitialState start = InitialState.of(Start.EMPTY);
    private OptionalLong slots = OptionalLong.empty();
    private OptionalLong warmup = OptionalLong.empty();
    private OptionalInt replications = OptionalInt.empty();
    private long seed = 1;
    private EngineType engine = EngineType.AUTO;
    private KernelType kernel = KernelType.AUTO;
    private int threads = Runtime.getRuntime().availableProcessors();
    private OptionalDouble precision = OptionalDouble.empty();
    private int delayUsers;
    private OptionalInt paths = OptionalInt.empty();
    private DoubleConsumer progress = fraction -> {};

    private Builder() {}

    private Builder copy() {
      Builder copy = new Builder().policy(policy).ties(ties).start(start).seed(seed);
      copy.slots = slots;
      copy.warmup = warmup;
      copy.replications = replications;
      copy.threads = threads;
      copy.precision = precision;
      copy.delayUsers = delayUsers;
      copy.paths = paths;
      return copy.engine(engine).kernel(kernel).progress(progress);
    }

    private RunOptions forRun() {
      return new RunOptions(
          Discipline.of(policy, ties),
          start,
          slots,
          warmup,
          replications.orElse(1),
          seed,
          switch (engine) {
            case USERS -> Optional.of(EngineKind.USERS);
            case COUNTS -> Optional.of(EngineKind.COUNTS);
            case AUTO -> Optional.empty();
          },
          KernelChoice.valueOf(kernel.name()),
          threads,
          precision,
          delayUsers,
          progress);
    }

    /** Sets the policy. The default is {@link Policy#WHITTLE}. */
    public Builder policy(Policy policy) {
      this.policy = policy;
      return this;
    }

    /** Sets the tie rule. The default is {@link Ties#RANDOM}. */
    public Builder ties(Ties ties) {
      this.ties = ties;
      return this;
    }

    /** Sets the users at slot 0. The default is {@link Start#EMPTY}. */
    public Builder start(Start start) {
      return start(InitialState.of(start));
    }

    /** Likewise, as one state or a mix of states, or by class. */
    public Builder start(InitialState start) {
      this.start = start;
      return this;
    }

    /** Sets the measured slots per replication. The default is fewer the more a slot costs. */
    public Builder slots(long slots) {
      this.slots = OptionalLong.of(Require.within("slots", slots, 1, Limits.SLOTS));
      return this;
    }

    /** Sets the slots left out at first. By default, they last until the start is forgotten. */
    public Builder warmup(long slots) {
      this.warmup = OptionalLong.of(Require.within("warmup", slots, 0, Limits.SLOTS));
      return this;
    }

    /**
     * Sets the independent runs. The default is 1, or 16 in {@link Simulation#converge}; an {@link
     * Episode} takes as many as last about as long as a long run.
     */
    public Builder replications(int replications) {
      this.replications =
          OptionalInt.of(
              (int) Require.within("replications", replications, 1, Limits.REPLICATIONS));
      return this;
    }

    /** Sets the seed. The default is 1. */
    public Builder seed(long seed) {
      this.seed = seed;
      return this;
    }

    /** Sets the engine. The default is {@link EngineType#AUTO}. */
    public Builder engine(EngineType engine) {
      this.engine = engine;
      return this;
    }

    /** Sets the kernel. The default is {@link KernelType#AUTO}. */
    public Builder kernel(KernelType kernel) {
      this.kernel = kernel;
      return this;
    }

    /** Sets the most threads to use. The default is one per processor. */
    public Builder threads(int threads) {
      this.threads = (int) Require.within("threads", threads, 1, Limits.THREADS);
      return this;
    }

    /** Asks for as many slots as bring the 95% half-width of the cost down to this. */
    public Builder precision(double halfWidth) {
      this.precision = OptionalDouble.of(Require.positive("precision", halfWidth));
      return this;
    }

    /**
     * Asks for delay percentiles, from the packets of up to so many users of each class, or of a
     * roster.
     */
    public Builder delays(int usersPerClass) {
      this.delayUsers = (int) Require.within("delay-users", usersPerClass, 1, Limits.DELAY_USERS);
      return this;
    }

    /**
     * Sets the tilted paths per size, from 100. The default is 20,000 in {@link Simulation#gap}.
     */
    public Builder paths(int paths) {
      this.paths = OptionalInt.of((int) Require.within("paths", paths, 100, Limits.PATHS));
      return this;
    }

    /** Sets who hears the fraction done, from 0 to 1. It may be called from any thread. */
    public Builder progress(DoubleConsumer listener) {
      this.progress = listener;
      return this;
    }

    /** Returns the simulation. */
    public Simulation build() {
      return new Simulation(copy());
    }
  }
}
