package whittle.internal.planning;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import whittle.internal.threads.Cancellation;

/**
 * The relaxed problem of some slots with its choices softened, which makes the bound a smooth
 * concave function of the prices. Its gradient is each slot's discount times its <em>excess</em>:
 * the mass that is served, less alpha.
 */
final class SoftProblem {
  /** A little over the precision of a double. */
  private static final double PRECISION = 1e-15;

  final ClassPlan[] classes;
  final Curvature curvature;
  final double discount;

  // By slot.
  final double[] prices;
  final double[] excess;

  /** The square root of the slot's discount. */
  final double[] scales;

  private final double[] rounding;
  private final double alpha;

  int slots;
  double width;

  /** How much of an excess may be rounding, by the last {@link #evaluate}. */
  double noise;

  SoftProblem(Programme programme, int mostSlots) {
    List<Trellis> all = programme.classes();
    discount = programme.discount();
    alpha = programme.alpha();
    classes =
        all.stream()
            .map(each -> new ClassPlan(each, mostSlots, discount, programme.unit()))
            .toArray(ClassPlan[]::new);
    curvature =
        new Curvature(
            mostSlots,
            all.stream().mapToInt(Trellis::states).max().orElseThrow(),
            all.stream().mapToInt(Trellis::posts).max().orElseThrow(),
            discount);
    prices = new double[mostSlots];
    excess = new double[mostSlots];
    rounding = new double[mostSlots];
    scales = DoubleStream.iterate(1, s -> s * Math.sqrt(discount)).limit(mostSlots).toArray();
  }

  /** Makes the passes at the present prices, and returns the largest excess beyond rounding. */
  double evaluate() {
    Cancellation.check();
    Arrays.fill(excess, 0, slots, -alpha);
    Arrays.fill(rounding, 0, slots, 1);
    for (ClassPlan each : classes) {
      each.backward(prices, width);
      each.forward(width, excess, rounding);
    }
    noise = PRECISION * largest(rounding);
    return Math.max(0, largest(excess) - noise);
  }

  /** Returns the largest excess beyond rounding, where each counts by its slot's discount. */
  double discountedExcess() {
    double largest = 0;
    for (int slot = 0; slot < slots; slot++) {
      largest = Math.max(largest, scales[slot] * scales[slot] * (Math.abs(excess[slot]) - noise));
    }
    return largest;
  }

  double largest(double[] bySlot) {
    double largest = 0;
    for (int slot = 0; slot < slots; slot++) {
      largest = Math.max(largest, Math.abs(bySlot[slot]));
    }
    return largest;
  }

  /** Returns the bound that the last pass backwards gave, which was at these prices. */
  double value(double[] at) {
    double sum = 0;
    for (ClassPlan each : classes) {
      sum += each.value();
    }
    for (int slot = 0; slot < slots; slot++) {
      sum -= scales[slot] * scales[slot] * alpha * at[slot];
    }
    return sum;
  }

  /**
   * Finds the curvature, after {@link #evaluate}, for a step that moves so much mass in each slot.
   */
  void findCurvature(double[] reach) {
    curvature.clear(slots);
    for (ClassPlan each : classes) {
      curvature.add(each, width, scales, reach);
    }
  }
}
