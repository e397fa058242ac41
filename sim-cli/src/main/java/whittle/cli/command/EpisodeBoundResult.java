package whittle.cli.command;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import whittle.cli.figure.Axis;
import whittle.cli.figure.Chart;
import whittle.cli.figure.Drawn;
import whittle.cli.input.Inputs;
import whittle.cli.input.Key;
import whittle.cli.output.Echo;
import whittle.cli.output.Json;
import whittle.cli.output.Measure;
import whittle.cli.output.Result;
import whittle.cli.output.Row;
import whittle.cli.output.SlotRows;
import whittle.cli.output.Tables;
import whittle.cli.output.Terminal;
import whittle.cli.text.Texts;
import whittle.experiment.Episode;
import whittle.experiment.EpisodeBound;
import whittle.model.Population;
import whittle.model.Scenario;
import whittle.model.Ties;

/** What bound prints for an episode. */
record EpisodeBoundResult(Scenario scenario, Episode episode, EpisodeBound bound, ObjectNode inputs)
    implements Result, Drawn {

  static EpisodeBoundResult of(Inputs inputs, Scenario given, Episode episode, Terminal terminal) {
    Optional<Population> population = inputs.populationIfSized(given);
    Ties ties = inputs.ties().choice(Ties.class);
    EpisodeBound bound =
        terminal.withProgress(
            "bound",
            progress ->
                population
                    .map(users -> episode.bound(users, ties, progress))
                    .orElseGet(() -> episode.bound(given, ties, progress)));
    ObjectNode echo = Echo.scenarioIfSized(inputs, given).put("ties", Key.spell(ties));
    return new EpisodeBoundResult(
        population.map(Population::scenario).orElse(given),
        episode,
        bound,
        Echo.addEpisode(echo, episode));
  }

  @Override
  public String table() {
    Measure measure = Measure.of(scenario);
    List<Integer> degenerate = bound.degenerateSlots();
    Row summary =
        new Row()
            .with("system", Echo.describe(scenario))
            .with("episode", Echo.describe(episode, scenario))
            .with(
                "bound",
                Texts.number(measure.shown(bound.bound()), 10)
                    + " per user in all"
                    + (measure == Measure.REWARD ? ", above every policy's reward" : ""))
            .with(
                "degenerate",
                degenerate.isEmpty()
                    ? "no"
                    : "yes, in slot "
                        + degenerate.get(0)
                        + (degenerate.size() > 1 ? " and " + (degenerate.size() - 1) + " more" : "")
                        + ", so the gap may fall only like 1 over the square root of N");
    List<Row> slots = slots(measure);
    return Tables.list(summary)
        + "\n"
        + Tables.text(SlotRows.shown(slots.size()).mapToObj(slots::get).toList());
  }

  @Override
  public JsonNode json() {
    ObjectNode json = Json.document("bound");
    json.set("inputs", inputs);
    json.put("bound", bound.bound()).put("plan_cost", bound.planCost());
    json.put("degenerate", !bound.degenerateSlots().isEmpty());
    json.set("degenerate_slots", Json.of(bound.degenerateSlots()));
    json.set("prices", Json.of(bound.prices()));
    json.putArray("trajectory").addAll(slots(Measure.COST).stream().map(Row::json).toList());
    return json.set("warnings", Json.of(warnings()));
  }

  @Override
  public List<Row> csv() {
    return slots(Measure.COST).stream().map(row -> row.with("bound", bound.bound())).toList();
  }

  @Override
  public List<String> warnings() {
    return bound.warnings();
  }

  @Override
  public List<Chart> charts() {
    Measure measure = Measure.of(scenario);
    Chart plan = new Chart("The plan", Axis.SLOT, Axis.perUser(measure)).named("trajectory");
    Chart price = new Chart("Prices", Axis.SLOT, Axis.linear("price of a channel")).named("prices");
    double[] prices = bound.prices();
    double[] costs = bound.costs();
    for (int slot = 0; slot < prices.length; slot++) {
      plan.curve("the bound's plan").add(slot, measure.shown(costs[slot]));
      price.curve("the bound's plan").add(slot, prices[slot]);
    }
    return List.of(plan, price);
  }

  private List<Row> slots(Measure measure) {
    double[] prices = bound.prices();
    double[] costs = bound.costs();
    return IntStream.range(0, prices.length)
        .mapToObj(
            slot ->
                new Row()
                    .with("slot", slot)
                    .with("price", prices[slot])
                    .with(measure.label(), measure.shown(costs[slot])))
        .toList();
  }
}
