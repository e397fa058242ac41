package whittle.internal.engine.users;

import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import whittle.internal.arm.ClassModel;
import whittle.internal.engine.Setup;
import whittle.internal.kernel.ServiceMask;
import whittle.internal.kernel.Span;
import whittle.internal.rules.ClassRanges;
import whittle.internal.selection.Chunk;

/** Keeps each user's state and action of the last slot, as plain copies of the engine's words. */
public final class LastSlot implements BiConsumer<Chunk, ServiceMask> {
  /** A lane for the state and one for the mask, each of up to two bytes. */
  public static final int BYTES_PER_USER = 2 * Short.BYTES;

  private final int[] firsts;

  /** By class, in the order of the users. */
  private final Copy[][] copies;

  /** By class and {@link #pairs pair}. */
  private final double[][] costs;

  // Scratch space for the chunk in hand.
  private final Span words;
  private final int[] pairs;

  private record Copy(Chunk chunk, ServiceMask mask) {}

  public LastSlot(Setup setup) {
    firsts = ClassRanges.of(setup.population());
    copies = new Copy[setup.models().size()][];
    costs = new double[copies.length][];
    for (int k = 0; k < copies.length; k++) {
      ClassModel model = setup.models().get(k);
      copies[k] =
          Chunk.of(k, firsts[k + 1] - firsts[k], Mover.lanes(model.arm()), model.states()).stream()
              .map(chunk -> new Copy(chunk, new ServiceMask(chunk.states.length())))
              .toArray(Copy[]::new);
      costs[k] = new double[2 * model.states()];
      Arrays.setAll(costs[k], pair -> model.weight() * model.arm().cost(pair / 2, pair % 2 == 1));
    }
    List<Chunk> chunks = Arrays.stream(copies).flatMap(Arrays::stream).map(Copy::chunk).toList();
    words =
        Span.of(new long[chunks.stream().mapToInt(chunk -> chunk.states.length()).max().orElse(0)]);
    pairs = new int[chunks.stream().mapToInt(chunk -> chunk.users).max().orElse(0)];
  }

  /** Notes a chunk just before it moves. Threads may do so for different chunks at once. */
  @Override
  public void accept(Chunk chunk, ServiceMask mask) {
    Copy[] ofClass = copies[chunk.userClass];
    Copy copy = ofClass[chunk.first / ofClass[0].chunk.users];
    chunk.states.copyTo(copy.chunk.states);
    copy.mask.copyFrom(mask, chunk.states, copy.chunk.states);
  }

  public void readCosts(double[] into) {
    for (int k = 0; k < copies.length; k++) {
      double[] byPair = costs[k];
      for (Copy copy : copies[k]) {
        int[] own = pairs(copy);
        for (int user = 0, first = firsts[k] + copy.chunk.first; user < copy.chunk.users; user++) {
          into[first + user] = byPair[own[user]];
        }
      }
    }
  }

  public void readServed(byte[] into) {
    for (int k = 0; k < copies.length; k++) {
      for (Copy copy : copies[k]) {
        int[] own = pairs(copy);
        for (int user = 0, first = firsts[k] + copy.chunk.first; user < copy.chunk.users; user++) {
          into[first + user] = (byte) (own[user] & 1);
        }
      }
    }
  }

  /**
   * Returns twice each user's state, plus 1 if it was served. A lane's clear top bit makes room.
   */
  private int[] pairs(Copy copy) {
    Chunk chunk = copy.chunk;
    long[] array = words.array();
    int down = chunk.lanes.bits() - 1;
    for (int i = 0; i < chunk.states.length(); i++) {
      array[words.from() + i] =
          chunk.states.get(i) << 1 | (copy.mask.word(i) >>> down & chunk.lanes.ones());
    }
    chunk.lanes.unpack(words, chunk.users, pairs, 0);
    return pairs;
  }
}
