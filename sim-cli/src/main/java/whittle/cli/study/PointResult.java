package whittle.cli.study;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import whittle.cli.output.DelayColumns;
import whittle.cli.output.Doubts;
import whittle.cli.output.GapTexts;
import whittle.cli.output.Row;
import whittle.cli.output.Spread;
import whittle.cli.text.Texts;
import whittle.experiment.Doubt;
import whittle.experiment.SimulationResult;
import whittle.experiment.SimulationResult.Delays;
import whittle.internal.measure.ClassEstimates;
import whittle.internal.measure.DelayGroups;
import whittle.internal.run.Outcomes;
import whittle.stats.Estimate;

/** A grid point with the tasks that are stored for it. It has results only once it has them all. */
record PointResult(Grid grid, Grid.Point point, List<Task> tasks, List<Spread> spreads)
    implements ReportedPoint {
  /** Stands for the delays of a point that is not finished. */
  private static final Delays NO_DELAYS = summary(DelayGroups.none(), 0, false);

  private static final ClassEstimates NO_ESTIMATES =
      new ClassEstimates(Texts.NO_ESTIMATE, Texts.NO_ESTIMATE, Texts.NO_ESTIMATE);

  @Override
  public int missing() {
    return grid.replications() - tasks.size();
  }

  private Optional<Outcomes> outcomes() {
    return missing() > 0
        ? Optional.empty()
        : Optional.of(new Outcomes(tasks.stream().map(Task::outcome).toList(), bound()));
  }

  @Override
  public Optional<Estimate> cost() {
    return outcomes().map(Outcomes::cost);
  }

  @Override
  public Optional<Estimate> gap() {
    return outcomes().flatMap(Outcomes::gap);
  }

  @Override
  public double bound() {
    return first(Task::bound);
  }

  @Override
  public double load() {
    return first(Task::load);
  }

  private ClassEstimates estimates(int userClass) {
    return outcomes().map(all -> all.estimates(userClass)).orElse(NO_ESTIMATES);
  }

  private Delays delays(int userClass) {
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

  /** Later columns stand at the end, so earlier ones keep their places. */
  @Override
  public Row row() {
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
    return row.withAll(Spread.columns(spreads));
  }

  @Override
  public Row shortRow() {
    Row row =
        shortInputs(ofFirst(Task::channels))
            .with("gap", missing() > 0 ? "-" : GapTexts.of(gap(), log10Predicted()));
    if (grid.hasQueues()) {
      row.with(
          grid.hasPopulation() ? "drop rate" : "worst drop rate",
          Texts.range(
              IntStream.range(0, grid.classes())
                  .mapToObj(k -> estimates(k).dropRate())
                  .max(
                      Comparator.comparingDouble(
                          rate -> Double.isNaN(rate.mean()) ? -1 : rate.mean()))
                  .orElseThrow()));
    }
    IntStream.range(0, grid.delayUsers() > 0 ? grid.classes() : 0)
        .forEach(
            k ->
                row.with(
                    grid.hasPopulation() ? "p99" : "p99 of class " + (k + 1),
                    DelayColumns.text(p99(k))));
    return row.with(
        "note",
        outcomes()
            .map(all -> Doubts.note(all.settled(), all.diagnosis().gapByDifference()))
            .orElse(missing() + " replication(s) missing"));
  }

  @Override
  public List<String> cautions() {
    return tasks.stream().flatMap(task -> task.cautions().stream()).toList();
  }

  @Override
  public boolean precise() {
    return tasks.stream().allMatch(Task::precise);
  }

  @Override
  public List<Doubt> doubts() {
    return outcomes().stream()
        .flatMap(all -> all.diagnosis().failed().stream())
        .map(check -> Doubt.valueOf(check.name()))
        .toList();
  }

  @Override
  public Estimate meanDelay(int userClass) {
    return estimates(userClass).delay();
  }

  @Override
  public Estimate tailDelay(int userClass) {
    SimulationResult.Percentile p99 = p99(userClass);
    return new Estimate(p99.slots(), Double.NaN, p99.low(), p99.high());
  }

  private SimulationResult.Percentile p99(int userClass) {
    return delays(userClass).percentiles().get(2);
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
