package whittle.internal.engine.users;

import whittle.internal.arm.Dynamics;
import whittle.internal.kernel.Kernel;
import whittle.internal.kernel.Span;
import whittle.internal.selection.Chunk;

/** Serves, adds arrivals and cuts off, on whole words or vectors of queues at once. */
record QueueMover(Dynamics queue, Arrivals arrivals) implements Mover {
  @Override
  public void arrange(Span generators) {
    arrivals.arrange(generators);
  }

  @Override
  public int move(SeededChunk seeded, Kernel kernel, Workspace space) {
    Chunk chunk = seeded.chunk();
    int buffer = queue.states() - 1;
    int ceiling = arrivals.advance(seeded, space.mask, queue.sent(buffer), kernel, space.draws);
    chunk.lanes.clearSpare(
        chunk.states.array(), chunk.states.from(), chunk.states.length(), chunk.users);
    if (ceiling > buffer) {
      space.dropped[chunk.userClass] += kernel.clip(chunk.states, buffer);
    }
    return Math.min(ceiling, buffer);
  }
}
