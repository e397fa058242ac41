package whittle.internal.run;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import whittle.internal.engine.Engine;
import whittle.internal.engine.Ledger;
import whittle.internal.engine.Setup;
import whittle.internal.series.BatchMeans;
import whittle.model.Population;

/**
 * The series of everything that a run reports: its cost and regret, and each class's cost and
 * drops.
 */
final class Traces {
  /** The classes' series are read from the ledger about so many times, and not in every slot. */
  private static final int READINGS = 256;

  final Ledger ledger;
  final BatchMeans costs = new BatchMeans();
  final BatchMeans regrets = new BatchMeans();

  /** Each class's cost, and then each class's drops. */
  private final BatchMeans[] series;

  private final double[] totals;
  private final List<List<ClassTotals>> readings;
  private final Population population;
  private final boolean usesHistory;
  private final long stride;
  private long untilReading;
  private long regretSlots;

  /** Takes whether the classes' errors will be asked for, as they are of a lone replication. */
  Traces(Setup setup, long slots, boolean forErrors) {
    ledger = new Ledger(setup);
    population = setup.population();
    usesHistory = setup.policy().usesHistory();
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
  void step(Engine engine) {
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
  Outcome.Errors errors(int k, double growth) {
    if (readings.isEmpty()) {
      return Outcome.Errors.NONE;
    }
    List<ClassTotals> marks = readings.get(k);
    int batches = Math.min(costs.batches(), marks.size() - 1);
    IntFunction<ClassTotals> end =
        i -> i == batches ? totals(k) : marks.get(i * (marks.size() - 1) / batches);
    return ClassTotals.errors(
        IntStream.range(0, batches).mapToObj(i -> end.apply(i + 1).minus(end.apply(i))).toList(),
        growth);
  }

  long regretSlots() {
    return regretSlots;
  }

  /** Returns whether the regret is dying out, or some class keeps moving one way. */
  boolean drifts() {
    BatchMeans.Fade fade = regrets.fade();
    // Under a rank policy, the fluid path tells whether rare regret is left over from the start.
    return fade == BatchMeans.Fade.GOING_ON
        || (fade == BatchMeans.Fade.TOO_RARE_TO_TELL && usesHistory)
        || Arrays.stream(series).anyMatch(BatchMeans::trends);
  }

  boolean isSteady() {
    return costs.isSettled()
        && !regrets.wanders()
        && Arrays.stream(series).noneMatch(BatchMeans::wanders);
  }

  double stderr(int userClass) {
    return series[userClass].estimate().stderr();
  }

  /**
   * Returns how often the class's cost or drops changed, as a share of how often they could have.
   */
  double liveliness(int userClass) {
    int changes =
        Math.max(series[userClass].changes(), series[series.length / 2 + userClass].changes());
    return changes / (double) Math.max(1, Math.min(series[userClass].count() - 1, READINGS / 2));
  }
}
