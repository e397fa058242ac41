package whittle.internal.engine.users;

import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import whittle.internal.arm.Dynamics;
import whittle.internal.kernel.Kernel;
import whittle.internal.kernel.Lanes;
import whittle.internal.kernel.ServiceMask;
import whittle.internal.rules.TransitionLaws;
import whittle.internal.selection.Chunk;

/**
 * Moves any arm by look-ups: a user's state and service give its post-decision state, a few random
 * bits give an outcome of that one's law, and the two give the next state.
 */
final class TableMover implements Mover {
  private final TransitionLaws laws;

  /** By key: twice the state, plus 1 if it is served. Keys replace the states while users move. */
  private final int[] posts;

  /** By post-decision state and outcome: the next state, with the packets dropped above it. */
  private final int[][] entries;

  private final @Nullable FlatTables flat;

  TableMover(TransitionLaws laws) {
    Dynamics arm = laws.arm();
    this.laws = laws;
    entries = new int[arm.postDecisionStates()][];
    for (int post = 0; post < arm.postDecisionStates(); post++) {
      entries[post] = new int[arm.chances(post).length];
      arm.targets(post, entries[post]);
      for (int outcome = 0; outcome < entries[post].length; outcome++) {
        entries[post][outcome] |= arm.dropped(post, outcome) << Short.SIZE;
      }
    }
    posts =
        IntStream.range(0, 2 * arm.states())
            .map(key -> arm.postDecision(key / 2, key % 2 == 1))
            .toArray();
    flat = FlatTables.takes(laws) ? new FlatTables(laws, posts, entries) : null;
  }

  @Override
  public int move(SeededChunk seeded, Kernel kernel, Workspace space) {
    long[] bits = space.draws.bits;
    long[] next = space.draws.values;
    ServiceMask mask = space.mask;
    Chunk chunk = seeded.chunk();
    Lanes lanes = chunk.lanes;
    long[] states = chunk.states.array();
    int first = chunk.states.from();
    int words = (chunk.users - 1) / lanes.perWord() + 1;
    long ones = lanes.ones();
    int down = lanes.bits() - 1;
    kernel.drawBits(seeded.generators(), bits, chunk.states.length() * lanes.perWord() / 4);
    for (int word = 0; word < words; word++) {
      states[first + word] = states[first + word] << 1 | (mask.word(word) >>> down & ones);
    }

    int tabled = flat == null ? 0 : chunk.users / lanes.perWord();
    long dropped = flat == null ? 0 : flat.move(states, first, tabled, bits, next);
    for (int word = lanes.firstWithTopBit(next, 0, tabled);
        word < tabled;
        word = lanes.firstWithTopBit(next, word + 1, tabled)) {
      dropped += decide(seeded, bits, next, word);
    }
    for (int word = tabled; word < words; word++) {
      dropped += moveWord(seeded, bits, next, word);
    }
    System.arraycopy(next, 0, states, first, words);
    space.dropped[chunk.userClass] += dropped;
    return laws.arm().states() - 1;
  }

  /** Moves the users of one word whose next state is still a top bit, and returns their drops. */
  private long decide(SeededChunk seeded, long[] bits, long[] next, int word) {
    Lanes lanes = seeded.chunk().lanes;
    long keys = seeded.chunk().states.get(word);
    long decided = next[word] & ~lanes.tops();
    long dropped = 0;
    for (long left = next[word] & lanes.tops(); left != 0; left &= left - 1) {
      int bit = Long.numberOfTrailingZeros(left) & -lanes.bits();
      int user = word * lanes.perWord() + bit / lanes.bits();
      int entry = entry(seeded, bits, user, (int) (keys >>> bit) & lanes.mask());
      decided |= (long) (char) entry << bit;
      dropped += entry >>> Short.SIZE;
    }
    next[word] = decided;
    return dropped;
  }

  /** Moves every user of one word, and returns their drops. */
  private long moveWord(SeededChunk seeded, long[] bits, long[] next, int word) {
    Lanes lanes = seeded.chunk().lanes;
    long keys = seeded.chunk().states.get(word);
    int end = Math.min(seeded.chunk().users, (word + 1) * lanes.perWord());
    long moved = 0;
    long dropped = 0;
    for (int user = word * lanes.perWord(), bit = 0; user < end; user++, bit += lanes.bits()) {
      int entry = entry(seeded, bits, user, (int) (keys >>> bit) & lanes.mask());
      moved |= (long) (char) entry << bit;
      dropped += entry >>> Short.SIZE;
    }
    next[word] = moved;
    return dropped;
  }

  private int entry(SeededChunk seeded, long[] bits, int user, int key) {
    int draw = (int) (bits[user >>> 2] >>> (user * Short.SIZE));
    return entries[posts[key]][laws.of(posts[key]).sample(draw, seeded.redraws())];
  }
}
