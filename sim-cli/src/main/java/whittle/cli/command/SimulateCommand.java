package whittle.cli.command;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import whittle.cli.input.Inputs;
import whittle.cli.input.Key;
import whittle.cli.input.PolicyChoice;
import whittle.cli.output.Echo;
import whittle.cli.output.Result;
import whittle.cli.output.Terminal;
import whittle.experiment.EngineType;
import whittle.internal.run.Plan;
import whittle.internal.run.Run;
import whittle.internal.run.RunOptions;
import whittle.internal.run.Runner;
import whittle.model.Population;
import whittle.model.Scenario;

/** Simulates one population under one policy. */
final class SimulateCommand implements Command {
  @Override
  public Usage usage() {
    return Usage.of(
        "simulate",
        "Simulate N users (default: 1e6) under one policy (default: whittle).",
        "simulate --users 1e4 --policy max-weight --delays",
        Key.RUNNING,
        Key.DELAYS,
        Key.DELAY_USERS);
  }

  @Override
  public Result run(Inputs inputs, Terminal terminal) {
    Scenario scenario = inputs.scenario();
    Population population =
        inputs.population(scenario, inputs.settings().get(Key.USERS, "1e6").whole());
    PolicyChoice policy = inputs.policy();
    RunOptions options = inputs.options(EngineType.USERS).policy(policy.in(scenario));
    inputs.delayUsers().ifPresent(options::delayUsers);
    Plan plan = Plan.of(population, options);
    Run run = terminal.withProgress("simulate", progress -> Runner.run(plan, progress));

    ObjectNode echo =
        Echo.scenario(inputs, scenario)
            .put("users", population.users())
            .put("policy", policy.name());
    Echo.addOptions(echo, options).put("replications", plan.replications());
    inputs.delayUsers().ifPresent(users -> echo.put("delay_users", users));
    return new SimulateResult(run, Echo.addTables(echo, List.of(policy)));
  }
}
