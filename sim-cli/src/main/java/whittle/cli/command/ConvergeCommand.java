package whittle.cli.command;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import whittle.cli.input.Inputs;
import whittle.cli.input.Key;
import whittle.cli.input.PolicyChoice;
import whittle.cli.output.Echo;
import whittle.cli.output.Json;
import whittle.cli.output.OutputDirectory;
import whittle.cli.output.Result;
import whittle.cli.output.Tables;
import whittle.cli.output.Terminal;
import whittle.experiment.ConvergenceResult;
import whittle.experiment.EngineType;
import whittle.internal.run.ConvergenceStudy;
import whittle.internal.run.RunOptions;
import whittle.model.ArrivalLaw;
import whittle.model.Population;
import whittle.model.Scenario;
import whittle.model.UserClass;

/** Compares simulations with the bound and the fluid limit as N grows. */
final class ConvergeCommand implements Command {
  private static final long SMALLEST_DEFAULT = 10;
  private static final long LARGEST_DEFAULT = 1_000_000_000;
  private static final long LARGEST_DEFAULT_ONE_BY_ONE = 100_000;

  @Override
  public Usage usage() {
    return Usage.of(
        "converge",
        "Measure how policies approach the bound and the fluid limit as N grows. --users and"
            + " --policy take lists (default: 10 to 1e9; whittle,max-weight).",
        "converge --users 1e3,1e5,1e7 --policy whittle --out converge",
        Key.RUNNING,
        Key.EPSILON,
        Key.FLUID_ARRIVALS,
        Key.OUT);
  }

  @Override
  public Result run(Inputs inputs, Terminal terminal) {
    Scenario scenario = inputs.scenario();
    RunOptions options = inputs.options(EngineType.AUTO);
    List<PolicyChoice> policies = inputs.policies("whittle,max-weight");
    boolean oneByOne =
        options.engine() == EngineType.USERS
            || policies.stream().anyMatch(each -> each.in(scenario).usesHistory());
    List<Long> sizes =
        inputs.sizes(defaultSizes(scenario, oneByOne)).stream().distinct().sorted().toList();
    List<Population> populations =
        sizes.stream().map(users -> inputs.population(scenario, users)).toList();
    Optional<ArrivalLaw[]> fluidLaws = inputs.laws(Key.FLUID_ARRIVALS);
    fluidLaws
        .filter(laws -> laws.length > 1 && laws.length != scenario.classes().size())
        .ifPresent(
            laws -> {
              throw inputs
                  .settings()
                  .require(Key.FLUID_ARRIVALS)
                  .refuse("give one law, or one per class");
            });
    UnaryOperator<Scenario> fluidModel =
        simulated -> fluidLaws.map(laws -> withLaws(simulated, laws)).orElse(simulated);
    Map<String, ConvergenceStudy> studies = new LinkedHashMap<>();
    policies.forEach(
        policy ->
            studies.put(
                policy.name(),
                new ConvergenceStudy(
                    populations, options.copy().policy(policy.in(scenario)), inputs.epsilon())));
    Optional<OutputDirectory> directory =
        inputs.settings().find(Key.OUT).map(OutputDirectory::prepare);

    Map<String, ConvergenceResult> results =
        terminal.withProgress(
            "converge",
            progress -> {
              Map<String, ConvergenceResult> done = new LinkedHashMap<>();
              studies.forEach(
                  (name, study) ->
                      done.put(
                          name, study.run(progress.part(done.size(), studies.size()), fluidModel)));
              return done;
            });

    int replications = options.replications().orElse(ConvergenceStudy.DEFAULT_REPLICATIONS);
    ObjectNode echo = Echo.addOptions(Echo.scenario(inputs, scenario), options);
    echo.put("replications", replications)
        .put("epsilon", inputs.epsilon())
        .set("users", Json.of(sizes));
    echo.set("policy", Json.of(studies.keySet()));
    fluidLaws.ifPresent(
        laws ->
            echo.set(
                "fluid_arrivals", Json.of(Arrays.stream(laws).map(ArrivalLaw::toString).toList())));
    ConvergeResult result =
        new ConvergeResult(
            scenario, options, replications, results, Echo.addTables(echo, policies));
    directory.ifPresent(out -> out.write("converge.csv", Tables.csv(result.csv())));
    directory.ifPresent(result.figure()::save);
    return result;
  }

  /** Returns the powers of ten that give each class a user, and the system a channel. */
  private static String defaultSizes(Scenario scenario, boolean oneByOne) {
    double smallestPart = scenario.alpha();
    for (UserClass each : scenario.classes()) {
      smallestPart =
          Math.min(smallestPart, each.share().doubleValue() / scenario.totalShare().doubleValue());
    }
    long largest = oneByOne ? LARGEST_DEFAULT_ONE_BY_ONE : LARGEST_DEFAULT;
    StringBuilder sizes = new StringBuilder().append(largest);
    for (long users = largest / 10;
        users >= SMALLEST_DEFAULT && (double) users * smallestPart >= 1;
        users /= 10) {
      sizes.append(',').append(users);
    }
    return sizes.toString();
  }

  private static Scenario withLaws(Scenario scenario, ArrivalLaw[] laws) {
    List<UserClass> classes = scenario.classes();
    return Scenario.builder()
        .rates(classes.stream().mapToInt(UserClass::rate).toArray())
        .shares(classes.stream().map(UserClass::share).toList())
        .weights(classes.stream().map(UserClass::weight).toList())
        .buffer(scenario.buffer())
        .alpha(scenario.alpha())
        .arrivals(laws)
        .build();
  }
}
