package whittle.internal.planning;

/**
 * One class's answer to a price for each slot: its values, by a pass backwards, and its masses, by
 * a pass forwards. Tables are by state, and by slot from the first that is planned.
 *
 * <p>The choice is <em>softened</em> by a width w. A state whose advantage a lies within w of 0 is
 * served with chance 1/2 + a/2w, and its value is less than the better action's by (w - |a|)^2/4w.
 */
final class ClassPlan {
  /** Less mass than this is dropped, so that it never turns subnormal. */
  private static final double NEGLIGIBLE = 1e-30;

  /** An advantage within this share of its terms' size is a tie. */
  private static final double TIE = 1e-10;

  /** Of a typical cost, and of what has been taken off the values, this much counts as size. */
  private static final double LEVEL_IN_SIZE = 1e-3;

  /** A state this many times 2w beyond the width is near enough for a step to reach it. */
  private static final double NEAR = 1;

  /** The chance of such a state's other action, which makes the curvature follow that too. */
  private static final double TRACE = 0x1p-53;

  final Trellis trellis;

  /** The cost of idling less that of serving, with all that follows. */
  final double[][] advantages;

  /** The size of the terms that an advantage is the sum of, by which its rounding is judged. */
  final double[][] sizes;

  /** The cost from there on, less the least in its slot. */
  final double[][] values;

  /** Fractions of all users. The caller fills in the first slot's. */
  final double[][] masses;

  /** The chance of service. */
  final double[][] chances;

  private final double discount;
  private final double unit;

  /** By post-decision state: the value ahead in a pass backwards, and the mass in one forwards. */
  private final double[] byPost;

  private int first;
  private int slots;
  private double[] finalValues;
  private double level;

  /** Takes a typical cost, which no size is far below. */
  ClassPlan(Trellis trellis, int mostSlots, double discount, double unit) {
    this.unit = unit;
    this.trellis = trellis;
    this.discount = discount;
    advantages = new double[mostSlots][trellis.states()];
    sizes = new double[mostSlots][trellis.states()];
    chances = new double[mostSlots][trellis.states()];
    values = new double[mostSlots + 1][trellis.states()];
    masses = new double[mostSlots + 1][trellis.states()];
    byPost = new double[trellis.posts()];
    finalValues = values[0];
  }

  /** Sets the slots to plan for, and the values of the states after them. */
  void span(int firstSlot, int count, double[] after) {
    first = firstSlot;
    slots = count;
    finalValues = after;
  }

  int[] statesAt(int slot) {
    return trellis.statesAt(first + slot);
  }

  int[] postsAt(int slot) {
    return trellis.postsAt(first + slot);
  }

  /** Finds the values and advantages at these prices. A width of 0 softens nothing. */
  void backward(double[] prices, double width) {
    for (int state : statesAt(slots)) {
      values[slots][state] = finalValues[state];
    }
    double least = takeLeastOff(slots);
    level = least;
    for (int slot = slots - 1; slot >= 0; slot--) {
      expect(slot);
      choose(slot, prices[slot], width, LEVEL_IN_SIZE * (unit + Math.abs(least)));
      least = takeLeastOff(slot);
      level = least + discount * level;
    }
  }

  private void expect(int slot) {
    double[] next = values[slot + 1];
    for (int post : postsAt(slot)) {
      double[] law = trellis.chances[post];
      int[] targets = trellis.targets[post];
      double sum = 0;
      for (int i = 0; i < law.length; i++) {
        sum += law[i] * next[targets[i]];
      }
      byPost[post] = discount * sum;
    }
  }

  private void choose(int slot, double price, double width, double leastSize) {
    double[] advantage = advantages[slot];
    double[] size = sizes[slot];
    double[] value = values[slot];
    for (int state : statesAt(slot)) {
      double idle = byPost[trellis.idlePosts[state]];
      double served = byPost[trellis.servedPosts[state]];
      double gain = trellis.idleCosts[state] - trellis.servedCosts[state] + (idle - served) - price;
      double within = width - Math.abs(gain);
      advantage[state] = gain;
      size[state] = leastSize + Math.abs(price) + idle + served;
      value[state] =
          (gain > 0 ? trellis.servedCosts[state] + price + served : trellis.idleCosts[state] + idle)
              - (within > 0 ? within * within / (4 * width) : 0);
    }
  }

  /** Values would otherwise grow with the horizon, and their differences lose digits. */
  private double takeLeastOff(int slot) {
    double[] value = values[slot];
    double least = Double.POSITIVE_INFINITY;
    for (int state : statesAt(slot)) {
      least = value[state] < least ? value[state] : least;
    }
    for (int state : statesAt(slot)) {
      value[state] -= least;
    }
    return least;
  }

  /**
   * Moves the masses by the softened choice. By slot, it adds the mass that is served, and how far
   * rounding in the advantages could move that, in units of the precision.
   */
  void forward(double width, double[] served, double[] rounding) {
    double slope = 1 / (2 * width);
    for (int slot = 0; slot < slots; slot++) {
      double[] mass = masses[slot];
      double[] advantage = advantages[slot];
      double[] chance = chances[slot];
      double sum = 0;
      for (int state : statesAt(slot)) {
        if (mass[state] < NEGLIGIBLE) {
          mass[state] = 0;
          continue;
        }
        double p = 0.5 + slope * advantage[state];
        if (p > 0 && p < 1) {
          rounding[slot] += mass[state] * slope * sizes[slot][state];
        } else {
          p = p > 1 + NEAR ? 1 : p < -NEAR ? 0 : p > 0 ? 1 - TRACE : TRACE;
        }
        chance[state] = p;
        sum += mass[state] * p;
      }
      served[slot] += sum;
      move(slot);
    }
  }

  /** Finds the next slot's masses from this one's, and its chances of service. */
  void move(int slot) {
    for (int post : postsAt(slot)) {
      byPost[post] = 0;
    }
    double[] present = masses[slot];
    double[] chance = chances[slot];
    for (int state : statesAt(slot)) {
      byPost[trellis.servedPosts[state]] += present[state] * chance[state];
      byPost[trellis.idlePosts[state]] += present[state] * (1 - chance[state]);
    }
    double[] next = masses[slot + 1];
    for (int state : statesAt(slot + 1)) {
      next[state] = 0;
    }
    for (int post : postsAt(slot)) {
      double mass = byPost[post];
      if (mass > 0) {
        double[] law = trellis.chances[post];
        int[] targets = trellis.targets[post];
        for (int i = 0; i < law.length; i++) {
          next[targets[i]] += mass * law[i];
        }
      }
    }
  }

  /** Returns the value of the first slot's masses, from the last pass backwards. */
  double value() {
    double sum = 0;
    for (int state : statesAt(0)) {
      sum += masses[0][state] * (values[0][state] + level);
    }
    return sum;
  }

  /** Returns the advantage, or exactly 0 for a tie. */
  double advantage(int slot, int state) {
    return tied(slot, state, 0);
  }

  /** Likewise, after adding something to it. */
  double tied(int slot, int state, double added) {
    double sum = advantages[slot][state] + added;
    return Math.abs(sum) > TIE * sizes[slot][state] ? sum : 0;
  }

  /**
   * Returns the mass whose action, in the last pass forwards, the present advantages are against.
   */
  double misplaced() {
    double sum = 0;
    for (int slot = 0; slot < slots; slot++) {
      for (int state : statesAt(slot)) {
        sum += masses[slot][state] > 0 ? misplaced(slot, state) : 0;
      }
    }
    return sum;
  }

  private double misplaced(int slot, int state) {
    double advantage = advantage(slot, state);
    double p = chances[slot][state];
    return masses[slot][state] * (advantage > 0 ? 1 - p : advantage < 0 ? p : 0);
  }

  /**
   * Returns the most mass that one wholly served or wholly idle state of the slot gives up, for
   * each 2w that its price moves, until it has made up for this excess.
   */
  double yielding(int slot, double excess, double width) {
    double most = 0;
    double wanted = Math.abs(excess);
    double sign = Math.signum(excess);
    for (int state : statesAt(slot)) {
      double mass = masses[slot][state];
      double beyond = sign * advantages[slot][state] - width;
      if (mass > 0 && beyond >= 0) {
        most = Math.max(most, wanted / (beyond / (2 * width) + wanted / mass));
      }
    }
    return most;
  }

  /**
   * Makes a tie of each advantage within the limit that the plan goes against with this much mass.
   * There are some only if rounding stopped the solver before its prices were exact.
   */
  void settleTies(double leastMass, double limit) {
    for (int slot = 0; slot < slots; slot++) {
      for (int state : statesAt(slot)) {
        if (misplaced(slot, state) > leastMass && Math.abs(advantages[slot][state]) <= limit) {
          advantages[slot][state] = 0;
        }
      }
    }
  }
}
