package whittle.internal.engine.users;

import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import whittle.internal.arm.Cells;
import whittle.internal.engine.Setup;
import whittle.internal.kernel.Kernel;
import whittle.internal.kernel.KernelSet;
import whittle.internal.kernel.Marks;
import whittle.internal.selection.Occupancy;
import whittle.internal.selection.Selector;
import whittle.internal.selection.Strip;

/**
 * Takes one thread's blocks through a slot: mark, move, and count for the next. Its blocks of a
 * class are neighbours, in order.
 */
final class Worker implements Runnable {
  private final Block[] blocks;
  private final Selector.Marker marker;
  private final KernelSet kernels;
  private final Lumping lumping;
  private final BiConsumer<Strip, Marks> watcher;
  private final Marks marks;
  private final long[] luck;
  private final long[] scratch;
  private final Occupancy counted;

  /** Each class's users before this worker's. */
  private final Occupancy passed;

  private final long[] dropped;

  /** The watcher sees each strip and its marks just before the users move. */
  Worker(
      Setup setup,
      List<Block> blocks,
      Selector.Marker marker,
      KernelSet kernels,
      Lumping lumping,
      BiConsumer<Strip, Marks> watcher) {
    int words = blocks.stream().mapToInt(block -> block.strip().states.length()).max().orElse(0);
    this.blocks = blocks.toArray(Block[]::new);
    this.marker = marker;
    this.kernels = kernels;
    this.lumping = lumping;
    this.watcher = watcher;
    this.marks = new Marks(words);
    this.luck = new long[2 * words];
    this.scratch = new long[2 * words];
    this.counted = setup.emptyOccupancy();
    this.passed = setup.emptyOccupancy();
    this.dropped = new long[setup.models().size()];
    blocks.forEach(block -> block.strip().addTo(counted));
  }

  @Override
  public void run() {
    counted.clear();
    Arrays.fill(dropped, 0);
    int userClass = -1;
    for (Block block : blocks) {
      Strip strip = block.strip();
      if (strip.userClass != userClass) {
        userClass = strip.userClass;
        marker.begin(userClass, passed.cells(userClass));
      }
      Kernel kernel = kernels.of(strip.lanes);
      marker.mark(strip, kernel, marks);
      watcher.accept(strip, marks);
      dropped[userClass] +=
          block.mover().move(block, marks, kernel, luck, scratch, lumping.knots(userClass));
      strip.addTo(counted);
    }
  }

  /** Counts its users again, in every state. */
  void recount() {
    counted.clear();
    for (Block block : blocks) {
      Strip strip = block.strip();
      strip.count(kernels.of(strip.lanes), strip.top());
      strip.addTo(counted);
    }
  }

  /** Notes that these users of the class come before this worker's, and then adds its own. */
  void takePlaceAfter(int userClass, Cells earlier) {
    passed.cells(userClass).copyFrom(earlier);
    earlier.addAll(counted.cells(userClass));
  }

  /** Returns the packets that its users of one class dropped in the last slot. */
  long dropped(int userClass) {
    return dropped[userClass];
  }

  boolean usedVectors() {
    return kernels.usedVectors();
  }
}
