package whittle.internal.engine.users;

import org.jspecify.annotations.Nullable;
import whittle.internal.arm.Dynamics;
import whittle.internal.kernel.Kernel;
import whittle.internal.kernel.Lanes;
import whittle.internal.kernel.Marks;
import whittle.internal.kernel.Span;
import whittle.internal.kernel.Work;
import whittle.internal.rules.TransitionLaws;

/** Moves the users of one class, a block at a time. It keeps no state, so threads share it. */
interface Mover {
  /** Returns a fast path for a queue of one or two phases, and otherwise the tables. */
  static Mover of(TransitionLaws laws) {
    return switch (work(laws.arm())) {
      case UNIFORM_ARRIVALS, OTHER_ARRIVALS ->
          new QueueMover(laws.arm(), Arrivals.of(laws.arm(), laws.of(0)));
      case TWO_PHASES -> new TwoPhaseMover(laws.arm(), laws);
      case TABLES -> new TableMover(laws);
    };
  }

  static Work work(Dynamics arm) {
    if (arm.isPlainQueue()) {
      return arm.closedForm().isPresent() ? Work.UNIFORM_ARRIVALS : Work.OTHER_ARRIVALS;
    }
    return TwoPhaseMover.takes(arm) ? Work.TWO_PHASES : Work.TABLES;
  }

  /** Returns lanes that hold each state, and on the fast path a queue before it is cut off. */
  static Lanes lanes(Dynamics arm) {
    return Lanes.holding(arm.states() - 1 + (arm.isPlainQueue() ? arm.mostOutcomes() - 1 : 0));
  }

  /** Puts a new block's generators in the order in which {@link #move} uses them. */
  default void arrange(Span generators) {}

  /**
   * Moves the users, counts them for the next slot, and returns the packets dropped. Only plain
   * queues heed the knots. Both arrays are working space, with room for twice the block's words.
   */
  long move(
      Block block, Marks marks, Kernel kernel, long[] luck, long[] scratch, int @Nullable [] knots);
}
