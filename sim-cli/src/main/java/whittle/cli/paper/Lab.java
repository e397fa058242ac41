package whittle.cli.paper;

import whittle.cli.text.Texts;
import whittle.experiment.ConvergenceResult;
import whittle.experiment.Simulation;
import whittle.internal.run.Plan;
import whittle.internal.run.Run;
import whittle.internal.run.Runner;
import whittle.model.Scenario;
import whittle.policy.Policy;

/** Runs the report's simulations, at full or at quick length, each on its own seed. */
final class Lab {
  static final Scenario REFERENCE = Scenario.builder().build();
  static final double EPSILON = 0.05;
  static final int REPLICATIONS = 16;

  /** Claims allow this many standard errors, so that a true one seldom fails by chance. */
  static final double ERRORS = 4;

  private static final int QUICK_DIVISOR = 10;

  private static final long SEED_STEP = 0x2545F4914F6CDD1DL;

  private final Simulation base;
  private final boolean quick;
  private long runs;

  Lab(Simulation base, boolean quick) {
    this.base = base;
    this.quick = quick;
  }

  /** Returns how many slots or runs to spend, given those of a full report. */
  long slots(long full) {
    return quick ? full / QUICK_DIVISOR : full;
  }

  /** Returns how the slots were spent, for a method's text. */
  String effort(long fullSlots) {
    return REPLICATIONS + " replications of " + Texts.count(slots(fullSlots)) + " slots";
  }

  Simulation.Builder options(Policy policy, long fullSlots) {
    return options(policy).slots(slots(fullSlots));
  }

  Simulation.Builder options(Policy policy) {
    return base.toBuilder()
        .policy(policy)
        .replications(REPLICATIONS)
        .seed(base.seed() + SEED_STEP * runs++);
  }

  /** Each run's seed follows from how many came before, so a new one must not count among them. */
  Simulation.Builder uncounted(Policy policy) {
    return base.toBuilder().policy(policy).seed(base.seed() - SEED_STEP);
  }

  static Run run(Scenario scenario, long users, Simulation.Builder options) {
    return Runner.run(Plan.of(scenario.population(users), options.build()));
  }

  static ConvergenceResult converge(Simulation.Builder options, long... sizes) {
    return options.build().converge(REFERENCE, EPSILON, sizes);
  }
}
