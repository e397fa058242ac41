package whittle.internal.planning;

import java.util.Arrays;

/**
 * How the mass served in each slot answers to each price: the Hessian of the softened bound.
 *
 * <p>A state that is served in part adds its mass times d d', where d is by how much serving it,
 * and not idling, changes the chance of service in each slot from its own on. One pass backwards
 * finds every d. Users forget their state, so d ends after some slots, and the matrix has a band.
 * Rows and columns are scaled by the square root of their slot's discount, which keeps them alike
 * in size.
 */
final class Curvature {
  /** A slot whose chance of service varies less than this over the users has been forgotten. */
  private static final double FORGOTTEN = 1e-20;

  /** Keeps each pivot above the rounding of its row. */
  private static final double RELATIVE_RIDGE = 1e-13;

  private final double discount;
  private final double root;

  // The upper triangle: row t has its entries from t to just before ends[t].
  private final double[][] matrix;
  private final double[][] factors;
  private final int[] ends;

  /** The matrix times the move of the scaled prices that would keep each chance as w goes to 0. */
  final double[] drift;

  // By state and by post-decision state of the slot in hand: the chance of service in each slot
  // from there on, and the discounted sum of p(1 - p), which is what softening takes off per w.
  private final double[][] service;
  private final double[][] postService;
  private final double[] softness;
  private final double[] postSoftness;
  private final boolean[] postKnown;
  private final double[] difference;

  private int slots;

  Curvature(int mostSlots, int mostStates, int mostPosts, double discount) {
    this.discount = discount;
    root = Math.sqrt(discount);
    matrix = new double[mostSlots][mostSlots];
    factors = new double[mostSlots][mostSlots];
    ends = new int[mostSlots];
    drift = new double[mostSlots];
    service = new double[mostStates][mostSlots];
    postService = new double[mostPosts][mostSlots];
    softness = new double[mostStates];
    postSoftness = new double[mostPosts];
    postKnown = new boolean[mostPosts];
    difference = new double[mostSlots];
  }

  /** Begins again with no class, for so many slots. */
  void clear(int count) {
    slots = count;
    for (int slot = 0; slot < slots; slot++) {
      Arrays.fill(matrix[slot], slot, Math.max(slot, ends[slot]), 0);
      ends[slot] = slot + 1;
      drift[slot] = 0;
    }
  }

  /** Adds a class, after its passes at this width. The scales are those of the rows. */
  void add(ClassPlan plan, double width, double[] scales) {
    Trellis trellis = plan.trellis;
    int end = slots;
    for (int state : plan.statesAt(slots)) {
      softness[state] = 0;
    }
    for (int slot = slots - 1; slot >= 0; slot--) {
      double[] masses = plan.masses[slot];
      double[] chances = plan.chances[slot];
      for (int post : plan.postsAt(slot)) {
        postKnown[post] = false;
      }
      for (int state : plan.statesAt(slot)) {
        if (masses[state] > 0 && chances[state] < 1) {
          expect(trellis, trellis.idlePosts[state], slot + 1, end);
        }
        if (masses[state] > 0 && chances[state] > 0) {
          expect(trellis, trellis.servedPosts[state], slot + 1, end);
        }
      }
      for (int state : plan.statesAt(slot)) {
        double p = chances[state];
        if (masses[state] > 0 && (p == 0 || p == 1)) {
          int post = p == 0 ? trellis.idlePosts[state] : trellis.servedPosts[state];
          System.arraycopy(postService[post], slot + 1, service[state], slot + 1, end - slot - 1);
          service[state][slot] = p;
          softness[state] = postSoftness[post];
        } else if (masses[state] > 0) {
          addPartlyServed(plan, slot, state, end, width, scales[slot]);
        }
      }
      ends[slot] = Math.max(ends[slot], end);
      while (end > slot + 1 && variance(plan, slot, end - 1) < FORGOTTEN) {
        end--;
      }
    }
  }

  private void expect(Trellis trellis, int post, int from, int end) {
    if (postKnown[post]) {
      return;
    }
    postKnown[post] = true;
    double[] mean = postService[post];
    double[] law = trellis.chances[post];
    int[] targets = trellis.targets[post];
    double soft = 0;
    Arrays.fill(mean, from, end, 0);
    for (int i = 0; i < law.length; i++) {
      addMultiple(root * law[i], service[targets[i]], mean, from, end);
      soft += law[i] * softness[targets[i]];
    }
    postSoftness[post] = discount * soft;
  }

  private void addPartlyServed(
      ClassPlan plan, int slot, int state, int end, double width, double scale) {
    int idle = plan.trellis.idlePosts[state];
    int served = plan.trellis.servedPosts[state];
    double mass = plan.masses[slot][state];
    double p = plan.chances[slot][state];
    double[] own = service[state];
    for (int later = slot + 1; later < end; later++) {
      difference[later] = postService[served][later] - postService[idle][later];
      own[later] = postService[idle][later] + p * difference[later];
    }
    difference[slot] = 1;
    own[slot] = p;
    double softer = postSoftness[served] - postSoftness[idle];
    softness[state] = p * (1 - p) + postSoftness[idle] + p * softer;
    double unsoftened = plan.advantages[slot][state] - width * softer;
    addMultiple(scale * mass * unsoftened, difference, drift, slot, end);
    for (int row = slot; row < end; row++) {
      if (difference[row] != 0) {
        addMultiple(mass * difference[row], difference, matrix[row], row, end);
      }
    }
  }

  /** Returns how the chance of service in a later slot varies over this slot's users. */
  private double variance(ClassPlan plan, int slot, int later) {
    double[] masses = plan.masses[slot];
    double total = 0;
    double sum = 0;
    for (int state : plan.statesAt(slot)) {
      total += masses[state];
      sum += masses[state] * service[state][later];
    }
    double squares = 0;
    for (int state : plan.statesAt(slot)) {
      double deviation = service[state][later] - sum / total;
      squares += masses[state] * deviation * deviation;
    }
    return squares;
  }

  /** Overwrites a vector with its product by the inverse, after adding these to the diagonal. */
  void solve(double[] ridge, double[] vector) {
    for (int row = 0; row < slots; row++) {
      System.arraycopy(matrix[row], row, factors[row], row, ends[row] - row);
      factors[row][row] += ridge[row] + RELATIVE_RIDGE * matrix[row][row];
    }
    for (int pivot = 0; pivot < slots; pivot++) {
      double[] top = factors[pivot];
      for (int row = pivot + 1; row < ends[pivot]; row++) {
        if (top[row] != 0) {
          double factor = -top[row] / top[pivot];
          addMultiple(factor, top, factors[row], row, ends[pivot]);
          vector[row] += factor * vector[pivot];
        }
      }
    }
    for (int row = slots - 1; row >= 0; row--) {
      double sum = vector[row];
      for (int later = row + 1; later < ends[row]; later++) {
        sum -= factors[row][later] * vector[later];
      }
      vector[row] = sum / factors[row][row];
    }
  }

  private static void addMultiple(double factor, double[] source, double[] sum, int from, int end) {
    for (int i = from; i < end; i++) {
      sum[i] += factor * source[i];
    }
  }
}
