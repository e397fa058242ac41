package whittle.internal.selection;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.agrona.BitUtil;
import org.apache.commons.rng.UniformRandomProvider;
import whittle.internal.guard.Require;
import whittle.internal.kernel.Kernel;
import whittle.internal.kernel.KernelSet;
import whittle.internal.kernel.Lanes;
import whittle.internal.kernel.Marks;
import whittle.model.InputException;

/** Picks among a caller's packed states as the users engine does: count, allocate, and mark. */
public final class MaskSelector {

  private final int[] states;
  private final Selector selection;
  private final Selector.Marker marker;

  private final Occupancy present;
  private final Occupancy served;
  private KernelSet kernels;

  // What depends on the caller's layout, made again when that changes.
  private int[] sizes = new int[0];
  private int[] firsts = new int[0];
  private Lanes lanes = Lanes.BYTES;
  private Strip[] strips = new Strip[0];
  private Marks marks = new Marks(0);

  /** Starts on the scalar kernel. */
  public MaskSelector(RankTable table, UniformRandomProvider random) {
    states = Arrays.stream(table.ranks()).mapToInt(row -> row.length).toArray();
    selection = new RankSelector(table, random);
    marker = selection.marker();
    kernels = kernels(false);
    present = Occupancy.of(Arrays.stream(states).mapToObj(double[]::new).toArray(double[][]::new));
    served = present.copy();
  }

  /** Moves to the vector kernel if it passes its audition, and returns whether it did. */
  public boolean useVectors() {
    KernelSet vectors = kernels(true);
    boolean ready = vectors.prepare();
    kernels = ready ? vectors : kernels;
    return ready;
  }

  private KernelSet kernels(boolean vector) {
    return new KernelSet(
        vector, BitUtil.findNextPositivePowerOfTwo(Arrays.stream(states).max().orElseThrow()));
  }

  public void select(byte[] given, int[] classSizes, int channels, byte[] mask) {
    Kernel kernel = prepare(Lanes.BYTES, given.length, classSizes, channels, mask);
    for (Strip strip : strips) {
      int from = firstUser(strip);
      int highest = kernel.load(given, from, strip.states, wholeWords(strip));
      for (int user = wholeWords(strip) * lanes.perWord(); user < strip.users; user++) {
        highest = put(strip, user, given[from + user], highest);
      }
      if (!count(strip, kernel, highest)) {
        throw outOfRange(strip, user -> given[user]);
      }
    }
    choose(kernel, channels, mask);
  }

  public void select(short[] given, int[] classSizes, int channels, byte[] mask) {
    Kernel kernel = prepare(Lanes.SHORTS, given.length, classSizes, channels, mask);
    for (Strip strip : strips) {
      int from = firstUser(strip);
      int highest = kernel.load(given, from, strip.states, wholeWords(strip));
      for (int user = wholeWords(strip) * lanes.perWord(); user < strip.users; user++) {
        highest = put(strip, user, given[from + user], highest);
      }
      if (!count(strip, kernel, highest)) {
        throw outOfRange(strip, user -> given[user]);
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
    strips =
        IntStream.range(0, sizes.length)
            .boxed()
            .flatMap(k -> Strip.of(k, sizes[k], width, room(k)).stream())
            .toArray(Strip[]::new);
    marks =
        new Marks(Arrays.stream(strips).mapToInt(strip -> strip.states.length()).max().orElse(0));
  }

  private int room(int userClass) {
    return BitUtil.findNextPositivePowerOfTwo(states[userClass]);
  }

  private int firstUser(Strip strip) {
    return firsts[strip.userClass] + strip.first;
  }

  /** Returns the words that are whole groups of users. */
  private int wholeWords(Strip strip) {
    return strip.users / lanes.perWord() & -Kernel.GROUP;
  }

  private int put(Strip strip, int user, int state, int highest) {
    lanes.set(strip.states, user, state & lanes.mask());
    return (state | highest) < 0 ? -1 : Math.max(state, highest);
  }

  /** Counts a strip, and returns whether its states are all in range. */
  private boolean count(Strip strip, Kernel kernel, int highest) {
    if (highest < 0 || highest >= room(strip.userClass)) {
      return false;
    }
    strip.count(kernel, highest);
    boolean inRange = strip.top() < states[strip.userClass];
    if (inRange) {
      strip.addTo(present);
    }
    return inRange;
  }

  private InputException outOfRange(Strip strip, IntUnaryOperator given) {
    int limit = states[strip.userClass];
    int user =
        IntStream.range(firstUser(strip), firstUser(strip) + strip.users)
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
            + strip.userClass);
  }

  private void choose(Kernel kernel, int channels, byte[] mask) {
    selection.choose(present, channels, served);
    present.clear();
    for (Strip strip : strips) {
      if (strip.first == 0) {
        marker.begin(strip.userClass, present.cells(strip.userClass));
      }
      marker.mark(strip, kernel, marks);
      kernel.store(marks, wholeWords(strip), mask, firstUser(strip));
      for (int user = wholeWords(strip) * lanes.perWord(); user < strip.users; user++) {
        mask[firstUser(strip) + user] = (byte) (marks.isMarked(lanes, user) ? 1 : 0);
      }
    }
  }
}
