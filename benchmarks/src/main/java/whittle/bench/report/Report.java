package whittle.bench.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.stream.Stream;
import whittle.cli.figure.Axis;
import whittle.cli.figure.Chart;
import whittle.cli.figure.Figure;
import whittle.cli.output.OutputDirectory;
import whittle.cli.output.Row;
import whittle.cli.text.Texts;
import whittle.stats.Estimate;

/** A run's tables and plots. */
final class Report {
  /** In longer calls, the few kilobytes that JMH allocates per iteration no longer average out. */
  private static final double SHORT_CALL_MICROS = 500;

  private static final int SMALLEST_OBJECT = 16;

  private final SavedRun run;
  private final Map<Case, Score> scores;

  Report(SavedRun run) {
    this.run = run;
    this.scores = run.scores();
  }

  void write(OutputDirectory directory) {
    StringBuilder text = new StringBuilder("# Benchmark report\n\n");
    Stream.of("command", "commit", "cpu", "cores", SavedRun.VECTORS_FIELD, "jdk", "os")
        .forEach(
            field ->
                text.append("- ")
                    .append(field)
                    .append(": `")
                    .append(run.about().path(field).asText().replace('`', '\''))
                    .append("`\n"));
    text.append("\nIntervals are 95%, from the spread between forks. N is 1e6 unless stated.\n")
        .append("\n## Ratios\n\n")
        .append(markdown(targets()));
    section(text, "The users engine, in nanoseconds per user and slot", SlotTimes.usersRows(run));
    section(text, "The counts engine, in microseconds per slot", SlotTimes.countsRows(run));
    section(text, "The mask scheduler's latency, in microseconds (median over forks)", latencies());
    section(text, "Time to a 5% standard error of the gap at N = 20,000", GapTimes.rows(run));
    // Only the full suite has enough sizes for a plot.
    if (scores.containsKey(Case.baseline().with("users", Suite.SIZES.get(0)))) {
      Figure figure = figure();
      figure.save(directory);
      text.append("\n![Time per user, and speed-ups, against N](")
          .append(figure.name())
          .append(".svg)\n");
    }
    text.append("\n## Every case\n\n");
    directory.write("report.md", text + markdown(cases()));
  }

  private static void section(StringBuilder text, String title, List<Row> rows) {
    text.append(rows.isEmpty() ? "" : "\n## " + title + "\n\n" + markdown(rows));
  }

  private List<Row> latencies() {
    return Suite.LATENCY_SIZES.stream()
        .flatMap(
            users ->
                run.score(Case.latency(users)).stream()
                    .map(
                        score -> {
                          Row row = new Row().with("users", users);
                          new TreeMap<>(score.percentiles())
                              .forEach(
                                  (percent, micros) ->
                                      row.with(percent + "%", Texts.number(micros, 3)));
                          return row.with(
                              "fits 1 ms at 99%",
                              score.percentiles().getOrDefault("99.0", Double.NaN) <= 1_000
                                  ? "yes"
                                  : "no");
                        }))
        .toList();
  }

  List<Row> targets() {
    List<Row> rows = new ArrayList<>();
    for (Target target : Target.ALL.stream().map(each -> each.in(run)).toList()) {
      String value = Texts.number(target.value());
      String wanted =
          switch (target.limit()) {
            case AT_LEAST -> "at least " + value;
            case AT_MOST -> "at most " + value;
            case NONE -> "";
          };
      target
          .ratio(scores)
          .ifPresent(
              ratio -> rows.add(row(target.name(), ratio(ratio), wanted, target.verdict(ratio))));
    }
    OptionalDouble bytes =
        scores.entrySet().stream()
            .filter(
                entry ->
                    entry
                            .getKey()
                            .method()
                            .matches(
                                "SlotBenchmark.slot|StepBenchmark.step|RosterBenchmark.slot|MaskBenchmark.select")
                        && !entry.getKey().params().containsValue("quickselect")
                        && !entry.getKey().needsPython())
            .map(Map.Entry::getValue)
            .filter(score -> score.micros() < SHORT_CALL_MICROS && Double.isFinite(score.bytes()))
            .mapToDouble(Score::bytes)
            .max();
    bytes.ifPresent(
        most ->
            rows.add(
                row(
                    "bytes per slot, JMH's own included: the most in any call under 0.5 ms",
                    Texts.number(most, 2),
                    "under 16, the smallest object",
                    most < SMALLEST_OBJECT ? "yes" : "NO")));
    return rows;
  }

  static String ratio(Estimate ratio) {
    return Texts.number(ratio.mean(), 3)
        + (ratio.hasInterval()
            ? " (" + Texts.number(ratio.low(), 3) + " to " + Texts.number(ratio.high(), 3) + ")"
            : "");
  }

  private static Row row(String name, String measured, String wanted, String met) {
    return new Row()
        .with("ratio", name)
        .with("measured", measured)
        .with("target", wanted)
        .with("met", met);
  }

  private List<Row> cases() {
    Comparator<Case> order =
        Comparator.comparing(Case::method)
            .thenComparing(each -> each.with("users", 0).paramsText())
            .thenComparingDouble(Case::users);
    return scores.entrySet().stream()
        .sorted(Map.Entry.comparingByKey(order))
        .map(
            entry ->
                new Row()
                    .with("benchmark", entry.getKey().method())
                    .with("parameters", entry.getKey().paramsText())
                    .with(
                        "us per call",
                        Texts.interval(entry.getValue().times(1))
                            + (entry.getKey().isMemory() ? " MB of heap" : ""))
                    .with(
                        "ns per user",
                        entry.getKey().isMemory()
                            ? "-"
                            : Texts.number(
                                1e3 * entry.getValue().micros() / entry.getKey().users(), 3))
                    .with("bytes per call", Texts.number(entry.getValue().bytes(), 2)))
        .toList();
  }

  private Figure figure() {
    Axis time = Axis.log("ns per user and slot");
    Axis factor = Axis.log("times as fast");
    Chart slots = new Chart("A whole slot", Axis.USERS, time);
    Chart slotGains = new Chart("A whole slot, over the plain baseline", Axis.USERS, factor);
    Chart selectors = new Chart("The scheduler alone", Axis.USERS, time);
    Chart selectorGains = new Chart("Counting, over each other method", Axis.USERS, factor);
    List<String> names = List.of("vector", "vector, two threads", "scalar");
    List<Case> engines =
        List.of(Case.slot(), Case.slot().with("threads", 2), Case.slot().with("engine", "scalar"));
    for (int i = 0; i < engines.size(); i++) {
      plotTime(slots, names.get(i), engines.get(i));
      plotGain(slotGains, names.get(i), Case.baseline(), engines.get(i));
    }
    plotTime(slots, "plain baseline", Case.baseline());
    plotTime(slots, "C yardstick", Target.YARDSTICK);
    Suite.SELECTORS.stream()
        .skip(1)
        .forEach(
            method -> {
              plotTime(selectors, method, Case.scheduler(method));
              plotGain(selectorGains, method, Case.scheduler(method), Case.scheduler("counting"));
            });
    plotTime(selectors, "counting", Case.scheduler("counting"));
    return new Figure(
        "speed",
        "Time per user and speed-ups against N",
        slots,
        slotGains,
        selectors,
        selectorGains);
  }

  private void plotTime(Chart chart, String name, Case each) {
    for (long users : Suite.SIZES) {
      run.score(each.with("users", users))
          .ifPresent(
              score -> chart.measured(name).add((double) users, score.times(1e3 / (double) users)));
    }
  }

  private void plotGain(Chart chart, String name, Case slow, Case fast) {
    for (long users : Suite.SIZES) {
      Target.faster(name, slow.with("users", users), fast.with("users", users), 1)
          .ratio(scores)
          .ifPresent(ratio -> chart.measured(name).add((double) users, ratio));
    }
  }

  private static String markdown(List<Row> rows) {
    StringBuilder text = new StringBuilder();
    for (Row row : rows) {
      if (text.isEmpty()) {
        text.append("| ")
            .append(String.join(" | ", row.columns()))
            .append(" |\n|")
            .append(" --- |".repeat(row.columns().size()))
            .append('\n');
      }
      text.append("| ").append(String.join(" | ", row.texts())).append(" |\n");
    }
    return text.toString();
  }
}
