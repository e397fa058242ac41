package whittle.internal.engine.users;

import org.jspecify.annotations.Nullable;
import whittle.internal.arm.Dynamics;
import whittle.internal.kernel.Kernel;
import whittle.internal.kernel.Marks;
import whittle.internal.kernel.Span;
import whittle.internal.selection.Strip;

/** Serves, adds arrivals and cuts off, on whole words or vectors of queues at once. */
record QueueMover(Dynamics queue, Arrivals arrivals) implements Mover {
  @Override
  public void arrange(Span generators) {
    arrivals.arrange(generators);
  }

  @Override
  public long move(
      Block block,
      Marks marks,
      Kernel kernel,
      long[] luck,
      long[] scratch,
      int @Nullable [] knots) {
    Strip strip = block.strip();
    int buffer = queue.states() - 1;
    int limit = arrivals.advance(block, marks, queue.sent(buffer), kernel, luck, scratch);
    strip.lanes.clearSpare(
        strip.states.array(), strip.states.from(), strip.states.length(), strip.users);
    long dropped = limit > buffer ? kernel.clip(strip.states, buffer) : 0;
    strip.count(kernel, Math.min(limit, buffer), knots);
    return dropped;
  }
}
