package whittle.internal.planning;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import whittle.internal.arm.ClassModel;
import whittle.internal.guard.Heap;
import whittle.internal.lists.LazyList;
import whittle.model.Arm;
import whittle.model.InputException;
import whittle.model.Scenario;

/**
 * The linear programme in which alpha of the users are served on average in each of some slots.
 *
 * @param classes if channels may stay unused, the last is not real: its stand-ins cost nothing, and
 *     take those channels
 * @param unit a typical small cost, against which rounding is judged
 */
record Programme(
    List<Trellis> classes, double alpha, boolean atMost, double discount, double unit) {
  /** The stand-ins' mass, which is more than there can be channels. */
  static final double STAND_INS = 2;

  /** Their one state's value after the last slot. */
  static final double[] NO_VALUE = {0};

  private static final Arm STAND_IN =
      Arm.ofCosts(new double[][] {{1}}, new double[][] {{1}}, NO_VALUE, NO_VALUE);

  /** Multiplications in one Newton step, if no slot is ever forgotten. A solve takes a hundred. */
  private static final double MOST_WORK = 2e10;

  /** A pass costs as much as following each move for so many slots ahead. */
  private static final int PASS = 20;

  /** The solver's tables and the plan's. */
  private static final long BYTES_PER_CELL_AND_SLOT = 96;

  /** The headers of those tables, which outweigh them in a class of few states. */
  private static final long BYTES_PER_CLASS_AND_SLOT = 250;

  /**
   * Unrolls a scenario, or refuses it as soon as it shows itself too large.
   *
   * @param occupied by class, the states that may hold users at slot 0
   * @param parameter the input that sets the slots
   */
  static Programme of(
      Scenario scenario,
      IntFunction<IntPredicate> occupied,
      int slots,
      double discount,
      String parameter) {
    List<ClassModel> models = ClassModel.of(scenario);
    String fewer = "use a shorter " + parameter + ", or fewer states";
    long bytes =
        bytes(models, slots)
            + LazyList.bytes(scenario.classes())
            + (LazyList.isLazy(scenario.classes()) ? ClassModel.bytes(scenario) : 0);
    if (Heap.fitting(bytes) < 1) {
      throw Heap.refuse(parameter, "plans for " + slots + " slots", bytes, ", or " + fewer);
    }
    double[] work = {0};
    Trellis.Meter meter =
        (slot, moves) -> {
          work[0] += (double) moves * (PASS + slots - slot);
          if (work[0] > MOST_WORK) {
            throw new InputException(
                parameter,
                "a plan for "
                    + slots
                    + " slots of this model would take too long (each step of the solver over 2e10"
                    + " multiplications); "
                    + fewer);
          }
        };
    List<Trellis> classes = new ArrayList<>();
    for (ClassModel model : models) {
      classes.add(new Trellis(model, occupied.apply(classes.size()), slots, meter));
    }
    double unit = unit(classes);
    if (scenario.atMost()) {
      ClassModel standIns = ClassModel.of(Scenario.builder().arms(STAND_IN).build()).get(0);
      classes.add(new Trellis(standIns, state -> true, slots, meter));
    }
    return new Programme(List.copyOf(classes), scenario.alpha(), scenario.atMost(), discount, unit);
  }

  /** Returns about the heap that a solver for so many slots takes. */
  static long bytes(List<ClassModel> models, int slots) {
    return 2L * Double.BYTES * slots * slots
        + models.stream()
            .mapToLong(
                model ->
                    (BYTES_PER_CELL_AND_SLOT * model.states() + BYTES_PER_CLASS_AND_SLOT)
                            * (slots + 1)
                        + Integer.BYTES * moves(model))
            .sum();
  }

  /** Returns the outcomes of all a class's post-decision states. */
  static long moves(ClassModel model) {
    return IntStream.range(0, model.arm().postDecisionStates())
        .mapToLong(post -> model.arm().chances(post).length)
        .sum();
  }

  /** The lower quartile of the costs that are not 0, so that a penalty does not count. */
  private static double unit(List<Trellis> classes) {
    double[] sizes =
        classes.stream()
            .flatMap(each -> Stream.of(each.idleCosts, each.servedCosts))
            .flatMapToDouble(Arrays::stream)
            .map(Math::abs)
            .filter(size -> size > 0)
            .sorted()
            .toArray();
    return sizes.length == 0 ? 1 : sizes[sizes.length / 4];
  }

  int realClasses() {
    return classes.size() - (atMost ? 1 : 0);
  }
}
