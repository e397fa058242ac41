package whittle.cli.command;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import whittle.cli.figure.Axis;
import whittle.cli.figure.Chart;
import whittle.cli.figure.Drawn;
import whittle.cli.input.Inputs;
import whittle.cli.input.Key;
import whittle.cli.input.Settings;
import whittle.cli.output.Json;
import whittle.cli.output.Result;
import whittle.cli.output.Row;
import whittle.cli.output.Tables;
import whittle.cli.output.Terminal;
import whittle.cli.text.Texts;
import whittle.cli.trace.CleanTrace;

/** Turns a recording into the column that counts: and trace: read. */
final class TraceCommand implements Command {
  /** Rounding that moves the mean by more than this share gets a warning. */
  private static final double MOVED = 0.05;

  private static final int MOST_LEVELS_SHOWN = 20;

  @Override
  public Usage usage() {
    return new Usage(
        "trace",
        "Turn a recording of a link or of traffic into packets per slot, for trace: and counts:.",
        "trace link.down --time 1 --time-unit ms --slot 1ms --levels 8 --out link.csv",
        Stream.concat(Key.OF_RECORDINGS.stream(), Stream.of(Key.FORMAT)).toList(),
        Optional.of(new Operand(Key.RECORDING, Key.RECORDING.label(), Key.RECORDING.help())));
  }

  @Override
  public Result run(Inputs inputs, Terminal terminal) {
    Settings settings = inputs.settings();
    ObjectNode echo = Json.object().put("file", settings.require(Key.RECORDING).text());
    for (Key key : Key.OF_RECORDINGS) {
      settings
          .find(key)
          .ifPresent(
              value ->
                  echo.set(
                      key.flag().substring(2).replace('-', '_'),
                      Json.of(key.repeats() ? value.parts() : value.text())));
    }
    return new Output(CleanTrace.of(settings), echo);
  }

  private record Output(CleanTrace trace, ObjectNode inputs) implements Result, Drawn {
    @Override
    public String table() {
      List<Integer> levels = List.copyOf(trace.levels().keySet());
      return Tables.list(
          new Row()
              .with("slots", trace.slots())
              .with(
                  "mean",
                  Texts.number(trace.mean())
                      + " packets per slot ("
                      + Texts.number(trace.meanBefore())
                      + " before rounding)")
              .with(
                  "levels",
                  levels.size() > MOST_LEVELS_SHOWN
                      ? levels.size()
                          + ", from "
                          + levels.get(0)
                          + " to "
                          + levels.get(levels.size() - 1)
                      : joined(levels))
              .with("begins", joined(trace.beginning()))
              .with("written", inputs.path("out").asText("nothing; add --out FILE")));
    }

    @Override
    public List<Chart> charts() {
      Chart chart =
          new Chart("Levels", Axis.linear("packets in a slot"), Axis.linear("slots"))
              .named("levels");
      trace
          .levels()
          .forEach((level, slots) -> chart.measured("the trace").add(level, slots.doubleValue()));
      return List.of(chart);
    }

    private static String joined(List<Integer> values) {
      return values.stream().map(String::valueOf).collect(Collectors.joining(", "));
    }

    @Override
    public JsonNode json() {
      ObjectNode json = Json.document("trace");
      json.set("inputs", inputs);
      json.put("slots", trace.slots())
          .put("mean", trace.mean())
          .put("mean_before", trace.meanBefore());
      json.set("levels", Json.of(trace.levels().keySet()));
      return json.set("warnings", Json.of(warnings()));
    }

    @Override
    public List<Row> csv() {
      return trace.levels().entrySet().stream()
          .map(each -> new Row().with("level", each.getKey()).with("slots", each.getValue()))
          .toList();
    }

    @Override
    public List<String> warnings() {
      return Math.abs(trace.mean() - trace.meanBefore()) > MOVED * trace.meanBefore()
          ? List.of(
              "Rounding moved the mean from "
                  + Texts.number(trace.meanBefore(), 4)
                  + " to "
                  + Texts.number(trace.mean(), 4)
                  + " packets per slot. Use a longer --slot, a smaller --packet or more --levels.")
          : List.of();
    }
  }
}
