package whittle.experiment;

import java.util.Arrays;
import whittle.internal.run.ConvergenceStudy;
import whittle.internal.run.Plan;
import whittle.internal.run.Progress;
import whittle.internal.run.RunOptions;
import whittle.internal.run.Runner;
import whittle.model.InputException;
import whittle.model.Population;
import whittle.model.Scenario;
import whittle.model.Start;
import whittle.model.Ties;
import whittle.policy.Policy;

/**
 * A way to simulate, ready to run on any population. Immutable. One engine, one seed and one set of
 * inputs give the same numbers, whatever the threads, the kernel or the JDK.
 */
public final class Simulation {
  private final RunOptions options;

  private Simulation(RunOptions options) {
    this.options = options;
  }

  /** Returns a builder with every default. */
  public static Builder builder() {
    return new Builder();
  }

  /**
   * Warms up, measures and returns the estimates.
   *
   * @throws InputException if the engine, the policy or the heap cannot take this population
   */
  public SimulationResult run(Population population) {
    return Runner.run(Plan.of(population, options), Progress.NONE).result();
  }

  /**
   * Runs each population size, and compares it with the fluid limit.
   *
   * @param epsilon the radius around the relaxed optimum that defines the hitting time
   * @throws InputException if a size cannot be run; this is checked before any is
   */
  public ConvergenceResult converge(Scenario scenario, double epsilon, long... users) {
    return new ConvergenceStudy(
            Arrays.stream(users).mapToObj(scenario::population).toList(), options, epsilon)
        .run(Progress.NONE);
  }

  /** Collects the options. Each setter throws {@link InputException} for a value out of range. */
  public static final class Builder {
    private final RunOptions options = new RunOptions();

    private Builder() {}

    /** Sets the policy. The default is {@link Policy#WHITTLE}. */
    public Builder policy(Policy policy) {
      options.policy(policy);
      return this;
    }

    /** Sets the tie rule. The default is {@link Ties#RANDOM}. */
    public Builder ties(Ties ties) {
      options.ties(ties);
      return this;
    }

    /** Sets the queues at slot 0. The default is {@link Start#EMPTY}. */
    public Builder start(Start start) {
      options.start(start);
      return this;
    }

    /** Sets the measured slots per replication. The default is fewer the more a slot costs. */
    public Builder slots(long slots) {
      options.slots(slots);
      return this;
    }

    /** Sets the slots left out at first. By default, they last until the start is forgotten. */
    public Builder warmup(long slots) {
      options.warmup(slots);
      return this;
    }

    /** Sets the independent runs. The default is 1, or 16 in {@link Simulation#converge}. */
    public Builder replications(int replications) {
      options.replications(replications);
      return this;
    }

    /** Sets the seed. The default is 1. */
    public Builder seed(long seed) {
      options.seed(seed);
      return this;
    }

    /** Sets the engine. The default is {@link EngineType#AUTO}. */
    public Builder engine(EngineType engine) {
      options.engine(engine);
      return this;
    }

    /** Sets the kernel. The default is {@link KernelType#AUTO}. */
    public Builder kernel(KernelType kernel) {
      options.kernel(kernel);
      return this;
    }

    /** Sets the most threads to use. The default is one per processor. */
    public Builder threads(int threads) {
      options.threads(threads);
      return this;
    }

    /** Asks for as many slots as bring the 95% half-width of the cost down to this. */
    public Builder precision(double halfWidth) {
      options.precision(halfWidth);
      return this;
    }

    /** Asks for delay percentiles, from the packets of up to so many users of each class. */
    public Builder delays(int usersPerClass) {
      options.delayUsers(usersPerClass);
      return this;
    }

    /** Returns the simulation. */
    public Simulation build() {
      return new Simulation(options.copy());
    }
  }
}
