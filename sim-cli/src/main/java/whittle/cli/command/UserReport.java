package whittle.cli.command;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import whittle.cli.figure.Axis;
import whittle.cli.figure.Chart;
import whittle.cli.figure.Figure;
import whittle.cli.output.Csv;
import whittle.cli.output.Measure;
import whittle.cli.output.OutputDirectory;
import whittle.cli.output.Row;
import whittle.cli.output.Spread;
import whittle.cli.output.Tables;
import whittle.cli.text.Texts;
import whittle.experiment.BoundResult;
import whittle.experiment.EpisodeResult;
import whittle.experiment.SimulationResult;
import whittle.experiment.SimulationResult.ClassResult;
import whittle.experiment.SimulationResult.Delays;
import whittle.model.Population;
import whittle.model.Roster;
import whittle.stats.Estimate;

/**
 * What one policy, or the bound, gives each user of a population.
 *
 * @param figures by user, for users.csv
 */
record UserReport(String policy, Roster roster, List<Spread> spreads, IntFunction<Row> figures) {
  static Optional<UserReport> of(
      String policy, Population population, SimulationResult result, boolean delays) {
    boolean queues = population.scenario().hasQueues();
    List<String> names =
        queues
            ? List.of("mean_cost", "mean_delay", "drop_rate", "delay_p99")
                .subList(0, delays ? 4 : 3)
            : List.of("mean_cost");
    IntFunction<double[]> spread =
        user -> {
          ClassResult own = result.users().get(user);
          // Where no drop was seen, what is left is the trace of batches beyond the buffer.
          double dropRate =
              own.intervals().dropRate().low() == 0 && !own.intervals().dropRate().hasInterval()
                  ? 0
                  : own.dropRate();
          return new double[] {
            own.meanCost(),
            own.isStarved() ? Double.POSITIVE_INFINITY : own.meanDelay(),
            dropRate,
            own.delays().map(Delays::p99).orElse(Double.NaN)
          };
        };
    return population
        .roster()
        .map(
            roster ->
                new UserReport(
                    policy,
                    roster,
                    Spread.of(names, roster.users(), spread),
                    user -> row(result.users().get(user), queues, delays)));
  }

  private static Row row(ClassResult own, boolean queues, boolean delays) {
    Row row =
        new Row()
            .withEstimate("mean_cost", own.intervals().meanCost())
            .with("served_fraction", own.servedFraction());
    if (queues) {
      row.withEstimate("mean_queue", own.intervals().meanQueue())
          .withEstimate("mean_delay", own.intervals().meanDelay())
          .withEstimate("drop_rate", own.intervals().dropRate());
    }
    if (delays) {
      Estimate p99 = own.delays().map(Delays::p99Interval).orElse(Texts.NO_ESTIMATE);
      row.with("delay_p50", own.delays().map(Delays::p50).orElse(Double.NaN))
          .with("delay_p95", own.delays().map(Delays::p95).orElse(Double.NaN))
          .with("delay_p99", p99.mean())
          .withEnds("delay_p99", "", p99);
    }
    return row;
  }

  static Optional<UserReport> of(String policy, Population population, EpisodeResult result) {
    List<Estimate> costs = result.userCosts();
    return population
        .roster()
        .map(
            roster ->
                new UserReport(
                    policy,
                    roster,
                    Spread.of(
                        List.of("cost"),
                        roster.users(),
                        user -> new double[] {costs.get(user).mean()}),
                    user -> new Row().withEstimate("cost", costs.get(user))));
  }

  static UserReport of(Roster roster, BoundResult bound) {
    // A class's figures are worked out when they are asked for, so each is asked once.
    double[][] byClass =
        bound.classes().stream()
            .map(each -> new double[] {each.meanCost(), each.servedFraction()})
            .toArray(double[][]::new);
    IntFunction<double[]> figures = user -> byClass[roster.userClass(user)];
    return new UserReport(
        "bound",
        roster,
        Spread.of(List.of("mean_cost"), roster.users(), figures),
        user ->
            new Row()
                .with("mean_cost", figures.apply(user)[0])
                .with("served_fraction", figures.apply(user)[1]));
  }

  /**
   * Returns the spreads of several policies as one table, after an empty line; or nothing if there
   * are none.
   */
  static String table(List<UserReport> reports, Measure measure) {
    List<Row> rows =
        reports.stream()
            .flatMap(
                report ->
                    report.spreads.stream()
                        .map(
                            spread ->
                                (reports.size() > 1
                                        ? new Row().with("policy", report.policy)
                                        : new Row())
                                    .withAll(spread.row(measure, report.roster))))
            .toList();
    return rows.isEmpty() ? "" : "\n" + Tables.text(rows);
  }

  JsonNode json() {
    return Spread.json(spreads, roster);
  }

  /** Writes users.csv and users.svg, if there are any reports. */
  static void save(List<UserReport> reports, Measure measure, OutputDirectory directory) {
    if (reports.isEmpty()) {
      return;
    }
    Roster roster = reports.get(0).roster;
    directory.write(
        "users.csv",
        out -> {
          for (int i = 0; i < reports.size(); i++) {
            UserReport report = reports.get(i);
            for (int user = 0; user < roster.users(); user++) {
              Row row =
                  new Row()
                      .with("id", roster.id(user))
                      .with("class", roster.userClass(user) + 1)
                      .with("policy", report.policy)
                      .withAll(report.figures.apply(user));
              out.write((i + user == 0 ? Csv.line(row.columns()) : "") + Csv.line(row.values()));
            }
          }
        });
    new Figure("users", "The spread over users", charts(reports, measure)).save(directory);
  }

  static List<Chart> charts(List<UserReport> reports, Measure measure) {
    return IntStream.range(0, reports.isEmpty() ? 0 : reports.get(0).spreads.size())
        .mapToObj(i -> chart(reports, i, measure))
        .filter(Chart::hasPoints)
        .toList();
  }

  private static Chart chart(List<UserReport> reports, int figure, Measure measure) {
    String label = reports.get(0).spreads.get(figure).label(measure).replace('_', ' ');
    boolean delay = label.contains("delay");
    Chart chart =
        new Chart(
                "Each user's " + label,
                Axis.linear("per cent of users, from best off to worst"),
                delay
                    ? Axis.log(label + ", in slots")
                    : label.contains("drop")
                        ? Axis.log("dropped over offered packets")
                        : Axis.linear(label))
            .named("users_" + reports.get(0).spreads.get(figure).name());
    for (UserReport report : reports) {
      Spread spread = report.spreads.get(figure);
      int steps = spread.percentiles().length - 1;
      for (int step = 0; step <= steps; step++) {
        chart.curve(report.policy).add(100.0 * step / steps, spread.shown(step, measure));
      }
    }
    return chart;
  }
}
