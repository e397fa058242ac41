package whittle.internal.measure;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import whittle.internal.engine.Accounts;
import whittle.internal.series.BatchMeans;

/**
 * The series of everything that a run reports: its cost and regret, and each class's cost and
 * drops.
 */
public final class SlotSeries {
  /** The classes' series are read from the accounts about so many times, and not in every slot. */
  private static final int READINGS = 256;

  public final BatchMeans costs = new BatchMeans();
  public final BatchMeans regrets = new BatchMeans();
  private final Accounts accounts;

  /** Each class's cost, and then each class's drops. */
  private final BatchMeans[] series;

  private final double[] totals;
  private final List<List<ClassTotals>> readings;
  private final long stride;
  private long untilReading;
  private long regretSlots;

  /**
   * Takes accounts that have just been opened, and whether the classes' errors will be asked for,
   * as they are of a lone replication.
   */
  public SlotSeries(Accounts accounts, long slots, boolean forErrors) {
    this.accounts = accounts;
    series =
        Stream.generate(BatchMeans::new).limit(2L * accounts.classes()).toArray(BatchMeans[]::new);
    totals = new double[series.length];
    readings =
        Stream.<List<ClassTotals>>generate(() -> new ArrayList<>(List.of(ClassTotals.NONE)))
            .limit(forErrors ? accounts.classes() : 0)
            .toList();
    stride = Math.max(1, slots / READINGS);
    untilReading = stride;
  }

  /** Takes the slot that has just been run. */
  public void note() {
    costs.add(accounts.cost());
    regrets.add(accounts.regret());
    regretSlots += accounts.regret() > 0 ? 1 : 0;
    if (--untilReading == 0) {
      untilReading = stride;
      read();
    }
  }

  private void read() {
    int classes = accounts.classes();
    for (int i = 0; i < series.length; i++) {
      double total = i < classes ? accounts.classCost(i) : accounts.dropped(i - classes);
      series[i].add((total - totals[i]) / (double) stride / (double) accounts.users(i % classes));
      totals[i] = total;
    }
    for (int k = 0; k < readings.size(); k++) {
      readings.get(k).add(totals(k));
    }
  }

  private ClassTotals totals(int k) {
    return new ClassTotals(
        userSlots(k), accounts.classCost(k), accounts.sent(k), accounts.dropped(k));
  }

  /** Returns a class's users times the slots so far. */
  public double userSlots(int userClass) {
    return (double) accounts.users(userClass) * (double) costs.count();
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
   * What the accounts do not say of a class. All but the first are per user and slot.
   *
   * @param growth of its packets over the slots
   */
  public record Service(double growth, double served, double wasted, double folded) {}

  /** Returns the figures of the slots so far. */
  public Measurements measurements(long warmup, IntFunction<Service> byClass) {
    return new Measurements(
        warmup,
        costs.count(),
        costs.estimate(),
        regrets.estimate(),
        regretSlots,
        regrets.nonzeroBatches(),
        IntStream.range(0, accounts.classes())
            .mapToObj(k -> averages(k, byClass.apply(k)))
            .toList(),
        readings.isEmpty() ? List.of() : Arrays.stream(costs.batchMeans()).boxed().toList());
  }

  private Measurements.Averages averages(int k, Service service) {
    double userSlots = userSlots(k);
    double growth = service.growth;
    return new Measurements.Averages(
        accounts.classCost(k) / userSlots,
        (accounts.sent(k) + growth) / userSlots,
        accounts.dropped(k) / userSlots + service.folded,
        service.served,
        service.wasted,
        service.folded,
        accounts.dropped(k),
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
