package whittle.internal.engine.users;

import whittle.internal.arm.Dynamics;
import whittle.internal.kernel.Kernel;
import whittle.internal.kernel.Lanes;
import whittle.internal.kernel.Span;
import whittle.internal.rules.TransitionLaws;

/** Moves the users of one class, a chunk at a time. It keeps no state, so threads share it. */
interface Mover {
  /** Returns a fast path for a queue of one or two phases, and otherwise the tables. */
  static Mover of(TransitionLaws laws) {
    Dynamics arm = laws.arm();
    if (arm.isPlainQueue()) {
      return new QueueMover(arm, Arrivals.of(arm, laws.of(0)));
    }
    return TwoPhaseMover.takes(arm) ? new TwoPhaseMover(arm, laws) : new TableMover(laws);
  }

  /** Returns lanes that hold each state, and for a plain queue a length before it is cut off. */
  static Lanes lanes(Dynamics arm) {
    return Lanes.holding(arm.states() - 1 + (arm.isPlainQueue() ? arm.mostOutcomes() - 1 : 0));
  }

  /** Puts a new chunk's generators in the order in which {@link #move} uses them. */
  default void arrange(Span generators) {}

  /**
   * Moves the users as the workspace's mask serves them, and adds to its drops. Returns a state
   * that none of them is above.
   */
  int move(SeededChunk seeded, Kernel kernel, Workspace space);
}
