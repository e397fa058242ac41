package whittle.internal.engine.users;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import whittle.internal.engine.Setup;
import whittle.internal.kernel.Kernel;
import whittle.internal.kernel.Kernels;
import whittle.internal.kernel.Lanes;
import whittle.internal.kernel.Span;
import whittle.internal.selection.Occupancy;

/**
 * Takes one thread's blocks through a slot: serve, add arrivals, clip, and count for the next. Its
 * blocks of a class are neighbours, in order.
 */
final class Worker implements Runnable {
  private final Block[] blocks;
  private final Selection.Marker marker;
  private final @Nullable DelaySample sample;
  private final Kernel bytes;
  private final Kernel shorts;
  private final Span marks;
  private final Occupancy counted;

  /** Each class's users before the block in hand, those of other workers included. */
  private final double[][] passed;

  private final long[] dropped;
  private final long[] arrivals;

  Worker(
      Setup setup,
      List<Block> blocks,
      Selection.Marker marker,
      boolean vector,
      @Nullable DelaySample sample) {
    int words = blocks.stream().mapToInt(block -> block.queues.length()).max().orElse(0);
    this.blocks = blocks.toArray(Block[]::new);
    this.marker = marker;
    this.sample = sample;
    this.bytes = Kernels.create(vector, Lanes.BYTES, setup.buffer());
    this.shorts = Kernels.create(vector, Lanes.SHORTS, setup.buffer());
    this.marks = Span.of(new long[words]);
    this.counted = setup.emptyOccupancy();
    this.dropped = new long[setup.models().size()];
    this.arrivals = new long[2 * words];
    this.passed = new double[dropped.length][setup.buffer() + 1];
    blocks.forEach(this::tally);
  }

  @Override
  public void run() {
    for (int k = 0; k < dropped.length; k++) {
      counted.clear(k);
      dropped[k] = 0;
    }
    for (Block block : blocks) {
      advance(block);
    }
  }

  /**
   * Adds this worker's users of one class to those of the workers whose blocks come before, and
   * returns their drops in the last slot.
   */
  long report(int userClass, Occupancy present) {
    for (int queue = counted.bottom(userClass); queue <= counted.top(userClass); queue++) {
      passed[userClass][queue] = present.row(userClass)[queue];
      present.add(userClass, queue, counted.row(userClass)[queue]);
    }
    return dropped[userClass];
  }

  private void advance(Block block) {
    Cohort cohort = block.cohort;
    Lanes lanes = cohort.lanes;
    Kernel kernel = lanes.bits() == Byte.SIZE ? bytes : shorts;
    int words = block.queues.length();
    int buffer = cohort.model.buffer();

    cohort.arrivals.draw(kernel, block.generators, block.redraws, block.queues, arrivals);
    int usedBits = block.users * lanes.bits();
    if (usedBits < words * Long.SIZE) {
      arrivals[usedBits >>> 6] &= (1L << usedBits) - 1;
      Arrays.fill(arrivals, (usedBits >>> 6) + 1, words, 0);
    }
    long edge = marker.prepare(block, passed[cohort.userClass]);
    int limit;
    if (edge != 0 && sample == null) {
      limit = kernel.advance(block.queues, block.queues, edge, cohort.service(), arrivals);
    } else {
      marker.mark(block, kernel, marks.array());
      limit = kernel.advance(block.queues, marks, 0, cohort.service(), arrivals);
    }
    if (limit > buffer) {
      dropped[cohort.userClass] += kernel.clip(block.queues, buffer);
      limit = buffer;
    }
    if (sample != null) {
      sample.observe(block, marks.array());
    }

    int[] histograms = cohort.histograms;
    int offset = block.offset();
    int top = kernel.count(block.queues, limit, histograms, offset);
    block.top = top;
    histograms[offset] -= words * lanes.perWord() - block.users;
    tally(block);
  }

  private void tally(Block block) {
    counted.addAll(block.cohort.userClass, block.cohort.histograms, block.offset(), block.top);
  }
}
