package whittle.internal.selection;

import java.util.Arrays;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import whittle.internal.arm.Cells;
import whittle.internal.arm.ClassModel;

/**
 * Chooses among users of equal score. It applies the tie rule by cell, and then takes each user
 * with chance (still wanted) / (still to come): Knuth's selection sampling.
 */
final class TieBreaker {

  private final NumberedUsers users;
  private final Allocator rule;
  private final UniformRandomProvider random;
  private final Occupancy tied;
  private final Occupancy served;

  // By class and state. Both are 0 between calls.
  private final int[][] toCome;
  private final int[][] wanted;

  /**
   * By place in the list of those tied: the user's state, and once it is decided, 1 if it is taken
   * or else 0.
   */
  private final short[] states;

  /** By chunk: where its users end in that list. */
  private final int[] ends;

  /** Takes the ranks of the tie rule alone. */
  TieBreaker(
      RankTable ranks, List<ClassModel> models, NumberedUsers users, UniformRandomProvider random) {
    this.users = users;
    this.rule = RankAllocator.atRandom(ranks, random);
    this.random = random;
    tied = Occupancy.empty(models);
    served = Occupancy.empty(models);
    toCome = models.stream().map(model -> new int[model.states()]).toArray(int[][]::new);
    wanted = models.stream().map(model -> new int[model.states()]).toArray(int[][]::new);
    ends = new int[users.chunks.length];
    states = new short[users.count()];
  }

  /**
   * Takes the first so many of a list of users in increasing order, and fills the places from them.
   */
  void choose(int[] list, int count, int places, byte[] chosen) {
    Chunk[] chunks = users.chunks;
    tied.clear();
    for (int i = 0, from = 0, top = -1; i < chunks.length; from = ends[i++]) {
      Chunk chunk = chunks[i];
      int found = Arrays.binarySearch(list, from, count, users.first(chunk) + chunk.users);
      ends[i] = found < 0 ? -found - 1 : found;
      count(chunk, list, from, ends[i]);
      top = ends[i] > from ? Math.max(top, chunk.top()) : top;
      if (i + 1 == chunks.length || chunks[i + 1].userClass != chunk.userClass) {
        tied.cells(chunk.userClass).addAll(toCome[chunk.userClass], top);
        top = -1;
      }
    }
    rule.allocate(tied, places, served);
    for (int k = 0; k < wanted.length; k++) {
      Cells cells = served.cells(k);
      for (int state = cells.bottom(); state <= cells.top(); state++) {
        wanted[k][state] = (int) cells.get(state);
      }
    }
    for (int i = 0, from = 0; i < chunks.length; from = ends[i++]) {
      draw(chunks[i].userClass, from, ends[i]);
    }
    for (int i = 0; i < count; i++) {
      chosen[list[i]] = (byte) states[i];
    }
  }

  private void count(Chunk chunk, int[] list, int from, int to) {
    int[] counts = toCome[chunk.userClass];
    gather(chunk, list, from, to);
    for (int i = from; i < to; i++) {
      counts[states[i]]++;
    }
  }

  /**
   * A pass of its own, since a store whose place hangs on many loads holds up the loads after it.
   */
  private void gather(Chunk chunk, int[] list, int from, int to) {
    long[] words = chunk.states.array();
    int firstWord = chunk.states.from();
    int first = users.first(chunk);
    int width = Integer.numberOfTrailingZeros(chunk.lanes.bits());
    int mask = chunk.lanes.mask();
    for (int i = from; i < to; i++) {
      int bit = (list[i] - first) << width;
      states[i] = (short) ((int) (words[firstWord + (bit >>> 6)] >>> bit) & mask);
    }
  }

  private void draw(int userClass, int from, int to) {
    int[] coming = toCome[userClass];
    int[] places = wanted[userClass];
    for (int i = from; i < to; i++) {
      int state = states[i];
      int taken = (random.nextInt(coming[state]--) - places[state]) >>> (Integer.SIZE - 1);
      places[state] -= taken;
      states[i] = (short) taken;
    }
  }
}
