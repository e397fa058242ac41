package whittle.cli.command;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.LongSummaryStatistics;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import whittle.cli.figure.Axis;
import whittle.cli.figure.Chart;
import whittle.cli.figure.Drawn;
import whittle.cli.figure.Figure;
import whittle.cli.input.Key;
import whittle.cli.output.DelayColumns;
import whittle.cli.output.Doubts;
import whittle.cli.output.Echo;
import whittle.cli.output.Json;
import whittle.cli.output.Result;
import whittle.cli.output.Row;
import whittle.cli.output.Tables;
import whittle.cli.text.Texts;
import whittle.experiment.ChannelsResult;
import whittle.experiment.ChannelsResult.Reading;
import whittle.experiment.ChannelsResult.Trial;
import whittle.experiment.ChannelsResult.Verdict;
import whittle.experiment.Doubt;
import whittle.experiment.SimulationResult;
import whittle.experiment.Target;
import whittle.model.Population;
import whittle.stats.Estimate;

/**
 * What channels prints and draws.
 *
 * @param fewest present for a cost: the fewest channels at which the bound allows it, if any do
 */
record ChannelsReport(
    Population population,
    List<Target> targets,
    Optional<OptionalLong> fewest,
    List<OfPolicy> results,
    ObjectNode inputs)
    implements Result, Drawn {
  /** The figure shows the runs within so many channels of an answer, or within a tenth of it. */
  private static final int NEAR = 8;

  record OfPolicy(String name, ChannelsResult found) {}

  static String field(Target target) {
    return target.kind().name().toLowerCase(Locale.ROOT);
  }

  @Override
  public String table() {
    String who = population.roster().isPresent() ? " for every user" : " in every class";
    Row summary =
        new Row()
            .with(
                "system",
                Texts.count(population.users())
                    + " users, "
                    + Echo.describeUsers(population.scenario())
                    + (population.scenario().atMost() ? ", channels may stay unused" : ""))
            .with(
                "targets",
                targets.stream()
                    .map(
                        target ->
                            field(target)
                                + " at most "
                                + Texts.number(target.limit(), 9)
                                + (target.kind() == Target.Kind.COST ? " per user" : who))
                    .collect(Collectors.joining("; ")));
    fewest.ifPresent(
        least ->
            summary.with(
                "bound",
                least.isPresent()
                    ? "no policy has that cost with fewer than "
                        + Texts.count(least.getAsLong())
                        + " channels"
                    : "no policy has that cost with any number of channels"));
    List<Row> deciding =
        results.stream()
            .flatMap(each -> deciding(each.found).map(trial -> shown(each.name, trial)))
            .toList();
    return Tables.list(summary)
        + "\n"
        + Tables.text(
            results.stream()
                .map(
                    each ->
                        new Row().with("policy", each.name).with("channels", answer(each.found)))
                .toList())
        + "\nThe runs that decided, with 95% intervals:\n"
        + Tables.text(deciding);
  }

  private static String answer(ChannelsResult found) {
    if (found.channels().isEmpty()) {
      return found.verdict() == Verdict.MISSED ? "out of reach" : "undecided";
    }
    long high = found.channels().getAsLong();
    long low = found.low().orElse(high);
    return Texts.count(high) + (low < high ? " (" + Texts.count(low) + " may do)" : "");
  }

  /** Returns the runs from just below the low end to the answer. */
  private static Stream<Trial> deciding(ChannelsResult found) {
    return found.runs().stream()
        .filter(
            trial ->
                trial.channels() >= found.low().orElse(0) - 1
                    && trial.channels() <= found.high().orElse(Long.MAX_VALUE));
  }

  private Row shown(String policy, Trial trial) {
    Row row = new Row().with("policy", policy).with("channels", trial.channels());
    for (Reading reading : trial.readings()) {
      Estimate value = reading.value();
      String text =
          Double.isInfinite(value.mean())
              ? "never sent"
              : reading.target().kind() == Target.Kind.P99
                  ? DelayColumns.text(
                      new SimulationResult.Percentile(99, value.mean(), value.low(), value.high()))
                  : Texts.range(value);
      row.with(
          field(reading.target()),
          text
              + (reading.worst().isEmpty()
                  ? ""
                  : " ("
                      + (population.roster().isPresent() ? "" : "class ")
                      + worst(reading)
                      + ")"));
    }
    return row.with("slots", trial.slots())
        .with(
            "verdict", trial.doubts().isEmpty() ? Key.spell(trial.verdict()) : Doubts.NOT_SETTLED);
  }

  /** Returns a user's id, or a class's number. */
  private Object worst(Reading reading) {
    int place = reading.worst().orElseThrow();
    return population.roster().<Object>map(roster -> roster.id(place)).orElse(place + 1);
  }

  @Override
  public JsonNode json() {
    ObjectNode json = Json.document("channels");
    json.set("inputs", inputs);
    json.setAll(new Row().with("users", population.users()).withAll(bound()).json());
    ArrayNode policies = json.putArray("policies");
    for (OfPolicy each : results) {
      ObjectNode node = answers(each).json();
      ArrayNode runs = node.putArray("runs");
      for (Trial trial : each.found.runs()) {
        ObjectNode run = facts(trial).json();
        for (Reading reading : trial.readings()) {
          run.set(field(reading.target()), Json.estimate(reading.value()));
          reading
              .worst()
              .ifPresent(
                  any -> run.set(field(reading.target()) + "_worst", Json.of(worst(reading))));
        }
        runs.add(run);
      }
      policies.add(node);
    }
    return json.set("warnings", Json.of(warnings()));
  }

  private Row bound() {
    return fewest.map(least -> new Row().with("fewest_possible", cell(least))).orElseGet(Row::new);
  }

  private static Row answers(OfPolicy each) {
    return new Row()
        .with("policy", each.name)
        .with("channels", cell(each.found.channels()))
        .with("low", cell(each.found.low()))
        .with("high", cell(each.found.high()))
        .with("out_of_reach", each.found.verdict() == Verdict.MISSED);
  }

  private static Object cell(OptionalLong value) {
    return value.isPresent() ? (Object) value.getAsLong() : (Object) Double.NaN;
  }

  private static Row facts(Trial trial) {
    return new Row()
        .with("channels", trial.channels())
        .with("slots", trial.slots())
        .with("settled", trial.doubts().isEmpty())
        .with("verdict", Key.spell(trial.verdict()));
  }

  @Override
  public List<Row> csv() {
    return results.stream().map(each -> answers(each).withAll(bound())).toList();
  }

  /** Returns every run. */
  List<Row> runs() {
    List<Row> rows = new ArrayList<>();
    for (OfPolicy each : results) {
      for (Trial trial : each.found.runs()) {
        Row row = new Row().with("policy", each.name).withAll(facts(trial));
        for (Reading reading : trial.readings()) {
          row.withEstimate(field(reading.target()), reading.value());
          reading
              .worst()
              .ifPresent(any -> row.with(field(reading.target()) + "_worst", worst(reading)));
        }
        rows.add(row);
      }
    }
    return rows;
  }

  @Override
  public List<Chart> charts() {
    return figure().charts();
  }

  Figure figure() {

    List<Chart> charts = new ArrayList<>();
    for (int i = 0; i < targets.size(); i++) {
      Target target = targets.get(i);
      String label = field(target).replace('_', ' ').replace("p99", "99th percentile of delay");
      boolean cost = target.kind() == Target.Kind.COST;
      Chart chart =
          new Chart(
                  (cost ? "The " : "The worst ") + label,
                  Axis.linear("channels, M"),
                  cost
                      ? Axis.COST
                      : target.kind() == Target.Kind.DROP_RATE
                          ? Axis.log("dropped over offered packets")
                          : Axis.log(label + ", in slots"))
              .named(field(target));
      LongSummaryStatistics drawn = new LongSummaryStatistics();
      for (OfPolicy each : results) {
        for (Trial trial : each.found.runs()) {
          if (isNear(each.found, trial.channels()) && trial.doubts().isEmpty()) {
            chart
                .measured(each.name)
                .add((double) trial.channels(), trial.readings().get(i).value());
            drawn.accept(trial.channels());
          }
        }
      }
      boolean any = drawn.getCount() > 0;
      chart
          .reference("target")
          .add((double) (any ? drawn.getMin() : population.users()) - 1, target.limit())
          .add((double) (any ? drawn.getMax() : population.users()) + 1, target.limit());
      charts.add(chart);
    }
    return new Figure("channels", "The settled runs near the answer", charts);
  }

  private static boolean isNear(ChannelsResult found, long channels) {
    long low = found.low().orElse(channels);
    long margin = Math.max(NEAR, low / 10);
    return channels >= low - margin && channels <= found.high().orElse(channels) + margin;
  }

  @Override
  public List<String> warnings() {
    return results.stream()
        .flatMap(each -> warnings(each.found).map(text -> each.name + ": " + text))
        .toList();
  }

  private Stream<String> warnings(ChannelsResult found) {
    List<Doubt> doubts = deciding(found).flatMap(trial -> trial.doubts().stream()).toList();
    String remedy =
        doubts.isEmpty()
            ? "More --slots may decide."
            : "Some have not settled: " + Doubts.explain(doubts);
    if (found.verdict() == Verdict.MISSED) {
      boolean fewerMay =
          !population.scenario().atMost()
              && !population.scenario().hasQueues()
              && fewest.filter(OptionalLong::isPresent).isPresent();
      return Stream.of(
          "The target is out of reach: it is missed even with a channel for every user."
              + (fewerMay ? " Service harms some users, so it may be met with --at-most." : ""));
    }
    if (found.channels().isEmpty()) {
      return Stream.of(
          "The runs could not show that even a channel for every user meets the target. " + remedy);
    }
    long high = found.channels().getAsLong();
    long low = found.low().orElse(high);
    Stream<String> range =
        low == high
            ? Stream.empty()
            : Stream.of(
                "The runs could not decide from "
                    + Texts.count(low)
                    + " to "
                    + Texts.count(high)
                    + " channels, and the answer is the safe end. "
                    + remedy);
    return Stream.concat(
        range,
        found.runs().stream()
            .filter(trial -> trial.channels() > high && trial.verdict() == Verdict.MISSED)
            .limit(1)
            .map(
                trial ->
                    "More channels are not always better here: "
                        + Texts.count(trial.channels())
                        + " miss the target that "
                        + Texts.count(high)
                        + " meet."));
  }

  @Override
  public boolean held() {
    return results.stream().allMatch(each -> each.found.channels().isPresent());
  }
}
