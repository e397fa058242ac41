package whittle.internal.engine.users;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import whittle.internal.engine.Setup;
import whittle.internal.engine.kernel.Kernel;
import whittle.internal.engine.kernel.Kernels;
import whittle.internal.engine.kernel.Lanes;
import whittle.internal.policy.Occupancy;

/** Takes one thread's blocks through a slot: serve, add arrivals, clip, and count for the next. */
final class Worker implements Runnable {
  private final Block[] blocks;
  private final Selection.Marker marker;
  private final @Nullable DelaySample sample;
  private final Kernel bytes;
  private final Kernel shorts;
  private final long[] service;
  private final Occupancy counted;
  private final long[] dropped;
  private final long[] arrivals;

  Worker(
      Setup setup,
      List<Block> blocks,
      Selection.Marker marker,
      boolean vector,
      @Nullable DelaySample sample) {
    int words = blocks.stream().mapToInt(block -> block.queues.length).max().orElse(0);
    this.blocks = blocks.toArray(Block[]::new);
    this.marker = marker;
    this.sample = sample;
    this.bytes = Kernels.create(vector, Lanes.BYTES, setup.buffer());
    this.shorts = Kernels.create(vector, Lanes.SHORTS, setup.buffer());
    this.service = new long[words];
    this.counted = setup.emptyOccupancy();
    this.dropped = new long[setup.models().size()];
    this.arrivals = new long[2 * words];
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

  /** Adds this worker's users and drops. Whole numbers add exactly, so order does not matter. */
  void report(Occupancy present, double[] drops) {
    for (int k = 0; k < dropped.length; k++) {
      for (int queue = 0; queue <= counted.top(k); queue++) {
        present.add(k, queue, counted.row(k)[queue]);
      }
      drops[k] += (double) dropped[k];
    }
  }

  private void advance(Block block) {
    Cohort cohort = block.cohort;
    Lanes lanes = cohort.lanes;
    Kernel kernel = lanes.bits() == Byte.SIZE ? bytes : shorts;
    int words = block.queues.length;
    int buffer = cohort.model.buffer();

    cohort.arrivals.draw(kernel, block.generators, block.redraws, arrivals, words);
    int usedBits = block.users * lanes.bits();
    if (usedBits < words * Long.SIZE) {
      arrivals[usedBits >>> 6] &= (1L << usedBits) - 1;
      Arrays.fill(arrivals, (usedBits >>> 6) + 1, words, 0);
    }
    marker.mark(block, kernel, service);
    int limit = kernel.advance(block.queues, service, arrivals, words);
    if (limit > buffer) {
      dropped[cohort.userClass] += kernel.clip(block.queues, words, buffer);
      limit = buffer;
    }
    if (sample != null) {
      sample.observe(block, service);
    }

    int[] histograms = cohort.histograms;
    int offset = block.offset();
    int top = kernel.count(block.queues, words, limit, histograms, offset);
    for (int queue = top + 1; queue <= block.top; queue++) {
      histograms[offset + queue] = 0;
    }
    block.top = top;
    histograms[offset] -= words * lanes.perWord() - block.users;
    for (int queue = 0; queue <= top; queue++) {
      counted.add(cohort.userClass, queue, histograms[offset + queue]);
    }
  }
}
