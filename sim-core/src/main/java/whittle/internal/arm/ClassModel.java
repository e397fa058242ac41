package whittle.internal.arm;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import whittle.internal.guard.Heap;
import whittle.internal.lists.LazyList;
import whittle.model.Scenario;
import whittle.model.UserClass;

/**
 * One class in the form that computations use.
 *
 * @param weight multiplies the arm's costs
 * @param share the class's fraction of all users
 */
public record ClassModel(Dynamics arm, double weight, double share) {
  /** The models of a roster with no more classes are made once, and kept. */
  private static final int MOST_KEPT = 10_000;

  // What code that holds every class's model comes to hold with it, as a fluid path does.
  private static final long BYTES_PER_CLASS = 2_000;
  private static final long BYTES_PER_CELL = 250;

  /** Whole numbers of so many digits are doubles. */
  private static final int EXACT_DIGITS = 15;

  private record Kept(List<ClassModel> models) {}

  /**
   * Returns the models of a scenario's classes, or refuses a roster whose models do not fit the
   * heap.
   */
  public static List<ClassModel> of(Scenario scenario) {
    List<UserClass> classes = scenario.classes();
    return classes.size() <= MOST_KEPT
        ? LazyList.kept(classes, Kept.class, "", () -> new Kept(all(scenario))).models
        : all(scenario);
  }

  private static List<ClassModel> all(Scenario scenario) {
    List<UserClass> classes = scenario.classes();
    if (classes.size() > MOST_KEPT && Heap.fitting(LazyList.bytes(classes) + bytes(scenario)) < 1) {
      throw Heap.refuse(
          "population",
          String.format(Locale.ROOT, "the models of %,d different users", classes.size()),
          LazyList.bytes(classes) + bytes(scenario),
          "");
    }
    return classes.stream().map(each -> of(scenario, each)).toList();
  }

  /** Returns about the heap that work on all the models at once takes. */
  public static long bytes(Scenario scenario) {
    return IntStream.range(0, scenario.classes().size())
        .mapToLong(k -> BYTES_PER_CLASS + BYTES_PER_CELL * scenario.states(k))
        .sum();
  }

  /** Returns the same for code that takes each in turn. Those of a large roster are not held. */
  public static List<ClassModel> inTurn(Scenario scenario) {
    List<UserClass> classes = scenario.classes();
    return LazyList.like(
        classes,
        classes.size() <= MOST_KEPT ? of(scenario)::get : k -> of(scenario, classes.get(k)));
  }

  private static ClassModel of(Scenario scenario, UserClass given) {
    return new ClassModel(
        given
            .arm()
            .<Dynamics>map(MatrixArm::of)
            .orElseGet(() -> Queue.of(given, scenario.buffer())),
        given.weight().doubleValue(),
        quotient(given.share(), scenario.totalShare()));
  }

  private static double quotient(BigDecimal part, BigDecimal total) {
    return part.scale() == 0 && total.scale() == 0 && total.precision() <= EXACT_DIGITS
        ? part.doubleValue() / total.doubleValue()
        : part.divide(total, MathContext.DECIMAL128).doubleValue();
  }

  public int states() {
    return arm.states();
  }

  /** Returns a value for each state. */
  public double[] byState(IntToDoubleFunction value) {
    double[] values = new double[states()];
    Arrays.setAll(values, value);
    return values;
  }
}
