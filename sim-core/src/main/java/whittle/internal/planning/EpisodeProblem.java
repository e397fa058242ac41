package whittle.internal.planning;

import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.DoubleConsumer;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import whittle.internal.arm.ClassModel;
import whittle.internal.guard.Require;
import whittle.internal.theory.Memo;
import whittle.internal.theory.Regret;
import whittle.model.Scenario;

/** An episode's relaxed problem. Making one checks its size, and the first use solves it. */
public final class EpisodeProblem implements Relaxation {
  /** Policies that are compared all ask for the same plan. */
  private static final Memo<EpisodePlan> KNOWN = new Memo<>(2);

  final Programme programme;
  private final List<ClassModel> models;
  private final double[][] start;
  private final double[][] finalCosts;
  private final int slots;
  private final LongRun longRun;
  private final Object key;
  private volatile @Nullable EpisodePlan plan;

  /** Takes the fraction of all users in each cell at slot 0. */
  public EpisodeProblem(
      Scenario scenario, LongRun longRun, double[][] start, int slots, double discount) {
    this.models = ClassModel.of(scenario);
    this.longRun = longRun;
    this.start = start;
    this.slots = slots;
    finalCosts =
        models.stream()
            .map(model -> model.byState(state -> model.weight() * model.arm().finalCost(state)))
            .toArray(double[][]::new);
    programme =
        Programme.of(scenario, k -> state -> start[k][state] > 0, slots, discount, "horizon");
    key =
        List.of(
            models.stream().map(model -> List.of(model.arm().identity(), model.weight())).toList(),
            Arrays.stream(start).map(DoubleBuffer::wrap).toList(),
            List.of(scenario.alpha(), scenario.atMost(), slots, discount));
  }

  /** Empties the cache, so that a benchmark times the computation. */
  public static void forgetAll() {
    KNOWN.clear();
  }

  /** Returns the solution, and tells roughly how far it has come if it must be found. */
  public EpisodePlan plan(DoubleConsumer progress) {
    EpisodePlan found = plan;
    if (found == null) {
      found = KNOWN.get(key, () -> new EpisodePlan(this, progress));
      plan = found;
    }
    return found;
  }

  public EpisodePlan plan() {
    return plan(done -> {});
  }

  public boolean atMost() {
    return programme.atMost();
  }

  /** Returns the fractions at slot 0, which are to be left alone. */
  public double[][] start() {
    return start;
  }

  public int slots() {
    return slots;
  }

  /** Returns by class the weighted cost of ending in each state, which is to be left alone. */
  public double[][] finalCosts() {
    return finalCosts;
  }

  /** Returns the mean number of moves that a pass follows in a slot. */
  double movesPerSlot() {
    return programme.classes().stream()
            .flatMapToLong(each -> IntStream.range(0, slots).mapToLong(each::movesAt))
            .sum()
        / (double) slots;
  }

  @Override
  public OptionalInt horizon() {
    return OptionalInt.of(slots);
  }

  @Override
  public double discount() {
    return programme.discount();
  }

  @Override
  public LongRun longRun() {
    return longRun;
  }

  @Override
  public double price(long slot) {
    return plan().price(within(slot));
  }

  @Override
  public List<Regret> regrets(long slot) {
    return plan().regrets(within(slot));
  }

  @Override
  public double[][] distribution(long slot) {
    return table((k, state) -> plan().mass(within(slot), k, state) / models.get(k).share());
  }

  @Override
  public double[][] serviceChances(long slot) {
    int at = within(slot);
    return table((k, state) -> plan().mass(at, k, state) > 0 ? plan().chance(at, k, state) : 0.5);
  }

  private double[][] table(ToDoubleBiFunction<Integer, Integer> entry) {
    return IntStream.range(0, models.size())
        .mapToObj(k -> models.get(k).byState(state -> entry.applyAsDouble(k, state)))
        .toArray(double[][]::new);
  }

  private int within(long slot) {
    return (int) Require.within("slot", slot, 0, slots - 1);
  }
}
