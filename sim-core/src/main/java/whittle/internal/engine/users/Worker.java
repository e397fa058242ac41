package whittle.internal.engine.users;

import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import whittle.internal.arm.Cells;
import whittle.internal.engine.Setup;
import whittle.internal.kernel.Bins;
import whittle.internal.kernel.Kernel;
import whittle.internal.kernel.Kernels;
import whittle.internal.kernel.ServiceMask;
import whittle.internal.selection.Chunk;
import whittle.internal.selection.Occupancy;
import whittle.internal.selection.Selector;

/**
 * Takes one thread's chunks through a slot: mask, move, and count for the next. Its chunks of a
 * class are neighbours, in order.
 */
final class Worker implements Runnable {
  private final SeededChunk[] chunks;
  private final Selector.MaskWriter writer;
  private final Kernels kernels;
  private final Binning binning;
  private final BiConsumer<Chunk, ServiceMask> watcher;
  private final Workspace space;
  private final Occupancy counted;

  /** Each class's users before this worker's. */
  private final Occupancy before;

  /** The watcher sees each chunk and its mask just before the users move. */
  Worker(
      Setup setup,
      List<SeededChunk> chunks,
      Selector.MaskWriter writer,
      Kernels kernels,
      Binning binning,
      BiConsumer<Chunk, ServiceMask> watcher) {
    int words = chunks.stream().mapToInt(seeded -> seeded.chunk().states.length()).max().orElse(0);
    this.chunks = chunks.toArray(SeededChunk[]::new);
    this.writer = writer;
    this.kernels = kernels;
    this.binning = binning;
    this.watcher = watcher;
    this.space = new Workspace(words, setup.models().size());
    this.counted = setup.emptyOccupancy();
    this.before = setup.emptyOccupancy();
    chunks.forEach(seeded -> seeded.chunk().addTo(counted));
  }

  @Override
  public void run() {
    counted.clear();
    Arrays.fill(space.dropped, 0);
    int userClass = -1;
    for (SeededChunk seeded : chunks) {
      Chunk chunk = seeded.chunk();
      if (chunk.userClass != userClass) {
        userClass = chunk.userClass;
        writer.begin(chunk, before.cells(userClass));
      }
      Kernel kernel = kernels.of(chunk.lanes);
      writer.write(chunk, kernel, space.mask);
      watcher.accept(chunk, space.mask);
      int ceiling = seeded.mover().move(seeded, kernel, space);
      chunk.count(kernel, ceiling, binning.bins(userClass));
      chunk.addTo(counted);
    }
  }

  /** Replaces its chunks' binned counts by exact ones. */
  void recount() {
    counted.clear();
    for (SeededChunk seeded : chunks) {
      Chunk chunk = seeded.chunk();
      chunk.count(kernels.of(chunk.lanes), chunk.top(), Bins.EXACT);
      chunk.addTo(counted);
    }
  }

  /** Notes that these users of the class come before this worker's, and then adds its own. */
  void takePlaceAfter(int userClass, Cells earlier) {
    before.cells(userClass).copyFrom(earlier);
    earlier.addAll(counted.cells(userClass));
  }

  /** Returns the packets that its users of one class dropped in the last slot. */
  long dropped(int userClass) {
    return space.dropped[userClass];
  }

  boolean usedVectors() {
    return kernels.usedVectors();
  }
}
