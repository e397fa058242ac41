package whittle.cli.command;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Stream;
import whittle.cli.figure.Axis;
import whittle.cli.figure.Chart;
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
import whittle.experiment.FluidResult;
import whittle.model.Scenario;
import whittle.model.Start;
import whittle.model.Ties;
import whittle.policy.Policy;

/** Follows the fluid limit. */
final class FluidCommand implements Command {
  private static final int SLOTS_IN_TABLE = 10;

  /** Smaller distances are rounding, and would only stretch the logarithmic axis. */
  private static final double LEAST_DISTANCE_DRAWN = 1e-13;

  @Override
  public Usage usage() {
    return Usage.of(
        "fluid",
        "Follow the fluid limit for --slots slots, or by default until it settles or cycles.",
        "fluid --start full --out fluid",
        List.of(Key.USERS, Key.POLICY, Key.TIES, Key.START, Key.SLOTS, Key.EPSILON, Key.OUT));
  }

  @Override
  public Result run(Inputs inputs, Terminal terminal) {
    Scenario given = inputs.scenario();
    Scenario scenario = inputs.roundedIfSized(given);
    PolicyChoice policy = inputs.policy();
    Ties ties = inputs.ties().choice(Ties.class);
    Start start = inputs.start().choice(Start.class);
    double epsilon = inputs.epsilon();
    OptionalInt slots =
        inputs
            .unlessAuto(Key.SLOTS)
            .map(value -> OptionalInt.of(value.smallWhole()))
            .orElse(OptionalInt.empty());
    Optional<OutputDirectory> directory =
        inputs.settings().find(Key.OUT).map(OutputDirectory::prepare);

    ObjectNode echo = Echo.scenarioIfSized(inputs, given).put("policy", policy.name());
    echo.put("ties", Key.spell(ties)).put("start", Key.spell(start)).put("epsilon", epsilon);
    slots.ifPresent(count -> echo.put("slots", count));
    Policy rule = policy.in(scenario);
    Output output =
        new Output(
            scenario,
            policy.name() + ", " + Key.spell(ties) + " ties, from " + Key.spell(start),
            slots.isPresent()
                ? Analysis.fluid(scenario, rule, ties, start, epsilon, slots.getAsInt())
                : Analysis.fluid(scenario, rule, ties, start, epsilon),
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
      implements Result {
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
      // The first slots, then ever sparser ones, then the last.
      int last = path.trajectory().size() - 1;
      List<Row> shown =
          path.trajectory().stream()
              .filter(
                  point ->
                      point.slot() <= SLOTS_IN_TABLE
                          || Integer.bitCount(point.slot()) == 1
                          || point.slot() == last)
              .map(point -> row(point, measure))
              .toList();
      return Tables.list(summary) + "\n" + Tables.text(shown);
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
      return new AbstractList<>() {
        @Override
        public Row get(int slot) {
          return row(path.trajectory().get(slot), Measure.COST);
        }

        @Override
        public int size() {
          return path.trajectory().size();
        }
      };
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

    Figure figure() {
      Measure measure = Measure.of(scenario);
      Chart cost =
          new Chart(
              "The " + measure.label() + " along the fluid path", Axis.SLOT, Axis.perUser(measure));
      Chart distance =
          new Chart("Distance to the relaxed optimum", Axis.SLOT, Axis.log("L1 distance"));
      for (FluidResult.Point point : path.trajectory()) {
        cost.curve(policy).add(point.slot(), measure.shown(point.cost()));
        distance
            .curve(policy)
            .add(
                point.slot(),
                point.distance() < LEAST_DISTANCE_DRAWN ? Double.NaN : point.distance());
      }
      double bound = measure.shown(path.bound());
      cost.reference("bound").add(0, bound).add(path.trajectory().size() - 1, bound);
      return new Figure("fluid", "The fluid path", cost, distance);
    }

    private static Row row(FluidResult.Point point, Measure measure) {
      return new Row()
          .with("slot", point.slot())
          .with(measure.label(), measure.shown(point.cost()))
          .with("distance", point.distance());
    }
  }
}
