package whittle.internal.engine.users;

import java.util.Arrays;
import whittle.internal.kernel.Kernel;
import whittle.internal.kernel.Lanes;

/**
 * Marks a block's part of the {@link ServedRuns}. The kernel marks the wholly served queue lengths,
 * given the edges between them and the rest; monotone ranks have just one edge. A cell in which a
 * run begins or ends takes a pass of its own. Where passes would be many, each user is looked up
 * instead.
 */
final class RunMarker implements Selection.Marker {
  private final ServedRuns[] runs;
  private final long[] edges;
  private final int[] splits;
  private final int[] starts;
  private final int[] ends;
  private int edgeCount;
  private int splitCount;

  RunMarker(ServedRuns[] runs, int buffer) {
    this.runs = runs;
    edges = new long[buffer + 1 + Kernel.EDGES];
    splits = new int[buffer + 1];
    starts = new int[buffer + 1];
    ends = new int[buffer + 1];
  }

  @Override
  public long prepare(Block block, double[] passed) {
    classify(block, runs[block.cohort.userClass], passed);
    return edgeCount == 1 && splitCount == 0 ? edges[0] : 0;
  }

  @Override
  public void mark(Block block, Kernel kernel, long[] marks) {
    ServedRuns plan = runs[block.cohort.userClass];
    // A split cell's pass is scalar, and takes about as long as two of the kernel's.
    if (edgeCount / Kernel.EDGES + 2 * splitCount > kernel.mostMarks()) {
      markEachUser(block, plan, marks);
      return;
    }
    Arrays.fill(edges, edgeCount, edgeCount + Kernel.EDGES, 0);
    for (int offset = 0; offset == 0 || offset < edgeCount; offset += Kernel.EDGES) {
      kernel.mark(block.queues, marks, edges, offset);
    }
    for (int i = 0; i < splitCount; i++) {
      markSplit(block, splits[i], plan.inverted(splits[i]), marks);
    }
  }

  private void classify(Block block, ServedRuns plan, double[] passed) {
    edgeCount = 0;
    splitCount = 0;
    int offset = block.offset();
    for (int queue = 0; queue <= block.top; queue++) {
      int users = block.cohort.histograms[offset + queue];
      if (users > 0) {
        starts[queue] = plan.start(queue, (long) passed[queue], users);
        ends[queue] = plan.end(queue, (long) passed[queue], users);
        passed[queue] += users;
        int inside = ends[queue] - starts[queue];
        int served = plan.inverted(queue) ? users - inside : inside;
        // Written every time and kept where wholly served begins or ends: no branch to mispredict.
        edges[edgeCount] = block.cohort.lanes.reaching(queue);
        edgeCount += (((served - users) >>> 31) ^ ~edgeCount) & 1;
        if (served * (long) (users - served) > 0) {
          splits[splitCount++] = queue;
        }
      }
    }
  }

  private void markSplit(Block block, int queue, boolean inverted, long[] marks) {
    int start = position(block, queue, starts[queue]);
    int end = position(block, queue, ends[queue]);
    if (inverted) {
      markBetween(block, queue, 0, start, marks);
      markBetween(block, queue, end, block.queues.length() * Long.SIZE, marks);
    } else {
      markBetween(block, queue, start, end, marks);
    }
  }

  /** Returns the bit of the block that has so many users of this queue length before it. */
  private static int position(Block block, int queue, int before) {
    if (before == 0 || before == block.cohort.histograms[block.offset() + queue]) {
      return before == 0 ? 0 : block.queues.length() * Long.SIZE;
    }
    long[] queues = block.queues.array();
    long wanted = block.cohort.lanes.broadcast(queue);
    long tops = block.cohort.lanes.tops();
    int word = block.queues.from();
    int left = before;
    long equal = (tops - (queues[word] ^ wanted)) & tops;
    while (Long.bitCount(equal) <= left) {
      left -= Long.bitCount(equal);
      equal = (tops - (queues[++word] ^ wanted)) & tops;
    }
    for (; left > 0; left--) {
      equal &= equal - 1;
    }
    int lane = Long.numberOfTrailingZeros(equal) + 1 - block.cohort.lanes.bits();
    return (word - block.queues.from()) * Long.SIZE + lane;
  }

  /** Marks the users of this queue length from one bit of the block to just before another. */
  private static void markBetween(Block block, int queue, int from, int to, long[] marks) {
    Lanes lanes = block.cohort.lanes;
    long wanted = lanes.broadcast(queue);
    long tops = lanes.tops();
    int last = (to - 1) >> 6;
    long within = -1L << from;
    for (int word = from >> 6; word <= last; word++) {
      long equal = (tops - (block.queues.get(word) ^ wanted)) & tops & within;
      marks[word] |= word == last ? equal & (-1L >>> -to) : equal;
      within = -1;
    }
  }

  private void markEachUser(Block block, ServedRuns plan, long[] marks) {
    Lanes lanes = block.cohort.lanes;
    for (int i = 0; i < block.queues.length(); i++) {
      long served = 0;
      for (int bit = 0; bit < Long.SIZE; bit += lanes.bits()) {
        int queue = (int) (block.queues.get(i) >>> bit) & lanes.mask();
        // Counting both bounds down makes their signs say which of them this user has passed.
        int inside = (--starts[queue] ^ --ends[queue]) >>> 31;
        served |= (long) (inside ^ (plan.inverted(queue) ? 1 : 0)) << bit;
      }
      marks[i] = served << (lanes.bits() - 1);
    }
  }
}
