package whittle.internal.theory;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import whittle.internal.theory.PricePath.Switch;

/**
 * Follows the optimal policy of the Bellman equation as the price rises, for any arrival law.
 *
 * <p>Under a fixed policy, the advantage of serving queue length q is {@code saving[q] - price *
 * work[q]}. The next switch is the lowest price at which an advantage changes sign, in either
 * direction, so a class that is not indexable shows itself. Each switch changes one row of the
 * transition matrix, and the Sherman-Morrison formula updates everything in O(L²).
 *
 * <p>A discount just below 1 keeps the equations regular near the top price, where the chain has
 * several recurrent classes. Switches that it alone separates are merged.
 */
final class NumericIndex {
  /** One less the discount: small enough for its bias, large enough for rounding. */
  private static final double LEAK = 1e-10;

  private static final double DISCOUNT = 1 - LEAK;

  /** Prices closer than this, relatively, per unit of buffer, are one price. */
  private static final double TIE_PER_PACKET = 10 * LEAK;

  private static final double LEAST_TIE = 1e-7;
  private static final double ROUNDING = 1e-12;
  private static final int DIGITS = 8;
  private static final int MOST_SWITCHES_PER_STATE = 50;

  private final int states;

  /** Row q: how serving q once, not idling, changes the discounted visits to each state. */
  private final double[][] visits;

  private final double[] saving;
  private final double[] work;
  private final boolean[] served;

  NumericIndex(QueueModel model) {
    states = model.buffer() + 1;
    visits = visitsWhenAlwaysServed(model);
    saving = new double[states];
    work = new double[states];
    served = new boolean[states];
    Arrays.fill(served, true);
    Arrays.fill(work, 1);
    for (int queue = 0; queue < states; queue++) {
      for (int to = 0; to < states; to++) {
        saving[queue] -= visits[queue][to] * to;
      }
    }
  }

  List<Switch> switches() {
    double tie = Math.max(LEAST_TIE, TIE_PER_PACKET * states);
    List<Switch> switches = new ArrayList<>();
    SortedSet<Integer> flipped = new TreeSet<>();
    double groupPrice = 0;
    for (int step = 0; step < MOST_SWITCHES_PER_STATE * states; step++) {
      int queue = nextSwitch();
      double price = queue < 0 ? Double.POSITIVE_INFINITY : saving[queue] / work[queue];
      if (price > groupPrice * (1 + tie) + ROUNDING) {
        Ratio rounded = round(groupPrice);
        flipped.forEach(changed -> switches.add(new Switch(rounded, changed)));
        flipped.clear();
        groupPrice = price;
      }
      if (queue < 0) {
        return List.copyOf(switches);
      }
      if (!flipped.remove(queue)) {
        flipped.add(queue);
      }
      flip(queue);
    }
    throw new ArithmeticException("the index did not settle for this arrival law");
  }

  private int nextSwitch() {
    int next = -1;
    double lowest = Double.POSITIVE_INFINITY;
    for (int queue = 0; queue < states; queue++) {
      boolean approaching = served[queue] ? work[queue] > 0 : work[queue] < 0;
      if (approaching && saving[queue] / work[queue] < lowest) {
        lowest = saving[queue] / work[queue];
        next = queue;
      }
    }
    return next;
  }

  private void flip(int queue) {
    double sign = served[queue] ? 1 : -1;
    served[queue] ^= true;
    double[] pivotRow = visits[queue].clone();
    double pivotSaving = saving[queue];
    double pivotWork = work[queue];
    double scale = sign / (1 + sign * pivotRow[queue]);
    for (int from = 0; from < states; from++) {
      double[] row = visits[from];
      double factor = row[queue] * scale;
      saving[from] -= factor * pivotSaving;
      work[from] -= factor * pivotWork;
      for (int to = 0; to < row.length; to++) {
        row[to] -= factor * pivotRow[to];
      }
    }
  }

  /** Rounding lets simple values such as 5/4 tie exactly with those of other classes. */
  private static Ratio round(double price) {
    return Ratio.of(new BigDecimal(price).round(new MathContext(DIGITS)));
  }

  /** Returns β(P1 - P0)(I - βP1)⁻¹, where P1 serves and P0 idles. */
  private static double[][] visitsWhenAlwaysServed(QueueModel model) {
    int states = model.buffer() + 1;
    DMatrixRMaj system = CommonOps_DDRM.identity(states);
    DMatrixRMaj difference = new DMatrixRMaj(states, states);
    for (int queue = 0; queue < states; queue++) {
      for (int packets = 0; packets <= model.mostArrivals(); packets++) {
        double mass = DISCOUNT * model.arrivals()[packets];
        int ifServed = Math.min(model.afterService(queue) + packets, states - 1);
        system.add(ifServed, queue, -mass);
        difference.add(ifServed, queue, mass);
        difference.add(Math.min(queue + packets, states - 1), queue, -mass);
      }
      // P1 - P0 ignores constants, so this changes no result; it removes the near-zero eigenvalue.
      system.add(0, queue, 1);
    }
    DMatrixRMaj solution = new DMatrixRMaj(states, states);
    if (!CommonOps_DDRM.solve(system, difference, solution)) {
      throw new ArithmeticException("the Bellman equation is singular for this arrival law");
    }
    CommonOps_DDRM.transpose(solution);
    return solution.get2DData();
  }
}
