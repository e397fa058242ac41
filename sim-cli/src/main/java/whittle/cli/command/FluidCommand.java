package whittle.cli.command;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Stream;
import whittle.cli.figure.Chart;
import whittle.cli.figure.Drawn;
import whittle.cli.figure.Figure;
import whittle.cli.input.Inputs;
import whittle.cli.input.Key;
import whittle.cli.input.PolicyChoice;
import whittle.cli.output.Echo;
import whittle.cli.output.Json;
import whittle.cli.output.Measure;
import whittle.cli.output.OutputDirectory;
import whittle.cli.output.Result;
import whittle.cli.output.Row;
import whittle.cli.output.Tables;
import whittle.cli.output.Terminal;
import whittle.cli.text.Texts;
import whittle.experiment.Analysis;
import whittle.experiment.Episode;
import whittle.experiment.FluidResult;
import whittle.model.InitialState;
import whittle.model.Scenario;
import whittle.model.Ties;
import whittle.policy.Policy;

/** Follows the fluid limit. */
final class FluidCommand implements Command {

  @Override
  public Usage usage() {
    return Usage.of(
            "fluid",
            "Follow the fluid limit for --slots slots, or by default until it settles or cycles.",
            "fluid --start full --out fluid",
            List.of(
                Key.USERS,
                Key.POLICY,
                Key.LOOKAHEAD,
                Key.TIES,
                Key.START,
                Key.SLOTS,
                Key.EPSILON,
                Key.OUT))
        .withEpisodes();
  }

  @Override
  public Result run(Inputs inputs, Terminal terminal) {
    Scenario given = inputs.scenario();
    Optional<Episode> episode = inputs.episode();
    if (episode.isPresent()) {
      return EpisodeFluidResult.of(inputs, given, episode.get(), terminal);
    }
    Scenario scenario = inputs.roundedIfSized(given);
    PolicyChoice policy = inputs.policy();
    Ties ties = inputs.ties().choice(Ties.class);
    InitialState start = inputs.initialState();
    double epsilon = inputs.epsilon();
    OptionalInt slots =
        inputs
            .unlessAuto(Key.SLOTS)
            .map(value -> OptionalInt.of(value.smallWhole()))
            .orElse(OptionalInt.empty());
    Optional<OutputDirectory> directory =
        inputs.settings().find(Key.OUT).map(OutputDirectory::prepare);

    ObjectNode echo = Echo.scenarioIfSized(inputs, given).put("policy", policy.name());
    echo.put("ties", Key.spell(ties)).put("start", start.toString()).put("epsilon", epsilon);
    slots.ifPresent(count -> echo.put("slots", count));
    Policy rule = policy.in(scenario);
    Output output =
        new Output(
            scenario,
            policy.name()
                + ", "
                + Key.spell(ties)
                + " ties, from "
                + Echo.describe(start, scenario),
            Analysis.fluid(
                scenario,
                rule,
                ties,
                inputs
                    .ownPopulation()
                    .map(own -> Analysis.startByClass(own, ties, start))
                    .orElse(start),
                epsilon,
                slots),
            Stream.concat(
                    Analysis.relaxed(scenario, ties).conditions().notes().stream(),
                    Analysis.cautions(scenario, rule, ties).stream())
                .toList(),
            Echo.addOwnPolicies(echo, List.of(policy)));
    directory.ifPresent(out -> out.write("fluid.csv", text -> Tables.csv(output.csv(), text)));
    directory.ifPresent(out -> output.figure().save(out));
    return output;
  }

  private record Output(
      Scenario scenario, String policy, FluidResult path, List<String> notes, ObjectNode inputs)
      implements Result, Drawn {
    @Override
    public String table() {
      Measure measure = Measure.of(scenario);
      Row summary =
          new Row()
              .with("policy", policy)
              .with("system", Echo.describe(scenario))
              .with("path", ending())
              .with(measure.label(), Texts.number(measure.shown(path.cost()), 10) + " per user")
              .with("bound", Texts.number(measure.shown(path.bound()), 10))
              .with(
                  "hitting time",
                  path.hittingTime().isPresent()
                      ? path.hittingTime().getAsInt() + " slots"
                      : path.period().isPresent() ? "never" : "not yet");
      path.convergenceRate()
          .ifPresent(rate -> summary.with("local rate", Texts.number(rate, 3) + " per slot"));
      return Tables.list(summary) + "\n" + FluidPoints.table(path.trajectory(), measure);
    }

    private String ending() {
      if (path.period().isEmpty()) {
        return "has not settled in " + Texts.count(path.trajectory().size() - 1L) + " slots";
      }
      return path.settled()
          ? "settles at a fixed point"
          : "cycles with period " + path.period().getAsInt();
    }

    @Override
    public JsonNode json() {
      ObjectNode json = Json.document("fluid");
      json.set("inputs", inputs);
      json.put("cost", path.cost()).put("bound", path.bound()).put("settled", path.settled());
      json.put("period", path.period().isPresent() ? (Integer) path.period().getAsInt() : null);
      json.put(
          "hitting_time",
          path.hittingTime().isPresent() ? (Integer) path.hittingTime().getAsInt() : null);
      json.set("convergence_rate", Json.number(path.convergenceRate().orElse(Double.NaN)));
      json.putPOJO("trajectory", Json.lazily(csv()));
      json.set("warnings", Json.of(warnings()));
      return json;
    }

    @Override
    public List<Row> csv() {
      return FluidPoints.rows(path.trajectory());
    }

    @Override
    public List<String> warnings() {
      List<String> warnings = new ArrayList<>(notes);
      if (!path.settled()) {
        warnings.add(
            "The path "
                + ending()
                + "; its "
                + Measure.of(scenario).label()
                + " is the mean over "
                + (path.period().isPresent() ? "a cycle." : "the last quarter of them."));
      }
      return warnings;
    }

    @Override
    public List<Chart> charts() {
      return figure().charts();
    }

    Figure figure() {
      return FluidPoints.figure(
          policy, path.trajectory(), Measure.of(scenario), "bound", slot -> path.bound());
    }
  }
}
