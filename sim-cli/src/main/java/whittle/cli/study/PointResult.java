package whittle.cli.study;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import whittle.cli.output.Row;
import whittle.cli.output.Texts;
import whittle.internal.run.Outcomes;
import whittle.stats.Estimate;

/** A grid point with the tasks that are stored for it. It has results only once it has them all. */
record PointResult(Grid grid, Grid.Point point, List<Task> tasks) {
  static PointResult load(StudyDirectory directory, int number) {
    Grid grid = directory.grid();
    Grid.Point point = grid.point(number);
    List<Task> tasks =
        IntStream.range(0, grid.replications())
            .mapToObj(replication -> directory.load(point, replication))
            .flatMap(Optional::stream)
            .toList();
    return new PointResult(grid, point, tasks);
  }

  int missing() {
    return grid.replications() - tasks.size();
  }

  Optional<Outcomes> outcomes() {
    return missing() > 0
        ? Optional.empty()
        : Optional.of(new Outcomes(tasks.stream().map(Task::outcome).toList()));
  }

  Optional<Estimate> cost() {
    return outcomes().map(Outcomes::cost);
  }

  Optional<Estimate> gap() {
    return outcomes().flatMap(Outcomes::gap);
  }

  double bound() {
    return tasks.isEmpty() ? Double.NaN : tasks.get(0).bound();
  }

  /** Returns the row of results.csv. */
  Row row() {
    Optional<Outcomes> outcomes = outcomes();
    Row row =
        inputs()
            .with("channels", first(Task::channels))
            .with("engine", first(Task::engine))
            .with("seed", point.seed())
            .with(
                "slots",
                first(
                    task ->
                        tasks.stream()
                            .mapToLong(each -> each.outcome().slots())
                            .max()
                            .orElseThrow()))
            .with("replications", tasks.size())
            .with("settled", outcomes.<Object>map(Outcomes::settled).orElse(Double.NaN))
            .with("bound", bound())
            .withEstimate("cost", cost())
            .withEstimate("gap", gap())
            .with(
                "gap_resolved",
                outcomes.<Object>map(all -> all.gap().isPresent()).orElse(Double.NaN));
    for (int k = 0; k < grid.classes(); k++) {
      int userClass = k;
      row.with(
          "mean_queue_" + (k + 1),
          outcomes.map(all -> all.meanQueue(userClass).mean()).orElse(Double.NaN));
      row.with(
          "mean_delay_" + (k + 1),
          outcomes.map(all -> all.meanDelay(userClass)).orElse(Double.NaN));
      row.with(
          "drop_rate_" + (k + 1), outcomes.map(all -> all.dropRate(userClass)).orElse(Double.NaN));
    }
    return row;
  }

  /** Returns the row that people read. */
  Row shortRow() {
    Optional<Outcomes> outcomes = outcomes();
    String note =
        outcomes
            .map(all -> all.settled() ? "" : "not settled")
            .orElse(missing() + " replication(s) missing");
    Row row = inputs();
    if (!grid.fixed().has("channels")) {
      // As typed: six digits would give two points one label.
      row.with("alpha", point.text("alpha"));
    }
    return row.with("channels", first(Task::channels))
        .with("bound", bound())
        .with("cost", cost().map(Texts::interval).orElse("-"))
        .with("gap", outcomes.map(all -> Texts.gap(all.gap())).orElse("-"))
        .with(
            "worst drop rate",
            outcomes
                .map(
                    all ->
                        IntStream.range(0, grid.classes())
                            .mapToDouble(all::dropRate)
                            .max()
                            .orElseThrow())
                .orElse(Double.NaN))
        .with("note", note);
  }

  private Row inputs() {
    long users = Long.parseLong(point.text("users"));
    double alpha =
        grid.fixed().has("channels")
            ? grid.fixed().path("channels").asDouble() / (double) users
            : Double.parseDouble(point.text("alpha"));
    return new Row()
        .with("policy", point.text("policy"))
        .with("ties", point.text("ties"))
        .with("start", point.text("start"))
        .with("buffer", Integer.parseInt(point.text("buffer")))
        .with("alpha", alpha)
        .with("users", users);
  }

  private Object first(Function<Task, Object> field) {
    return tasks.stream().findFirst().map(field).orElse(Double.NaN);
  }
}
