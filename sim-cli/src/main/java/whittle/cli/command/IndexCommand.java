package whittle.cli.command;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.Arrays;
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
import whittle.internal.selection.Priorities;
import whittle.internal.theory.Assumptions;
import whittle.internal.theory.ClassTheory;
import whittle.internal.theory.Ratio;
import whittle.internal.theory.RelaxedOptimum;
import whittle.model.Scenario;
import whittle.model.Ties;

/** Prints the Whittle index and its ranks. */
final class IndexCommand implements Command {
  @Override
  public Usage usage() {
    return Usage.of(
        "index",
        "Print the Whittle index of each class and queue length.",
        "index --rates 5,10 --buffer 50",
        List.of(Key.USERS));
  }

  @Override
  public Result run(Inputs inputs, Terminal terminal) {
    Scenario scenario = inputs.scenario();
    Scenario rounded = inputs.roundedIfSized(scenario);
    List<List<Ratio>> indices =
        ClassTheory.of(scenario).stream()
            .map(each -> each.whyNotIndexable().isEmpty() ? each.index() : List.<Ratio>of())
            .toList();
    List<String> notes = Assumptions.of(rounded, RelaxedOptimum.of(rounded, Ties.RANDOM)).notes();
    return new Output(
        scenario,
        indices,
        Priorities.ranks(indices),
        notes,
        Echo.scenarioIfSized(inputs, scenario));
  }

  /** A class that is not indexable has no entries. */
  private record Output(
      Scenario scenario,
      List<List<Ratio>> indices,
      int[][] ranks,
      List<String> warnings,
      ObjectNode inputs)
      implements Result {

    /** Queue lengths whose ranks are all equal share a line. */
    @Override
    public String table() {
      List<Row> rows = new ArrayList<>();
      for (int first = 0, last = 0; first <= scenario.buffer(); first = ++last) {
        while (last < scenario.buffer() && sameRanks(first, last + 1)) {
          last++;
        }
        Row row = new Row().with("queue", first + (last > first ? "-" + last : ""));
        for (int k = 0; k < ranks.length; k++) {
          boolean known = ranks[k].length > 0;
          row.with(
              "index " + (k + 1), known ? indices.get(k).get(first).doubleValue() : Double.NaN);
          row.with("rank " + (k + 1), known ? ranks[k][first] : Double.NaN);
        }
        rows.add(row);
      }
      return "Whittle index by class: "
          + Texts.printable(Echo.describe(scenario))
          + "\n\n"
          + Tables.text(rows);
    }

    private boolean sameRanks(int queue, int other) {
      return Arrays.stream(ranks).allMatch(row -> row.length == 0 || row[queue] == row[other]);
    }

    @Override
    public JsonNode json() {
      ObjectNode json = Json.document("index");
      json.set("inputs", inputs);
      ArrayNode classes = json.putArray("classes");
      for (int k = 0; k < ranks.length; k++) {
        boolean known = ranks[k].length > 0;
        ObjectNode node = classes.addObject().put("rate", scenario.classes().get(k).rate());
        node.put("weight", scenario.classes().get(k).weight()).put("indexable", known);
        node.set(
            "index",
            known
                ? Json.of(indices.get(k).stream().mapToDouble(Ratio::doubleValue).toArray())
                : null);
        node.set("rank", known ? Json.of(ranks[k]) : null);
      }
      json.set("warnings", Json.of(warnings));
      return json;
    }

    /** A policy table. Indices that differ by less than a double shows are kept one step apart. */
    @Override
    public List<Row> csv() {
      double[] byRank =
          new double[Arrays.stream(ranks).flatMapToInt(IntStream::of).max().orElse(0) + 1];
      for (int k = 0; k < ranks.length; k++) {
        for (int queue = 0; queue < ranks[k].length; queue++) {
          byRank[ranks[k][queue]] = indices.get(k).get(queue).doubleValue();
        }
      }
      for (int rank = 1; rank < byRank.length; rank++) {
        byRank[rank] = Math.max(byRank[rank], Math.nextUp(byRank[rank - 1]));
      }
      List<Row> rows = new ArrayList<>();
      for (int k = 0; k < ranks.length; k++) {
        for (int queue = 0; queue < ranks[k].length; queue++) {
          rows.add(
              new Row()
                  .with("class", k + 1)
                  .with("queue", queue)
                  .with("priority", byRank[ranks[k][queue]]));
        }
      }
      return rows;
    }
  }
}
