package whittle.cli.study;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import whittle.cli.output.Measure;
import whittle.cli.output.Row;
import whittle.cli.output.Spread;
import whittle.cli.text.Texts;
import whittle.experiment.Doubt;
import whittle.stats.Estimate;

/** A grid point as the report sees it, in the long run or in an episode. */
sealed interface ReportedPoint permits PointResult, EpisodePoint {
  static ReportedPoint load(StudyDirectory directory, int number) {
    Grid grid = directory.grid();
    Grid.Point point = grid.point(number);
    List<JsonNode> stored =
        IntStream.range(0, grid.replications())
            .mapToObj(replication -> directory.load(point, replication))
            .flatMap(Optional::stream)
            .toList();
    List<Spread> spreads = StoredUsers.take(grid, stored);
    return grid.hasEpisodes()
        ? new EpisodePoint(
            grid, point, stored.isEmpty() ? MissingNode.getInstance() : stored.get(0), spreads)
        : new PointResult(grid, point, stored.stream().map(Task::from).toList(), spreads);
  }

  Grid grid();

  Grid.Point point();

  /** Returns how the figures are spread over the users, if they are those of a population. */
  List<Spread> spreads();

  /** Returns how many of its tasks are not stored. */
  int missing();

  Optional<Estimate> cost();

  Optional<Estimate> gap();

  /** Returns NaN if no task is stored. */
  double bound();

  /** Returns the mean packets offered per user and slot, or NaN. */
  double load();

  /** Returns the row of results.csv. */
  Row row();

  /** Returns the row that people read. */
  Row shortRow();

  List<String> cautions();

  /** Returns whether the precision that was asked for, if any, was reached. */
  boolean precise();

  default List<Doubt> doubts() {
    return List.of();
  }

  default Estimate meanDelay(int userClass) {
    return Texts.NO_ESTIMATE;
  }

  /** Returns the 99th percentile of delay. */
  default Estimate tailDelay(int userClass) {
    return Texts.NO_ESTIMATE;
  }

  default Row inputs() {
    long users = Long.parseLong(point().text("users"));
    double alpha =
        grid().fixed().has("channels")
            ? grid().fixed().path("channels").asDouble() / (double) users
            : Double.parseDouble(point().text("alpha"));
    return new Row()
        .with("policy", point().text("policy"))
        .with("ties", point().text("ties"))
        .with("start", point().text("start"))
        .with(
            "buffer",
            grid().hasQueues()
                ? OptionalInt.of(Integer.parseInt(point().text("buffer")))
                : OptionalInt.empty())
        .with("alpha", alpha)
        .with("users", users);
  }

  /** Returns the columns with which the row that people read begins. */
  default Row shortInputs(Object channels) {
    Measure measure = grid().measure();
    Row row = inputs();
    if (!grid().fixed().has("channels")) {
      // As typed: six digits would give two points one label.
      row.with("alpha", point().text("alpha"));
    }
    row.with("channels", channels)
        .withAll(traffic())
        .with("bound", measure.shown(bound()))
        .with(measure.label(), cost().map(measure::shown).map(Texts::interval).orElse("-"));
    spreads().stream()
        .limit(2)
        .forEach(
            each ->
                row.with(
                    "worst " + each.label(measure).replace('_', ' '), each.text(100, measure)));
    return row;
  }

  default Row traffic() {
    Row row = new Row();
    grid().swept().forEach(axis -> row.with(axis, point().text(axis)));
    return grid().swept().isEmpty() ? row : row.with("load", load());
  }
}
