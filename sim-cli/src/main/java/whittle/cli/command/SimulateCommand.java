package whittle.cli.command;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import whittle.cli.input.Inputs;
import whittle.cli.input.Key;
import whittle.cli.input.PolicyChoice;
import whittle.cli.output.Echo;
import whittle.cli.output.Json;
import whittle.cli.output.Result;
import whittle.cli.output.Terminal;
import whittle.experiment.EngineType;
import whittle.experiment.Simulation;
import whittle.model.Population;
import whittle.model.Scenario;

/** Simulates one population under one policy, or several side by side. */
final class SimulateCommand implements Command {
  @Override
  public Usage usage() {
    return Usage.of(
        "simulate",
        "Simulate N users (default: 1e6) under a policy (default: whittle), or a list of them side"
            + " by side.",
        "simulate --users 1e4 --policy whittle,max-weight --delays",
        Key.RUNNING,
        Key.DELAYS,
        Key.DELAY_USERS);
  }

  @Override
  public Result run(Inputs inputs, Terminal terminal) {
    Scenario scenario = inputs.scenario();
    Population population =
        inputs.population(scenario, inputs.settings().get(Key.USERS, "1e6").whole());
    List<PolicyChoice> choices = inputs.policies("whittle");
    if (choices.stream().map(PolicyChoice::name).distinct().count() < choices.size()) {
      throw inputs
          .settings()
          .require(Key.POLICY)
          .refuse("two of its values are the same; give each once");
    }
    Simulation.Builder builder = inputs.options(EngineType.USERS);
    inputs.delayUsers().ifPresent(builder::delays);
    List<Simulation> simulations =
        choices.stream().map(choice -> builder.policy(choice.in(scenario)).build()).toList();
    simulations.forEach(simulation -> simulation.check(population));
    Supplier<ObjectNode> echo =
        () -> {
          ObjectNode node = Echo.scenario(inputs, scenario).put("users", population.users());
          node.set(
              "policy",
              Json.of(
                  choices.size() == 1
                      ? choices.get(0).name()
                      : choices.stream().map(PolicyChoice::name).toList()));
          Echo.addOptions(node, simulations.get(0))
              .put("replications", simulations.get(0).replications().orElse(1));
          inputs.delayUsers().ifPresent(users -> node.put("delay_users", users));
          return Echo.addOwnPolicies(node, choices);
        };
    List<SimulateResult> results =
        terminal.withProgress(
            "simulate",
            progress ->
                IntStream.range(0, simulations.size())
                    .mapToObj(
                        i -> {
                          Simulation simulation =
                              simulations.get(i).toBuilder()
                                  .progress(progress)
                                  .build()
                                  .asPart(i, simulations.size());
                          return new SimulateResult(
                              population, simulation, simulation.run(population), echo);
                        })
                    .toList());
    return results.size() == 1 ? results.get(0) : new SideBySide(results, echo);
  }
}
