package whittle.internal.measure;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import whittle.internal.arm.ClassModel;
import whittle.internal.engine.Engine;
import whittle.internal.engine.Ledger;
import whittle.internal.engine.Setup;
import whittle.internal.selection.Occupancy;
import whittle.internal.series.BatchMeans;
import whittle.model.Population;

/**
 * The series of everything that a run reports: its cost and regret, and each class's cost and
 * drops.
 */
public final class SlotSeries {
  /** The classes' series are read from the ledger about so many times, and not in every slot. */
  private static final int READINGS = 256;

  public final Ledger ledger;
  public final BatchMeans costs = new BatchMeans();
  public final BatchMeans regrets = new BatchMeans();

  /** Each class's cost, and then each class's drops. */
  private final BatchMeans[] series;

  private final double[] totals;
  private final List<List<ClassTotals>> readings;
  private final Setup setup;
  private final Population population;

  private final long stride;
  private long untilReading;
  private long regretSlots;

  /** Takes whether the classes' errors will be asked for, as they are of a lone replication. */
  public SlotSeries(Setup setup, long slots, boolean forErrors) {
    ledger = new Ledger(setup);
    this.setup = setup;
    population = setup.population();

    series =
        Stream.generate(BatchMeans::new)
            .limit(2L * setup.models().size())
            .toArray(BatchMeans[]::new);
    totals = new double[series.length];
    readings =
        Stream.<List<ClassTotals>>generate(() -> new ArrayList<>(List.of(ClassTotals.NONE)))
            .limit(forErrors ? setup.models().size() : 0)
            .toList();
    stride = Math.max(1, slots / READINGS);
    untilReading = stride;
  }

  /** Runs one slot. */
  public void step(Engine engine) {
    engine.step(ledger);
    costs.add(ledger.cost());
    regrets.add(ledger.regret());
    regretSlots += ledger.regret() > 0 ? 1 : 0;
    if (--untilReading == 0) {
      untilReading = stride;
      read();
    }
  }

  private void read() {
    int classes = series.length / 2;
    for (int i = 0; i < series.length; i++) {
      double total = i < classes ? ledger.classCost(i) : ledger.dropped(i - classes);
      series[i].add((total - totals[i]) / (double) stride / (double) population.users(i % classes));
      totals[i] = total;
    }
    for (int k = 0; k < readings.size(); k++) {
      readings.get(k).add(totals(k));
    }
  }

  private ClassTotals totals(int k) {
    return new ClassTotals(
        (double) population.users(k) * (double) costs.count(),
        ledger.classCost(k),
        ledger.sent(k),
        ledger.dropped(k));
  }

  /**
   * Returns a class's errors, from as many batches as the cost has.
   *
   * @param growth of its packets over the run
   */
  private Measurements.Errors errors(int k, double growth) {
    if (readings.isEmpty()) {
      return Measurements.Errors.NONE;
    }
    List<ClassTotals> points = readings.get(k);
    int batches = Math.min(costs.batches(), points.size() - 1);
    IntFunction<ClassTotals> end =
        i -> i == batches ? totals(k) : points.get(i * (points.size() - 1) / batches);
    return ClassTotals.errors(
        IntStream.range(0, batches).mapToObj(i -> end.apply(i + 1).minus(end.apply(i))).toList(),
        growth);
  }

  /** Returns whether some class's cost or drops fail a test. */
  public boolean anyClass(Predicate<BatchMeans> test) {
    return Arrays.stream(series).anyMatch(test);
  }

  /**
   * Returns the figures of the slots so far, given the users at their beginning and at their end.
   */
  public Measurements measurements(long warmup, Occupancy first, Occupancy last) {
    return new Measurements(
        warmup,
        costs.count(),
        costs.estimate(),
        regrets.estimate(),
        regretSlots,
        regrets.nonzeroBatches(),
        IntStream.range(0, last.classes()).mapToObj(k -> averages(k, first, last)).toList(),
        readings.isEmpty() ? List.of() : Arrays.stream(costs.batchMeans()).boxed().toList());
  }

  private Measurements.Averages averages(int k, Occupancy first, Occupancy last) {
    ClassModel model = setup.models().get(k);
    double userSlots = (double) population.users(k) * (double) costs.count();
    double[] lengths = model.byState(model.arm()::level);
    double growth = last.cells(k).sum(lengths) - first.cells(k).sum(lengths);
    return new Measurements.Averages(
        ledger.classCost(k) / userSlots,
        model.arm().hasPackets() ? (ledger.sent(k) + growth) / userSlots : 0,
        ledger.dropped(k) / userSlots + model.arm().foldedPackets(),
        ledger.served(k, state -> true) / userSlots,
        ledger.served(k, state -> model.arm().sent(state) == 0) / userSlots,
        model.arm().foldedPackets(),
        ledger.dropped(k),
        errors(k, growth));
  }

  public double stderr(int userClass) {
    return series[userClass].estimate().stderr();
  }

  /**
   * Returns how often the class's cost or drops changed, as a share of how often they could have.
   */
  public double changeShare(int userClass) {
    int changes =
        Math.max(series[userClass].changes(), series[series.length / 2 + userClass].changes());
    return changes / (double) Math.max(1, Math.min(series[userClass].count() - 1, READINGS / 2));
  }
}
