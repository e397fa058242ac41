package whittle.internal.engine.users;

import org.apache.commons.rng.UniformRandomProvider;
import whittle.internal.kernel.Span;
import whittle.internal.random.Streams;

/**
 * Neighbouring users of one class, with their own random streams. Streams belong to blocks and not
 * to threads or vector lanes, so results depend on neither. Lanes past {@link #users} stay 0.
 */
final class Block {
  final Cohort cohort;

  /** The block's place in its cohort. */
  final int index;

  final int users;
  final Span queues;
  final Span generators;

  /** Supplies the few draws that the kernel's 16 bits do not settle. */
  final UniformRandomProvider redraws;

  /** The longest queue. */
  int top;

  Block(Cohort cohort, int index, int users, Span queues, Span generators, Streams streams) {
    this.cohort = cohort;
    this.index = index;
    this.users = users;
    this.queues = queues;
    this.generators = generators;
    this.redraws = streams.next();
  }

  /** Returns where the block's counts by queue length begin in {@link Cohort#histograms}. */
  int offset() {
    return index * (cohort.model.buffer() + 1);
  }

  /** Returns the number, within its class, of the block's first user. */
  int firstUser() {
    return index * cohort.blockUsers;
  }
}
