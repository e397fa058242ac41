package whittle.cli.command;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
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
import whittle.experiment.Simulation;
import whittle.model.ArrivalLaw;
import whittle.model.InputException;
import whittle.model.Scenario;
import whittle.policy.Policy;

/** Compares simulations with the bound and the fluid limit as N grows. */
final class ConvergeCommand implements Command {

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
    Simulation.Builder builder = inputs.options(EngineType.AUTO);
    Simulation options = builder.build();
    List<PolicyChoice> choices = inputs.policies("whittle," + inputs.rival());
    Map<String, Policy> policies = new LinkedHashMap<>();
    choices.forEach(choice -> policies.put(choice.name(), choice.in(scenario)));
    Sizes sizes =
        Sizes.of(
            inputs,
            scenario,
            10,
            options.engine() == EngineType.USERS
                || policies.values().stream().anyMatch(Policy::usesHistory));
    Optional<ArrivalLaw[]> fluidLaws = inputs.laws(Key.FLUID_ARRIVALS);
    UnaryOperator<Scenario> fluidModel =
        simulated -> fluidLaws.map(simulated::withArrivals).orElse(simulated);
    try {
      Objects.requireNonNull(fluidModel.apply(scenario));
    } catch (InputException refusal) {
      throw new InputException(Key.spell(Key.FLUID_ARRIVALS), refusal.problem());
    }
    double epsilon = inputs.epsilon();
    policies
        .values()
        .forEach(policy -> sizes.populations().forEach(builder.policy(policy).build()::check));
    Optional<OutputDirectory> directory =
        inputs.settings().find(Key.OUT).map(OutputDirectory::prepare);
    Map<String, ConvergenceResult> results =
        terminal.withProgress(
            "converge",
            progress -> {
              Map<String, ConvergenceResult> done = new LinkedHashMap<>();
              policies.forEach(
                  (name, policy) ->
                      done.put(
                          name,
                          builder
                              .policy(policy)
                              .progress(progress)
                              .build()
                              .asPart(done.size(), policies.size())
                              .converge(sizes.limit(), epsilon, sizes.populations(), fluidModel)));
              return done;
            });
    int replications = options.replications().orElse(Simulation.CONVERGE_REPLICATIONS);
    ObjectNode echo = Echo.addOptions(Echo.scenario(inputs, scenario), options);
    echo.put("replications", replications)
        .put("epsilon", epsilon)
        .set("users", Json.of(sizes.users()));
    echo.set("policy", Json.of(policies.keySet()));
    fluidLaws.ifPresent(
        laws ->
            echo.set(
                "fluid_arrivals", Json.of(Arrays.stream(laws).map(ArrivalLaw::toString).toList())));
    ConvergeResult result =
        new ConvergeResult(
            sizes.limit(), options, replications, results, Echo.addOwnPolicies(echo, choices));
    directory.ifPresent(out -> out.write("converge.csv", Tables.csv(result.csv())));
    directory.ifPresent(result.figure()::save);
    return result;
  }
}
