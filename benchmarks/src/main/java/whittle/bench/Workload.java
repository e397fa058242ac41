package whittle.bench;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import whittle.internal.engine.Engine;
import whittle.internal.engine.Ledger;
import whittle.internal.engine.Setup;
import whittle.internal.engine.users.UsersEngine;
import whittle.internal.kernel.KernelProvider;
import whittle.internal.selection.Discipline;
import whittle.model.Arm;
import whittle.model.ArrivalLaw;
import whittle.model.Fading;
import whittle.model.Scenario;
import whittle.model.Start;
import whittle.model.Ties;
import whittle.policy.Policy;

/** The scenarios that are measured, and users in their steady state. */
final class Workload {
  static final long SEED = 1;

  /** The chain that docs/fading.md fits to its example trace, to three digits. */
  private static final Fading FITTED =
      Fading.markov(
          new int[] {0, 4, 8, 12},
          new double[][] {
            {0.738, 0.262, 0, 0},
            {0.098, 0.7, 0.202, 0},
            {0, 0.134, 0.711, 0.155},
            {0, 0, 0.339, 0.661}
          });

  private Workload() {}

  static Scenario scenario(String name) {
    Scenario.Builder builder = Scenario.builder();
    Scenario.Builder named =
        switch (name) {
          case "reference" -> builder;
          case "small-buffer" -> builder.rates(20, 30).buffer(10);
          case "overloaded" -> builder.alpha(0.3);
          case "16-class" -> builder.rates(IntStream.rangeClosed(3, 18).toArray()).buffer(100);
          case "two-byte" -> builder.buffer(1_000);
          case "poisson" -> builder.arrivals(ArrivalLaw.poisson(2), ArrivalLaw.poisson(4.5));
          case "fading" -> builder.buffer(20).fading(Fading.onOff(0.1, 0.3));
          case "trace" ->
              builder
                  .rates(12)
                  .buffer(60)
                  .alpha(0.25)
                  .arrivals(ArrivalLaw.poisson(1.5))
                  .fading(FITTED);
          case "ten-state" -> builder.arms(denseArm(10));
          default -> throw new IllegalArgumentException("no scenario is called " + name);
        };
    return named.build();
  }

  /** Returns a seeded random arm with no zero in its matrices. */
  static Arm denseArm(int states) {
    SplittableRandom random = new SplittableRandom(SEED);
    Supplier<double[][]> matrix =
        () ->
            Stream.generate(
                    () -> {
                      double[] row = random.doubles(states).toArray();
                      double total = Arrays.stream(row).sum();
                      return Arrays.stream(row).map(weight -> weight / total).toArray();
                    })
                .limit(states)
                .toArray(double[][]::new);
    return Arm.ofCosts(
        matrix.get(),
        matrix.get(),
        random.doubles(states).toArray(),
        random.doubles(states).toArray());
  }

  static Setup setup(String scenario, long users, String policy) {
    return Setup.of(
        scenario(scenario).population(users),
        Discipline.of(Policy.named(policy), Ties.RANDOM),
        Start.FIXED_POINT);
  }

  /** Reads a kernel's name. A vector score is never quietly that of something else. */
  static boolean isVector(String kernel, List<KernelProvider> providers) {
    if (kernel.equals("scalar")) {
      return false;
    }
    Optional<String> obstacle =
        kernel.equals("vector")
            ? providers.stream().flatMap(each -> each.await().stream()).findFirst()
            : Optional.of("no such kernel");
    if (obstacle.isPresent()) {
      throw new IllegalArgumentException(kernel + " cannot be measured: " + obstacle.get());
    }
    return true;
  }

  /**
   * Runs from the fixed point, which is the steady state already but for the users' order. Only
   * overload leads far away from it, and takes longer.
   */
  static void reachSteadyState(Engine engine, Setup setup) {
    boolean overloaded = setup.optimum().classes().stream().anyMatch(each -> each.starves());
    Ledger ledger = new Ledger(setup);
    for (int slot = overloaded ? 400 : 20; slot > 0; slot--) {
      engine.step(ledger);
    }
  }

  /** Returns each class's users in steady state. */
  static int[][] steadyStates(Setup setup) {
    try (UsersEngine engine =
        new UsersEngine(setup, SEED, new UsersEngine.Options(false, 1, 0, false))) {
      reachSteadyState(engine, setup);
      return IntStream.range(0, setup.models().size())
          .mapToObj(engine::states)
          .toArray(int[][]::new);
    }
  }
}
