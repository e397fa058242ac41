package whittle.internal.engine.users;

import java.util.Arrays;
import whittle.internal.engine.kernel.Kernel;
import whittle.internal.engine.kernel.Lanes;

/**
 * Marks a block's part of the {@link ServedRuns}. Wholly served queue lengths form intervals, each
 * one pass of the kernel; monotone ranks give just one. A cell in which a run begins or ends takes
 * a pass of its own. Where passes would be many, each user is looked up instead.
 */
final class RunMarker implements Selection.Marker {
  /** A split cell's pass is scalar, and takes about as long as this many of the kernel's. */
  private static final int MARKS_PER_SPLIT = 4;

  private final ServedRuns[] runs;
  private final int[] lows;
  private final int[] highs;
  private final int[] splits;
  private final int[] starts;
  private final int[] ends;
  private int intervalCount;
  private int splitCount;

  RunMarker(ServedRuns[] runs, int buffer) {
    this.runs = runs;
    lows = new int[buffer + 1];
    highs = new int[buffer + 1];
    splits = new int[buffer + 1];
    starts = new int[buffer + 1];
    ends = new int[buffer + 1];
  }

  @Override
  public void mark(Block block, Kernel kernel, long[] service) {
    ServedRuns plan = runs[block.cohort.userClass];
    classify(block, plan);
    if (intervalCount + MARKS_PER_SPLIT * splitCount > kernel.mostMarks()) {
      markEachUser(block, plan, service);
      return;
    }
    int amount = block.cohort.service();
    int words = block.queues.length;
    if (intervalCount == 0) {
      Arrays.fill(service, 0, words, 0);
    }
    for (int i = 0; i < intervalCount; i++) {
      kernel.mark(block.queues, service, words, lows[i], highs[i], amount, i == 0);
    }
    for (int i = 0; i < splitCount; i++) {
      markSplit(block, splits[i], plan.inverted(splits[i]), service);
    }
  }

  private void classify(Block block, ServedRuns plan) {
    intervalCount = 0;
    splitCount = 0;
    boolean open = false;
    int offset = block.offset();
    for (int queue = 0; queue <= block.top; queue++) {
      int users = block.cohort.histograms[offset + queue];
      if (users == 0) {
        continue;
      }
      starts[queue] = plan.start(block, queue, users);
      ends[queue] = plan.end(block, queue, users);
      int inside = ends[queue] - starts[queue];
      int served = plan.inverted(queue) ? users - inside : inside;
      if (served == users) {
        if (!open) {
          lows[intervalCount++] = queue;
        }
        highs[intervalCount - 1] = queue;
      } else if (served > 0) {
        splits[splitCount++] = queue;
      }
      open = served == users;
    }
  }

  private void markSplit(Block block, int queue, boolean inverted, long[] service) {
    Lanes lanes = block.cohort.lanes;
    long[] queues = block.queues;
    long wanted = lanes.broadcast(queue);
    long tops = lanes.tops();
    long amount = block.cohort.service();
    int down = lanes.bits() - 1;
    int start = starts[queue];
    int end = ends[queue];
    long outside = inverted ? -1 : 0;
    int seen = 0;
    for (int i = 0; i < queues.length; i++) {
      long equal = (tops - (queues[i] ^ wanted)) & tops;
      long inside = dropLowest(equal, start - seen) ^ dropLowest(equal, end - seen);
      service[i] |= ((inside ^ (equal & outside)) >>> down) * amount;
      seen += Long.bitCount(equal);
    }
  }

  /** Clears so many of the lowest set bits. */
  private static long dropLowest(long bits, int count) {
    if (count >= Long.BYTES) {
      return 0;
    }
    long left = bits;
    for (int i = 0; i < count; i++) {
      left &= left - 1;
    }
    return left;
  }

  private void markEachUser(Block block, ServedRuns plan, long[] service) {
    Lanes lanes = block.cohort.lanes;
    long amount = block.cohort.service();
    for (int i = 0; i < block.queues.length; i++) {
      long marks = 0;
      for (int bit = 0; bit < Long.SIZE; bit += lanes.bits()) {
        int queue = (int) (block.queues[i] >>> bit) & lanes.mask();
        // Counting both bounds down makes their signs say which of them this user has passed.
        int inside = (--starts[queue] ^ --ends[queue]) >>> 31;
        marks |= (long) (inside ^ (plan.inverted(queue) ? 1 : 0)) << bit;
      }
      service[i] = marks * amount;
    }
  }
}
