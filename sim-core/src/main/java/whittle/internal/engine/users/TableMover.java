package whittle.internal.engine.users;

import org.jspecify.annotations.Nullable;
import whittle.internal.arm.Dynamics;
import whittle.internal.kernel.Kernel;
import whittle.internal.kernel.Lanes;
import whittle.internal.kernel.Marks;
import whittle.internal.rules.TransitionLaws;
import whittle.internal.selection.Strip;

/**
 * Moves any arm by look-ups: a user's state and mark give its post-decision state, a few random
 * bits give the outcome of the post-decision state's law, and the two give the next state.
 */
final class TableMover implements Mover {
  private final TransitionLaws laws;

  /** By a lane that has the state and, on top, the mark. */
  private final int[] posts;

  /** By post-decision state and outcome: the next state, with the packets dropped above it. */
  private final int[][] entries;

  private final @Nullable ByteTables byteTables;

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
    int bits = Mover.lanes(arm).bits();
    int mark = 1 << (bits - 1);
    posts = new int[mark + arm.states()];
    for (int state = 0; state < arm.states(); state++) {
      posts[state] = arm.postDecision(state, false);
      posts[mark + state] = arm.postDecision(state, true);
    }
    byteTables = bits == Byte.SIZE ? new ByteTables(laws, posts, entries) : null;
  }

  @Override
  public long move(
      Block block, Marks marks, Kernel kernel, long[] luck, long[] next, int @Nullable [] knots) {
    Strip strip = block.strip();
    Lanes lanes = strip.lanes;
    long[] states = strip.states.array();
    int first = strip.states.from();
    int words = (strip.users - 1) / lanes.perWord() + 1;
    long tops = lanes.tops();
    kernel.drawBits(block.generators(), luck, strip.states.length() * lanes.perWord() / 4);
    for (int word = 0; word < words; word++) {
      states[first + word] |= marks.word(word) & tops;
    }

    int tabled = byteTables == null ? 0 : strip.users / Long.BYTES;
    long dropped = byteTables == null ? 0 : byteTables.move(states, first, tabled, luck, next);
    for (int word = lanes.firstMarked(next, 0, tabled);
        word < tabled;
        word = lanes.firstMarked(next, word + 1, tabled)) {
      dropped += settle(block, luck, next, word);
    }
    for (int word = tabled; word < words; word++) {
      dropped += moveWord(block, luck, next, word);
    }
    System.arraycopy(next, 0, states, first, words);
    strip.count(kernel, laws.arm().states() - 1);
    return dropped;
  }

  /** Moves the users of one word whose next state is still a top bit, and returns their drops. */
  private long settle(Block block, long[] luck, long[] next, int word) {
    Lanes lanes = Lanes.BYTES;
    long marked = block.strip().states.get(word);
    long settled = next[word] & ~lanes.tops();
    long dropped = 0;
    for (long left = next[word] & lanes.tops(); left != 0; left &= left - 1) {
      int bit = Long.numberOfTrailingZeros(left) & -Byte.SIZE;
      int user = word * lanes.perWord() + bit / Byte.SIZE;
      int entry = entry(block, luck, user, (int) (marked >>> bit) & lanes.mask());
      settled |= (long) (char) entry << bit;
      dropped += entry >>> Short.SIZE;
    }
    next[word] = settled;
    return dropped;
  }

  /** Moves every user of one word, and returns their drops. */
  private long moveWord(Block block, long[] luck, long[] next, int word) {
    Lanes lanes = block.strip().lanes;
    long marked = block.strip().states.get(word);
    int end = Math.min(block.strip().users, (word + 1) * lanes.perWord());
    long moved = 0;
    long dropped = 0;
    for (int user = word * lanes.perWord(), bit = 0; user < end; user++, bit += lanes.bits()) {
      int entry = entry(block, luck, user, (int) (marked >>> bit) & lanes.mask());
      moved |= (long) (char) entry << bit;
      dropped += entry >>> Short.SIZE;
    }
    next[word] = moved;
    return dropped;
  }

  private int entry(Block block, long[] luck, int user, int lane) {
    int draw = (int) (luck[user >>> 2] >>> (user * Short.SIZE));
    return entries[posts[lane]][laws.of(posts[lane]).sample(draw, block.redraws())];
  }
}
