package whittle.cli.study;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import whittle.cli.figure.Chart;
import whittle.cli.figure.Drawn;
import whittle.cli.figure.Figure;
import whittle.cli.figure.Page;
import whittle.cli.input.Alphas;
import whittle.cli.output.Csv;
import whittle.cli.output.Doubts;
import whittle.cli.output.Json;
import whittle.cli.output.Result;
import whittle.cli.output.Row;
import whittle.cli.output.Tables;
import whittle.experiment.Doubt;

/** Turns a study's stored tasks into results.csv and report.html. Neither has a time in it. */
public final class StudyReport implements Result, Drawn {
  /** Only the CSV, which is streamed, has the points beyond these. */
  private static final int MOST_SHOWN = 2_000;

  private static final int MOST_NAMED = 10;

  private final StudyDirectory directory;
  private final Grid grid;
  private final List<ReportedPoint> shown = new ArrayList<>();
  private final List<String> incomplete = new ArrayList<>();
  private final Set<String> nearMisses = new LinkedHashSet<>();
  private final Map<String, String> cautions = new LinkedHashMap<>();
  private int missingTasks;
  private final Set<Doubt> doubts = EnumSet.noneOf(Doubt.class);
  private int unsettledPoints;
  private int imprecisePoints;

  public StudyReport(StudyDirectory directory) {
    this.directory = directory;
    this.grid = directory.grid();
  }

  /** Writes both files, and returns what there is to print. */
  public StudyReport write() {
    directory
        .out()
        .write(
            StudyDirectory.RESULTS,
            csv -> {
              for (int number = 0; number < grid.points(); number++) {
                ReportedPoint result = ReportedPoint.load(directory, number);
                Row row = result.row();
                csv.write((number == 0 ? Csv.line(row.columns()) : "") + Csv.line(row.values()));
                note(result);
              }
            });
    directory.out().write(StudyDirectory.REPORT, page().html());
    return this;
  }

  /** Returns how many tasks {@link #write} found missing or damaged. */
  public int missingTasks() {
    return missingTasks;
  }

  private void note(ReportedPoint result) {
    if (nearMisses.size() < MOST_NAMED) {
      Grid.Point point = result.point();
      Alphas.nearMiss(new BigDecimal(point.text("alpha")), Long.parseLong(point.text("users")))
          .ifPresent(nearMisses::add);
    }
    if (shown.size() < MOST_SHOWN) {
      shown.add(result);
    }
    if (result.missing() > 0 && incomplete.size() <= MOST_NAMED) {
      String name = result.point().describe(grid.axes());
      incomplete.add(
          incomplete.size() == MOST_NAMED
              ? "and more"
              : result.missing() + " of " + (name.isEmpty() ? "its only point" : name));
    }
    result.cautions().stream()
        .limit(Math.max(0, MOST_NAMED - cautions.size()))
        .forEach(text -> cautions.putIfAbsent(text, result.point().describe(grid.axes())));
    missingTasks += result.missing();
    List<Doubt> own = result.doubts();
    unsettledPoints += own.isEmpty() ? 0 : 1;
    doubts.addAll(own);
    imprecisePoints += result.precise() ? 0 : 1;
  }

  private Page page() {
    Row fixed = new Row();
    grid.fixed()
        .properties()
        .forEach(
            entry ->
                fixed.with(
                    entry.getKey(),
                    Json.compact(
                            entry.getKey().equals("population")
                                ? entry.getValue().path("digest")
                                : entry.getValue())
                        .replaceAll("[\\[\\]\"]", "")
                        .replace(",", ", ")));
    Page page =
        new Page(grid.title())
            .table(
                List.of(
                    fixed.with(
                        "replications",
                        grid.json()
                            .path(grid.hasEpisodes() ? Grid.EPISODES : "replications")
                            .asText())));
    warnings().forEach(page::paragraph);
    Optional<Figure> figure = StudyFigure.of(grid, shown);
    figure.ifPresent(page::figure);
    figure.ifPresent(drawn -> drawn.save(directory.out()));
    return page.heading("Results")
        .paragraph(
            "Figures are per user, with 95% intervals. A gap is unresolved if regret was seen too"
                + " seldom to measure it. "
                + StudyDirectory.RESULTS
                + " has every point and class in full precision; this page has at most "
                + MOST_SHOWN
                + " points and "
                + StudyFigure.MOST_ROWS
                + " sets of charts.")
        .narrowTable(shortRows());
  }

  @Override
  public List<Chart> charts() {
    return StudyFigure.of(grid, shown).map(Figure::charts).orElse(List.of());
  }

  private List<Row> shortRows() {
    return shown.stream().map(ReportedPoint::shortRow).toList();
  }

  @Override
  public String table() {
    return Tables.text(shortRows())
        + (grid.points() > shown.size()
            ? "The other points are in " + StudyDirectory.RESULTS + ".\n"
            : "");
  }

  @Override
  public JsonNode json() {
    ObjectNode json =
        Json.document("report").put("tasks", grid.tasks()).put("missing", missingTasks);
    json.set("inputs", grid.json());
    json.putArray("rows").addAll(csv().stream().map(Row::json).toList());
    return json;
  }

  @Override
  public List<Row> csv() {
    return IntStream.range(0, grid.points())
        .mapToObj(number -> ReportedPoint.load(directory, number).row())
        .toList();
  }

  @Override
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>(nearMisses);
    cautions.forEach((text, point) -> warnings.add(point.isEmpty() ? text : point + ": " + text));
    if (missingTasks > 0) {
      warnings.add(
          "The study is unfinished. "
              + missingTasks
              + " of its "
              + grid.tasks()
              + " tasks are missing: "
              + String.join("; ", incomplete)
              + ". Run the same sweep again to finish it.");
    }
    if (unsettledPoints > 0) {
      warnings.add(
          unsettledPoints
              + " point(s) have not settled, so their figures may be wrong: "
              + Doubts.explain(doubts));
    }
    if (imprecisePoints > 0) {
      warnings.add(
          imprecisePoints
              + " point(s) did not reach the precision: it would take more than "
              + (grid.hasEpisodes()
                  ? "1,000,000 replications."
                  : "1e9 slots, or the run does not settle."));
    }
    return warnings;
  }

  @Override
  public boolean held() {
    return missingTasks == 0;
  }
}
