package whittle.cli.study;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import whittle.cli.output.DelayColumns;
import whittle.cli.output.Doubts;
import whittle.cli.output.GapTexts;
import whittle.cli.output.Measure;
import whittle.cli.output.Row;
import whittle.cli.text.Texts;
import whittle.experiment.SimulationResult;
import whittle.experiment.SimulationResult.Delays;
import whittle.internal.measure.ClassEstimates;
import whittle.internal.measure.DelayGroups;
import whittle.internal.run.Outcomes;
import whittle.stats.Estimate;

/** A grid point with the tasks that are stored for it. It has results only once it has them all. */
record PointResult(Grid grid, Grid.Point point, List<Task> tasks) {
  /** Stands for the delays of a point that is not finished. */
  private static final Delays NO_DELAYS = summary(DelayGroups.none(), 0, false);

  private static final ClassEstimates NO_ESTIMATES =
      new ClassEstimates(Texts.NO_ESTIMATE, Texts.NO_ESTIMATE, Texts.NO_ESTIMATE);

  static PointResult load(StudyDirectory directory, int number) {
    Grid grid = directory.grid();
    Grid.Point point = grid.point(number);
    return new PointResult(
        grid,
        point,
        IntStream.range(0, grid.replications())
            .mapToObj(replication -> directory.load(point, replication))
            .flatMap(Optional::stream)
            .toList());
  }

  int missing() {
    return grid.replications() - tasks.size();
  }

  Optional<Outcomes> outcomes() {
    return missing() > 0
        ? Optional.empty()
        : Optional.of(new Outcomes(tasks.stream().map(Task::outcome).toList(), bound()));
  }

  Optional<Estimate> cost() {
    return outcomes().map(Outcomes::cost);
  }

  Optional<Estimate> gap() {
    return outcomes().flatMap(Outcomes::gap);
  }

  double bound() {
    return first(Task::bound);
  }

  double load() {
    return first(Task::load);
  }

  ClassEstimates estimates(int userClass) {
    return outcomes().map(all -> all.estimates(userClass)).orElse(NO_ESTIMATES);
  }

  Delays delays(int userClass) {
    return outcomes()
        .map(
            all -> {
              DelayGroups groups = new DelayGroups(tasks.size());
              IntStream.range(0, tasks.size())
                  .forEach(i -> groups.add(i, tasks.get(i).delays().get(userClass).batches()));
              return summary(
                  groups,
                  tasks.get(0).delays().get(userClass).users(),
                  !all.diagnosis().allowsNoInterval());
            })
        .orElse(NO_DELAYS);
  }

  private static Delays summary(DelayGroups groups, int users, boolean withIntervals) {
    return groups.summary(users, withIntervals, SimulationResult.Percentile::new, Delays::new);
  }

  private OptionalDouble log10Predicted() {
    return DoubleStream.of(first(Task::log10Predicted))
        .filter(log -> Double.isFinite(log) && missing() == 0 && gap().isEmpty())
        .findFirst();
  }

  /**
   * Returns the row of results.csv. Later columns stand at the end, so earlier ones keep their
   * places.
   */
  Row row() {
    Optional<Outcomes> outcomes = outcomes();
    Row row =
        inputs()
            .with("channels", ofFirst(Task::channels))
            .with("engine", ofFirst(Task::engine))
            .with("seed", point.seed())
            .with(
                "slots",
                ofFirst(
                    task ->
                        tasks.stream()
                            .mapToLong(each -> each.outcome().measured().slots())
                            .max()
                            .orElseThrow()))
            .with("replications", tasks.size())
            .with("settled", ofAll(Outcomes::settled))
            .with("bound", bound())
            .withEstimate("cost", cost())
            .withEstimate("gap", gap())
            .with("gap_resolved", ofAll(all -> all.gap().isPresent()));
    List<ClassEstimates> classes =
        IntStream.range(0, grid.classes()).mapToObj(this::estimates).toList();
    for (int k = 0; k < classes.size(); k++) {
      row.with(
              "mean_queue_" + (k + 1),
              grid.hasQueues() ? classes.get(k).waiting().mean() : Double.NaN)
          .with("mean_delay_" + (k + 1), classes.get(k).delay().mean())
          .with("drop_rate_" + (k + 1), classes.get(k).dropRate().mean());
    }
    row.with(
            "gap_estimator",
            outcomes
                .map(all -> Doubts.estimator(all.diagnosis().gapByDifference()))
                .<Object>map(name -> name)
                .orElse(Double.NaN))
        .with("log10_predicted", log10Predicted().orElse(Double.NaN))
        .withAll(traffic());
    IntStream.range(0, grid.hasQueues() ? 0 : grid.classes())
        .forEach(k -> row.with("mean_cost_" + (k + 1), classes.get(k).waiting().mean()));
    IntStream.range(0, grid.delayUsers() > 0 ? grid.classes() : 0)
        .forEach(
            k -> {
              UnaryOperator<String> naming = name -> "delay_" + name + "_" + (k + 1);
              Delays delays = delays(k);
              row.withAll(DelayColumns.figures(delays, naming))
                  .withAll(DelayColumns.intervals(delays, naming));
            });
    for (int k = 0; k < classes.size(); k++) {
      String suffix = "_" + (k + 1);
      row.withEnds(grid.hasQueues() ? "mean_queue" : "mean_cost", suffix, classes.get(k).waiting());
      if (grid.hasQueues()) {
        row.withEnds("mean_delay", suffix, classes.get(k).delay())
            .withEnds("drop_rate", suffix, classes.get(k).dropRate());
      }
    }
    return row;
  }

  /** Returns the row that people read. */
  Row shortRow() {
    Measure measure = grid.measure();
    Row row = inputs();
    if (!grid.fixed().has("channels")) {
      // As typed: six digits would give two points one label.
      row.with("alpha", point.text("alpha"));
    }
    row.with("channels", ofFirst(Task::channels))
        .withAll(traffic())
        .with("bound", measure.shown(bound()))
        .with(measure.label(), cost().map(measure::shown).map(Texts::interval).orElse("-"))
        .with("gap", missing() > 0 ? "-" : GapTexts.of(gap(), log10Predicted()));
    if (grid.hasQueues()) {
      row.with(
          "worst drop rate",
          Texts.range(
              IntStream.range(0, grid.classes())
                  .mapToObj(k -> estimates(k).dropRate())
                  .max(
                      Comparator.comparingDouble(
                          rate -> Double.isNaN(rate.mean()) ? -1 : rate.mean()))
                  .orElseThrow()));
    }
    IntStream.range(0, grid.delayUsers() > 0 ? grid.classes() : 0)
        .forEach(k -> row.with("p99 of class " + (k + 1), DelayColumns.text(p99(k))));
    return row.with(
        "note",
        outcomes()
            .map(all -> Doubts.note(all.settled(), all.diagnosis().gapByDifference()))
            .orElse(missing() + " replication(s) missing"));
  }

  SimulationResult.Percentile p99(int userClass) {
    return delays(userClass).percentiles().get(2);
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
        .with(
            "buffer",
            grid.hasQueues()
                ? OptionalInt.of(Integer.parseInt(point.text("buffer")))
                : OptionalInt.empty())
        .with("alpha", alpha)
        .with("users", users);
  }

  private Row traffic() {
    Row row = new Row();
    grid.swept().forEach(axis -> row.with(axis, point.text(axis)));
    return grid.swept().isEmpty() ? row : row.with("load", load());
  }

  private double first(ToDoubleFunction<Task> field) {
    return tasks.stream().mapToDouble(field).findFirst().orElse(Double.NaN);
  }

  private Object ofFirst(Function<Task, Object> field) {
    return tasks.stream().findFirst().map(field).orElse(Double.NaN);
  }

  private Object ofAll(Function<Outcomes, Object> field) {
    return outcomes().map(field).orElse(Double.NaN);
  }
}
