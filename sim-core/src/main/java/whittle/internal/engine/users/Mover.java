package whittle.internal.engine.users;

import org.jspecify.annotations.Nullable;
import whittle.internal.arm.Dynamics;
import whittle.internal.arm.Queue;
import whittle.internal.kernel.Kernel;
import whittle.internal.kernel.Lanes;
import whittle.internal.kernel.Marks;
import whittle.internal.kernel.Span;
import whittle.internal.rules.RowLaws;

/** Moves the users of one class, a block at a time. It keeps no state, so threads share it. */
interface Mover {
  /** Returns a fast path for a queue of one or two phases, and otherwise the tables. */
  static Mover of(RowLaws laws) {
    if (needsTables(laws.arm())) {
      return new TableMover(laws);
    }
    Queue queue = (Queue) laws.arm();
    return isPlainQueue(queue)
        ? new QueueMover(queue, Arrivals.of(queue, laws.of(0)))
        : new TwoPhaseMover(queue, laws);
  }

  static boolean needsTables(Dynamics arm) {
    return !isPlainQueue(arm) && !(arm instanceof Queue queue && TwoPhaseMover.takes(queue));
  }

  /** Returns lanes that hold each state, and on the fast path a queue before it is cut off. */
  static Lanes lanes(Dynamics arm) {
    return Lanes.holding(arm.states() - 1 + (isPlainQueue(arm) ? arm.mostOutcomes() - 1 : 0));
  }

  /** Returns whether the arm is a queue whose channel and source never change. */
  static boolean isPlainQueue(Dynamics arm) {
    return arm instanceof Queue queue && queue.phases() == 1;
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
