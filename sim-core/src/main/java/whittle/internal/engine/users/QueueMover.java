package whittle.internal.engine.users;

import java.util.Arrays;
import whittle.internal.arm.Queue;
import whittle.internal.kernel.Kernel;
import whittle.internal.kernel.Span;
import whittle.internal.selection.Marks;
import whittle.internal.selection.Strip;

/** Serves, adds arrivals and cuts off, on whole words or vectors of queues at once. */
record QueueMover(Queue queue, Arrivals arrivals) implements Mover {
  @Override
  public void arrange(Span generators) {
    arrivals.arrange(generators);
  }

  @Override
  public void draw(Block block, Kernel kernel, long[] luck, long[] scratch) {
    Strip strip = block.strip();
    arrivals.draw(kernel, block.generators(), block.redraws(), strip.states, luck, scratch);
    int words = strip.states.length();
    int usedBits = strip.users * strip.lanes.bits();
    if (usedBits < words * Long.SIZE) {
      luck[usedBits >>> 6] &= (1L << usedBits) - 1;
      Arrays.fill(luck, (usedBits >>> 6) + 1, words, 0);
    }
  }

  @Override
  public long move(Block block, Marks marks, Kernel kernel, long[] luck) {
    Strip strip = block.strip();
    int buffer = queue.buffer();
    int limit = kernel.advance(strip.states, marks.words(), marks.edge(), queue.sent(buffer), luck);
    long dropped = limit > buffer ? kernel.clip(strip.states, buffer) : 0;
    strip.count(kernel, Math.min(limit, buffer));
    return dropped;
  }
}
