package whittle.internal.selection;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.agrona.BitUtil;
import org.apache.commons.rng.UniformRandomProvider;
import whittle.internal.guard.Require;
import whittle.internal.kernel.Bins;
import whittle.internal.kernel.Kernel;
import whittle.internal.kernel.Kernels;
import whittle.internal.kernel.Lanes;
import whittle.internal.kernel.ServiceMask;
import whittle.model.InputException;

/**
 * Picks among a caller's packed states as the users engine does: count, allocate, and write the
 * mask.
 */
public final class MaskSelector {

  private final int[] states;
  private final Selector selector;
  private final Selector.MaskWriter writer;

  private final Occupancy present;
  private final Occupancy served;
  private Kernels kernels;

  // What depends on the caller's layout, made again when that changes.
  private int[] sizes = new int[0];
  private int[] firsts = new int[0];
  private Lanes lanes = Lanes.BYTES;
  private Chunk[] chunks = new Chunk[0];
  private ServiceMask chunkMask = new ServiceMask(0);

  /** Starts on the scalar kernel. */
  public MaskSelector(RankTable table, UniformRandomProvider random) {
    states = Arrays.stream(table.ranks()).mapToInt(row -> row.length).toArray();
    selector = new CountsSelector(RankAllocator.atRandom(table, random), states, random);
    writer = selector.maskWriter();
    kernels = kernels(false);
    present = Occupancy.of(Arrays.stream(states).mapToObj(double[]::new).toArray(double[][]::new));
    served = present.copy();
  }

  /**
   * Moves to the vector kernel if its warm-up shows that it is fast, and returns whether it did.
   */
  public boolean useVectors() {
    Kernels vectors = kernels(true);
    boolean ready = vectors.prepare();
    kernels = ready ? vectors : kernels;
    return ready;
  }

  private Kernels kernels(boolean vector) {
    return new Kernels(
        vector, BitUtil.findNextPositivePowerOfTwo(Arrays.stream(states).max().orElseThrow()));
  }

  public void select(byte[] given, int[] classSizes, int channels, byte[] mask) {
    Kernel kernel = prepare(Lanes.BYTES, given.length, classSizes, channels, mask);
    for (Chunk chunk : chunks) {
      int from = firstUser(chunk);
      int highest = kernel.load(given, from, chunk.states, wholeWords(chunk));
      for (int user = wholeWords(chunk) * lanes.perWord(); user < chunk.users; user++) {
        highest = put(chunk, user, given[from + user], highest);
      }
      if (!count(chunk, kernel, highest)) {
        throw outOfRange(chunk, user -> given[user]);
      }
    }
    choose(kernel, channels, mask);
  }

  public void select(short[] given, int[] classSizes, int channels, byte[] mask) {
    Kernel kernel = prepare(Lanes.SHORTS, given.length, classSizes, channels, mask);
    for (Chunk chunk : chunks) {
      int from = firstUser(chunk);
      int highest = kernel.load(given, from, chunk.states, wholeWords(chunk));
      for (int user = wholeWords(chunk) * lanes.perWord(); user < chunk.users; user++) {
        highest = put(chunk, user, given[from + user], highest);
      }
      if (!count(chunk, kernel, highest)) {
        throw outOfRange(chunk, user -> given[user]);
      }
    }
    choose(kernel, channels, mask);
  }

  private Kernel prepare(Lanes width, int users, int[] classSizes, int channels, byte[] mask) {
    long total = 0;
    for (int size : classSizes) {
      total += Require.within("classes", size, 0, users);
    }
    if (classSizes.length != states.length || total != users) {
      throw new InputException(
          "classes",
          "give a size for each of the "
              + states.length
              + " classes, which sum to the "
              + users
              + " users");
    }
    if (mask.length != users) {
      throw new InputException("mask", mask.length + " entries given for " + users + " users");
    }
    Require.within("channels", channels, 0, users);
    if (width.bits() != lanes.bits() || !Arrays.equals(classSizes, sizes)) {
      layOut(width, classSizes);
    }

    present.clear();
    return kernels.of(lanes);
  }

  private void layOut(Lanes width, int[] classSizes) {
    lanes = width;
    sizes = classSizes.clone();
    firsts = IntStream.range(0, sizes.length).map(k -> Arrays.stream(sizes, 0, k).sum()).toArray();
    // A kernel may only bound the states by their bitwise or, so the counts need room up to that.
    chunks =
        IntStream.range(0, sizes.length)
            .boxed()
            .flatMap(k -> Chunk.of(k, sizes[k], width, room(k)).stream())
            .toArray(Chunk[]::new);
    chunkMask =
        new ServiceMask(
            Arrays.stream(chunks).mapToInt(chunk -> chunk.states.length()).max().orElse(0));
  }

  private int room(int userClass) {
    return BitUtil.findNextPositivePowerOfTwo(states[userClass]);
  }

  private int firstUser(Chunk chunk) {
    return firsts[chunk.userClass] + chunk.first;
  }

  /** Returns the words that are whole groups of users. */
  private int wholeWords(Chunk chunk) {
    return chunk.users / lanes.perWord() & -Kernel.GROUP;
  }

  private int put(Chunk chunk, int user, int state, int highest) {
    lanes.set(chunk.states, user, state & lanes.mask());
    return (state | highest) < 0 ? -1 : Math.max(state, highest);
  }

  /** Counts a chunk, and returns whether its states are all in range. */
  private boolean count(Chunk chunk, Kernel kernel, int highest) {
    if (highest < 0 || highest >= room(chunk.userClass)) {
      return false;
    }
    chunk.count(kernel, highest, Bins.EXACT);
    boolean inRange = chunk.top() < states[chunk.userClass];
    if (inRange) {
      chunk.addTo(present);
    }
    return inRange;
  }

  private InputException outOfRange(Chunk chunk, IntUnaryOperator given) {
    int limit = states[chunk.userClass];
    int user =
        IntStream.range(firstUser(chunk), firstUser(chunk) + chunk.users)
            .filter(each -> given.applyAsInt(each) < 0 || given.applyAsInt(each) >= limit)
            .findFirst()
            .orElseThrow();
    return new InputException(
        "queues",
        "user "
            + user
            + " has "
            + given.applyAsInt(user)
            + "; use 0 to "
            + (limit - 1)
            + " in class "
            + chunk.userClass);
  }

  private void choose(Kernel kernel, int channels, byte[] mask) {
    selector.select(present, channels, served);
    present.clear();
    for (Chunk chunk : chunks) {
      if (chunk.first == 0) {
        writer.begin(chunk, present.cells(chunk.userClass));
      }
      writer.write(chunk, kernel, chunkMask);
      kernel.store(chunkMask, wholeWords(chunk), mask, firstUser(chunk));
      for (int user = wholeWords(chunk) * lanes.perWord(); user < chunk.users; user++) {
        mask[firstUser(chunk) + user] = (byte) (chunkMask.serves(lanes, user) ? 1 : 0);
      }
    }
  }
}
