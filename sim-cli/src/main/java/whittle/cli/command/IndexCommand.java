package whittle.cli.command;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import whittle.cli.figure.Chart;
import whittle.cli.figure.Drawn;
import whittle.cli.input.ArmFile;
import whittle.cli.input.Inputs;
import whittle.cli.input.Key;
import whittle.cli.output.Echo;
import whittle.cli.output.Json;
import whittle.cli.output.Result;
import whittle.cli.output.Row;
import whittle.cli.output.Tables;
import whittle.cli.output.Terminal;
import whittle.cli.text.Texts;
import whittle.experiment.Analysis;
import whittle.experiment.IndexResult;
import whittle.model.QueueState;
import whittle.model.Scenario;
import whittle.model.Ties;
import whittle.model.UserClass;

/** Prints the Whittle index and its ranks. */
final class IndexCommand implements Command {
  /** A policy table needs finite priorities, and no finite index comes near this. */
  private static final double INFINITE_PRIORITY = 1e300;

  @Override
  public Usage usage() {
    return Usage.of(
        "index",
        "Print the Whittle index of each class and state.",
        "index --rates 5,10 --buffer 50",
        List.of(Key.USERS, Key.DISCOUNT, Key.THREADS));
  }

  @Override
  public Result run(Inputs inputs, Terminal terminal) {
    Scenario scenario = inputs.scenario();
    Scenario rounded = inputs.roundedIfSized(scenario);
    double discount = inputs.settings().get(Key.DISCOUNT, "1").decimal().doubleValue();
    IndexResult result = Analysis.index(scenario, discount);
    ObjectNode echo = Echo.scenarioIfSized(inputs, scenario);
    if (discount < 1) {
      echo.put("discount", discount);
    }
    List<String> notes =
        scenario.hasQueues() && discount == 1
            ? Analysis.relaxed(rounded, Ties.RANDOM).conditions().notes()
            : result.notes();
    return new Output(
        scenario, inputs.arms(), discount, result.index(), result.ranks(), notes, echo);
  }

  /** A class that is not indexable has no entries. */
  private record Output(
      Scenario scenario,
      List<ArmFile> arms,
      double discount,
      double[][] indices,
      int[][] ranks,
      List<String> warnings,
      ObjectNode inputs)
      implements Result, Drawn {
    @Override
    public String table() {
      String titles =
          arms.stream()
              .filter(arm -> !arm.title().isEmpty())
              .map(arm -> Texts.printable(arm.title()) + "\n")
              .collect(Collectors.joining());
      List<Row> rows =
          scenario.roster().isPresent()
              ? IndexSpread.byState(scenario, indices)
              : scenario.hasQueues() && !scenario.hasLinks()
                  ? byQueue()
                  : eachState(
                      (k, state) ->
                          (arms.stream().allMatch(arm -> arm.names().isEmpty())
                                  ? new Row()
                                  : new Row().with("name", arms.get(k).name(state)))
                              .with("index", IndexSpread.text(indices[k][state]))
                              .with("rank", ranks[k][state]));
      return titles
          + (scenario.roster().isPresent()
              ? "Whittle index over users"
                  + (scenario.hasLinks() ? ", each with its link at its best" : "")
                  + " (--format csv lists all)"
              : "Whittle index by class")
          + (discount < 1 ? ", at discount " + Texts.number(discount, 9) : "")
          + ": "
          + Texts.printable(Echo.describe(scenario))
          + "\n\n"
          + (rows.isEmpty()
              ? "No class is indexable; lp-priority needs no index.\n"
              : Tables.text(rows));
    }

    @Override
    public List<Chart> charts() {
      return scenario.roster().isPresent()
          ? List.of(IndexSpread.chart(scenario, indices))
          : ByState.chart("index", "Whittle index", scenario, k -> indices[k]);
    }

    /** Queue lengths whose ranks are all equal share a line. */
    private List<Row> byQueue() {
      List<Row> rows = new ArrayList<>();
      for (int first = 0, last = 0; first <= scenario.buffer(); first = ++last) {
        while (last < scenario.buffer() && sameRanks(first, last + 1)) {
          last++;
        }
        Row row = new Row().with("queue", first + (last > first ? "-" + last : ""));
        for (int k = 0; k < ranks.length; k++) {
          boolean known = ranks[k].length > 0;
          row.with("index " + (k + 1), known ? indices[k][first] : Double.NaN);
          row.with("rank " + (k + 1), known ? ranks[k][first] : Double.NaN);
        }
        rows.add(row);
      }
      return rows;
    }

    private boolean sameRanks(int queue, int other) {
      return Arrays.stream(ranks).allMatch(row -> row.length == 0 || row[queue] == row[other]);
    }

    /**
     * Returns a row for each state that has an index: its class and place, and then these columns.
     */
    private List<Row> eachState(BiFunction<Integer, Integer, Row> columns) {
      Listed listed = new Listed(scenario);
      int[] entries =
          IntStream.range(0, listed.size())
              .filter(entry -> ranks[listed.userClass(entry)].length > 0)
              .toArray();
      int[] firsts = new int[entries.length + 1];
      Arrays.setAll(
          firsts,
          i ->
              i == 0
                  ? 0
                  : Math.addExact(firsts[i - 1], ranks[listed.userClass(entries[i - 1])].length));
      // A class's states are asked for in turn.
      Map<Integer, List<QueueState>> last = new HashMap<>();
      return Tables.view(
          firsts[entries.length],
          line -> {
            int found = Arrays.binarySearch(firsts, line);
            int i = found < 0 ? -found - 2 : found;
            int k = listed.userClass(entries[i]);
            int state = line - firsts[i];
            last.keySet().retainAll(Set.of(k));
            Row place =
                scenario.hasLinks()
                    ? describe(last.computeIfAbsent(k, scenario::queueStates).get(state))
                    : new Row().with(scenario.hasQueues() ? "queue" : "state", state);
            return new Row()
                .with("class", k + 1)
                .withAll(place)
                .withAll(columns.apply(k, state))
                .withAll(listed.id(entries[i]));
          });
    }

    private static Row describe(QueueState state) {
      return new Row()
          .with("queue", state.queue())
          .with("rate", state.rate())
          .with("on", state.on());
    }

    @Override
    public JsonNode json() {
      ObjectNode json = Json.document("index");
      json.set("inputs", inputs);
      json.putPOJO("classes", new Listed(scenario).json(this::json));
      return json.set("warnings", Json.of(warnings));
    }

    private ObjectNode json(int k) {
      boolean known = ranks[k].length > 0;
      UserClass given = scenario.classes().get(k);
      ObjectNode node =
          Json.object()
              .put("rate", scenario.hasQueues() ? (Integer) given.rate() : null)
              .put(
                  "weight",
                  scenario.hasQueues() || scenario.roster().isPresent() ? given.weight() : null)
              .put("indexable", known);
      node.set(
          "index",
          known
              ? Json.array().addAll(Arrays.stream(indices[k]).mapToObj(Json::number).toList())
              : null);
      node.set("rank", known ? Json.of(ranks[k]) : null);
      if (scenario.hasLinks()) {
        node.putArray("states")
            .addAll(scenario.queueStates(k).stream().map(state -> describe(state).json()).toList());
      } else if (!scenario.hasQueues()) {
        node.set(
            "infinite",
            known
                ? Json.of(
                    Arrays.stream(indices[k])
                        .mapToInt(index -> Double.isFinite(index) ? 0 : (int) Math.signum(index))
                        .toArray())
                : null);
        node.set("names", Json.of(arms.isEmpty() ? List.of() : arms.get(k).names()));
      }
      return node;
    }

    /** A policy table. Indices that differ by less than a double shows are kept one step apart. */
    @Override
    public List<Row> csv() {
      double[] byRank =
          new double[Arrays.stream(ranks).flatMapToInt(IntStream::of).max().orElse(0) + 1];
      for (int k = 0; k < ranks.length; k++) {
        for (int state = 0; state < ranks[k].length; state++) {
          byRank[ranks[k][state]] =
              Math.max(-INFINITE_PRIORITY, Math.min(indices[k][state], INFINITE_PRIORITY));
        }
      }
      for (int rank = 1; rank < byRank.length; rank++) {
        byRank[rank] = Math.max(byRank[rank], Math.nextUp(byRank[rank - 1]));
      }
      return eachState((k, state) -> new Row().with("priority", byRank[ranks[k][state]]));
    }
  }
}
