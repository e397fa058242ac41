package whittle.bench;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import whittle.cli.input.Inputs;
import whittle.cli.input.Key;
import whittle.cli.input.Settings;
import whittle.cli.input.Value;
import whittle.internal.engine.Engine;
import whittle.internal.engine.Ledger;
import whittle.internal.engine.Setup;
import whittle.internal.engine.users.UsersEngine;
import whittle.internal.kernel.KernelProvider;
import whittle.internal.selection.Discipline;
import whittle.model.Population;
import whittle.model.Scenario;
import whittle.model.Start;
import whittle.model.Ties;
import whittle.policy.Policy;

/** Populations by their names, and users in their steady state. */
public final class Workload {
  static final long SEED = Scenarios.SEED;

  private Workload() {}

  /** Takes a scenario's name or file, and a policy as the command line does. */
  static Setup setup(String scenario, long users, String policy) {
    Population population = scenario(scenario).population(users);
    return Setup.of(
        population,
        Discipline.of(policy(policy, population.scenario()), Ties.RANDOM),
        Start.FIXED_POINT);
  }

  public static Scenario scenario(String name) {
    return name.endsWith(".toml") ? inputs(Key.SCENARIO, name).scenario() : Scenarios.named(name);
  }

  public static Policy policy(String name, Scenario scenario) {
    return name.equals(WhittleOnCounts.NAME)
        ? Policy.ofMemoryless(name, context -> new WhittleOnCounts(scenario))
        : inputs(Key.POLICY, name).policy().in(scenario);
  }

  private static Inputs inputs(Key key, String value) {
    return new Inputs(
        new Settings(Map.of(key, Value.ofFlag(key.flag(), List.of(value))), System.err::println));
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
