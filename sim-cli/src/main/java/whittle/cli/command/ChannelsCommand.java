package whittle.cli.command;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import whittle.cli.input.BadInput;
import whittle.cli.input.Inputs;
import whittle.cli.input.Key;
import whittle.cli.input.PolicyChoice;
import whittle.cli.input.Settings;
import whittle.cli.output.Echo;
import whittle.cli.output.Json;
import whittle.cli.output.OutputDirectory;
import whittle.cli.output.Result;
import whittle.cli.output.Tables;
import whittle.cli.output.Terminal;
import whittle.experiment.Analysis;
import whittle.experiment.EngineType;
import whittle.experiment.Simulation;
import whittle.experiment.Target;
import whittle.model.Population;
import whittle.model.Scenario;

/** Finds how many channels some targets need. */
final class ChannelsCommand implements Command {
  @Override
  public Usage usage() {
    return Usage.of(
            "channels",
            "Find the fewest channels at which a policy (default: whittle), or each of a list,"
                + " meets some targets. --slots is the longest run (default: 16 ordinary ones).",
            "channels --users 200 --mean-delay 1.5",
            Key.TARGETS,
            Key.USERS,
            Key.POLICY,
            Key.WINDOW,
            Key.LOOKAHEAD,
            Key.TIES,
            Key.START,
            Key.SLOTS,
            Key.WARMUP,
            Key.REPLICATIONS,
            Key.SEED,
            Key.ENGINE,
            Key.THREADS,
            Key.DELAY_USERS,
            Key.OUT)
        .without(Key.ALPHA, Key.CHANNELS);
  }

  @Override
  public Result run(Inputs inputs, Terminal terminal) {
    Settings settings = inputs.settings();
    Target[] targets =
        Key.TARGETS.stream()
            .flatMap(
                key ->
                    settings
                        .find(key)
                        .map(
                            limit ->
                                new Target(
                                    Target.Kind.valueOf(key.name()), limit.decimal().doubleValue()))
                        .stream())
            .toArray(Target[]::new);
    if (targets.length == 0) {
      throw new BadInput(
          "no target", "give one or more of --cost, --mean-delay, --p99 and --drop-rate");
    }
    Population population = inputs.withAllChannels();
    Scenario scenario = population.scenario();
    List<PolicyChoice> choices = inputs.differentPolicies();
    Simulation.Builder builder = inputs.options(EngineType.AUTO);
    settings.find(Key.P99).flatMap(any -> inputs.delayUsers()).ifPresent(builder::delays);
    List<Simulation> simulations =
        choices.stream().map(choice -> builder.policy(choice.in(scenario)).build()).toList();
    simulations.forEach(simulation -> simulation.check(population));
    Optional<OutputDirectory> directory = settings.find(Key.OUT).map(OutputDirectory::prepare);

    List<ChannelsReport.OfPolicy> results =
        SimulateCommand.each(
            "channels",
            simulations,
            terminal,
            simulation ->
                new ChannelsReport.OfPolicy(
                    simulation.policy().name(), simulation.channels(population, targets)));
    ObjectNode echo =
        Echo.addOptions(Echo.scenario(inputs, scenario), simulations.get(0))
            .put("users", population.users());
    echo.remove(List.of("alpha", "channels", "precision"));
    echo.set("policy", Json.of(choices.stream().map(PolicyChoice::name).toList()));
    simulations.get(0).replications().ifPresent(count -> echo.put("replications", count));
    Arrays.stream(targets)
        .forEach(target -> echo.put(ChannelsReport.field(target), target.limit()));
    Optional<OptionalLong> fewest =
        Arrays.stream(targets)
            .filter(target -> target.kind() == Target.Kind.COST)
            .findFirst()
            .map(cost -> Analysis.fewestChannels(population, cost.limit()));
    ChannelsReport report =
        new ChannelsReport(
            population, List.of(targets), fewest, results, Echo.addOwnPolicies(echo, choices));
    directory.ifPresent(out -> out.write("channels.csv", Tables.csv(report.runs())));
    directory.ifPresent(report.figure()::save);
    return report;
  }
}
