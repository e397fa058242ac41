package whittle.cli.command;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.stream.IntStream;
import whittle.cli.input.Inputs;
import whittle.cli.input.Key;
import whittle.cli.output.Echo;
import whittle.cli.output.Json;
import whittle.cli.output.Result;
import whittle.cli.output.Row;
import whittle.cli.output.Tables;
import whittle.cli.output.Terminal;
import whittle.cli.output.Texts;
import whittle.internal.theory.Assumptions;
import whittle.internal.theory.ClassOptimum;
import whittle.internal.theory.RelaxedOptimum;
import whittle.model.Scenario;
import whittle.model.Ties;

/** Prints the relaxed bound and the policy that reaches it. */
final class BoundCommand implements Command {
  @Override
  public Usage usage() {
    return Usage.of(
        "bound",
        "Print the lower bound on every policy's cost, and its fixed point.",
        "bound --alpha 0.44",
        List.of(Key.USERS, Key.TIES));
  }

  @Override
  public Result run(Inputs inputs, Terminal terminal) {
    Scenario given = inputs.scenario();
    Scenario scenario = inputs.roundedIfSized(given);
    Ties ties = inputs.ties().choice(Ties.class);
    RelaxedOptimum optimum = RelaxedOptimum.of(scenario, ties);
    ObjectNode echo = Echo.scenarioIfSized(inputs, given).put("ties", Key.spell(ties));
    return new Output(scenario, optimum, Assumptions.of(scenario, optimum), echo);
  }

  private record Output(
      Scenario scenario, RelaxedOptimum optimum, Assumptions assumptions, ObjectNode inputs)
      implements Result {
    @Override
    public String table() {
      Row summary =
          new Row()
              .with("system", Echo.describe(scenario))
              .with("bound", Texts.number(optimum.bound(), 10) + " per user")
              .with(
                  "multiplier",
                  Texts.number(optimum.multiplier(), 10)
                      + (optimum.onBreakpoint() ? " (alpha is on a breakpoint)" : ""))
              .with(
                  "assumptions",
                  assumptions.notes().isEmpty()
                      ? "the paper's hold"
                      : "outside the paper's; see the warnings");
      return Tables.list(summary) + "\n" + Tables.text(classes());
    }

    @Override
    public JsonNode json() {
      ObjectNode json = Json.document("bound");
      json.set("inputs", inputs);
      json.setAll(totals().json().put("on_breakpoint", optimum.onBreakpoint()));
      ArrayNode classes = json.putArray("classes");
      optimum
          .classes()
          .forEach(each -> classes.add(row(each).json().set("distribution", Json.of(each.law()))));
      json.putObject("assumptions")
          .put("hold", assumptions.notes().isEmpty())
          .put("uniform_arrivals", assumptions.uniformArrivals())
          .put("large_buffer", assumptions.largeBuffer())
          .put("enough_channels", assumptions.enoughChannels())
          .set("notes", Json.of(assumptions.notes()));
      return json;
    }

    @Override
    public List<Row> csv() {
      return classes().stream().map(row -> row.withAll(totals())).toList();
    }

    @Override
    public List<String> warnings() {
      return assumptions.notes();
    }

    private Row totals() {
      return new Row().with("bound", optimum.bound()).with("multiplier", optimum.multiplier());
    }

    private List<Row> classes() {
      return IntStream.range(0, optimum.classes().size())
          .mapToObj(k -> new Row().with("class", k + 1).withAll(row(optimum.classes().get(k))))
          .toList();
    }

    private static Row row(ClassOptimum each) {
      return new Row()
          .with("threshold", each.threshold())
          .with("lower_threshold", each.lowerThreshold())
          .with("served_fraction", each.servedFraction())
          .with("mean_queue", each.meanQueue());
    }
  }
}
