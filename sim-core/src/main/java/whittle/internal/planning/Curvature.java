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

  /** Less mass than this bends nothing that matters. */
  private static final double NEGLIGIBLE = 1e-16;

  private final double discount;
  private final double root;

  final GramMatrix matrix;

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
    matrix = new GramMatrix(mostSlots);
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
    matrix.clear(count);
    Arrays.fill(drift, 0, count, 0);
  }

  /**
   * Adds a class, after its passes at this width.
   *
   * @param scales of the rows
   * @param reach by slot, the mass that the next step may move. A state just beyond the width
   *     counts as far as such a step would draw on it, which keeps steps from zigzagging across its
   *     edge
   */
  void add(ClassPlan plan, double width, double[] scales, double[] reach) {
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
          addPartlyServed(plan, slot, state, end, width, scales[slot], reach[slot]);
        }
      }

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
      GramMatrix.addMultiple(root * law[i], service[targets[i]], mean, from, end);
      soft += law[i] * softness[targets[i]];
    }
    postSoftness[post] = discount * soft;
  }

  private void addPartlyServed(
      ClassPlan plan, int slot, int state, int end, double width, double scale, double reach) {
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
    double advantage = plan.advantages[slot][state];
    double beyond = (Math.abs(advantage) - width) / (2 * width);
    double weight = beyond > 0 ? mass * reach / (mass * beyond + reach) : mass;
    if (weight > NEGLIGIBLE) {
      matrix.add(weight, difference, slot, end);
      GramMatrix.addMultiple(
          scale * weight * (advantage - width * softer), difference, drift, slot, end);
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
}
