package whittle.internal.engine.users;

import org.apache.commons.rng.UniformRandomProvider;

/**
 * Which users of each queue length are served, in one class.
 *
 * <p>Where only some of a cell are served, they are a cyclic run of its users from a uniform
 * offset. That takes one random number, yet each user's chance is that of a uniform subset. A user
 * is served if it lies in the cell's stretch, or, where the stretch is {@link #inverted}, outside.
 */
final class ServedRuns {
  private final Cohort cohort;

  /**
   * A position is a block's index in the upper half, and an ordinal among its cell's users below.
   */
  private final long[] starts;

  private final long[] ends;
  private final boolean[] inverted;

  ServedRuns(Cohort cohort) {
    this.cohort = cohort;
    int cells = cohort.model.buffer() + 1;
    starts = new long[cells];
    ends = new long[cells];
    inverted = new boolean[cells];
  }

  /** Decides one cell. */
  void serve(int queue, long served, long present, UniformRandomProvider random) {
    if (served == 0 || served == present) {
      starts[queue] = 0;
      ends[queue] = 0;
      inverted[queue] = served > 0;
      return;
    }
    long offset = random.nextLong(present);
    inverted[queue] = offset + served > present;
    long other = inverted[queue] ? offset + served - present : offset + served;
    locate(queue, Math.min(offset, other), Math.max(offset, other));
  }

  /** Returns how many of the block's users in this cell come before the stretch. */
  int start(Block block, int queue, int users) {
    return clamp(starts[queue], block, users);
  }

  /** Returns how many of the block's users in this cell come before the stretch's end. */
  int end(Block block, int queue, int users) {
    return clamp(ends[queue], block, users);
  }

  boolean inverted(int queue) {
    return inverted[queue];
  }

  private static int clamp(long position, Block block, int users) {
    return (int) Math.max(0, Math.min(users, position - ((long) block.index << Integer.SIZE)));
  }

  private void locate(int queue, long start, long end) {
    int[] histograms = cohort.histograms;
    int stride = cohort.model.buffer() + 1;
    long before = 0;
    int block = 0;
    while (before + histograms[block * stride + queue] < start) {
      before += histograms[block++ * stride + queue];
    }
    starts[queue] = ((long) block << Integer.SIZE) + start - before;
    while (before + histograms[block * stride + queue] < end) {
      before += histograms[block++ * stride + queue];
    }
    ends[queue] = ((long) block << Integer.SIZE) + end - before;
  }
}
