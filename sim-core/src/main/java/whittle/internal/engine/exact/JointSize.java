package whittle.internal.engine.exact;

import java.util.List;
import java.util.Locale;
import java.util.stream.LongStream;
import whittle.internal.arm.ClassModel;
import whittle.internal.arm.Dynamics;
import whittle.internal.guard.Heap;
import whittle.model.InputException;
import whittle.model.Population;

/**
 * Sizes up a joint problem, and refuses one that is too large, before anything is built.
 *
 * @param work the multiplications in one sweep
 */
record JointSize(int states, double work) {
  private static final double MOST_STATES = 2e6;
  private static final int MOST_USERS = 200;

  /** Multiplications in one sweep of value iteration; a solution takes hundreds of sweeps. */
  private static final double MOST_WORK = 3e8;

  private static final double MOST_NANOS = 6e11;
  private static final int WORK_PER_CHOICE = 10;
  private static final int BYTES_PER_STATE = 42;
  private static final int BYTES_PER_CHOICE = 46;

  static JointSize require(Population population, List<ClassModel> models) {
    double states = 1;
    double posts = 1;
    for (int k = 0; k < models.size(); k++) {
      states *= Multisets.count(population.users(k), models.get(k).states());
      posts *= Multisets.count(population.users(k), models.get(k).arm().postDecisionStates());
    }
    String what =
        String.format(
            Locale.ROOT,
            "%,d users with %s states",
            population.users(),
            Double.isInfinite(states)
                ? "over 1e308"
                : String.format(Locale.ROOT, states < 1e15 ? "%,.0f" : "%.2e", states));
    if (states > MOST_STATES || population.users() > MOST_USERS) {
      throw tooLarge(what, "the limits are 2,000,000 states and " + MOST_USERS + " users");
    }
    double users = (double) population.users();

    double cells = models.stream().mapToInt(ClassModel::states).sum();
    long channels = population.channels();
    double choices =
        states
            * LongStream.rangeClosed(population.scenario().atMost() ? 0 : channels, channels)
                .asDoubleStream()
                .map(
                    served ->
                        Math.min(
                            Multisets.choose(users, served),
                            Multisets.choose(served + cells - 1, served)))
                .sum();
    double work = WORK_PER_CHOICE * choices;
    double bytes = BYTES_PER_STATE * states + Double.BYTES * posts + BYTES_PER_CHOICE * choices;
    double others = states;
    for (int k = 0; k < models.size(); k++) {
      long size = population.users(k);
      Dynamics arm = models.get(k).arm();
      others /= Multisets.count(size, arm.states());
      double widest = 0;
      for (long waiting = 1; waiting <= size; waiting++) {
        double done = Multisets.count(size - waiting, arm.states());
        double stage = others * Multisets.count(waiting, arm.postDecisionStates()) * done;
        work += stage * arm.mostOutcomes();
        widest = Math.max(widest, stage);
        bytes += Integer.BYTES * done * arm.states();
      }
      bytes += 2.0 * Double.BYTES * widest;
      others *= Multisets.count(size, arm.postDecisionStates());
    }
    if (work > MOST_WORK) {
      throw tooLarge(
          what, String.format(Locale.ROOT, "a sweep takes %.1e steps, and the limit is 3e8", work));
    }
    if (Heap.fitting((long) bytes) < 1) {
      throw Heap.refuse("users", what, (long) bytes, "");
    }
    return new JointSize((int) Math.round(states), work);
  }

  /** Refuses work of so many nanoseconds, by a guess, if that is unreasonable. */
  void requireTime(double nanos, String parameter, String remedy) {
    if (nanos > MOST_NANOS) {
      throw new InputException(
          parameter,
          String.format(
              Locale.ROOT,
              "solving %,d joint states exactly would take about %,.0f minutes, and the limit is"
                  + " 10; use fewer users or states, or %s",
              states,
              nanos / 6e10,
              remedy));
    }
  }

  private static InputException tooLarge(String what, String limit) {
    return new InputException(
        "users",
        what
            + " are too many to solve exactly ("
            + limit
            + "); use fewer users or fewer states each");
  }
}
