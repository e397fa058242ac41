package whittle.internal.engine.users;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.agrona.BitUtil;
import whittle.internal.arm.Dynamics;
import whittle.internal.kernel.Lanes;
import whittle.internal.random.DiscreteLaw;
import whittle.internal.rules.TransitionLaws;

/**
 * {@link TableMover}'s look-ups, flat, in lengths that are powers of 2 so that no index needs a
 * check.
 */
final class FlatTables {
  private static final int PREFIXES = 1 << DiscreteLaw.PREFIX_BITS;

  // Beyond these, tables for short lanes would outgrow the second-level cache.
  private static final int MOST_LAWS = 64;
  private static final int MOST_ENTRIES = 1 << 16;

  private static final int MOST_OUTCOMES = 255;

  private final Lanes lanes;

  /**
   * By {@link TableMover}'s key: where its law's outcomes begin, and in the upper half where its
   * post-decision state's entries do.
   */
  private final long[] starts;

  /** By law and prefix: the outcome, counted from 1; or 0 if the prefix does not decide it. */
  private final byte[] outcomes;

  /**
   * By post-decision state and outcome: the next state, with the packets dropped in the upper half.
   */
  private final long[] entries;

  /** Takes {@link TableMover}'s own tables. */
  FlatTables(TransitionLaws laws, int[] posts, int[][] byPost) {
    Dynamics arm = laws.arm();
    List<DiscreteLaw> distinct = distinct(laws);
    lanes = Mover.lanes(arm);
    int width = arm.mostOutcomes() + 1;
    outcomes = new byte[BitUtil.findNextPositivePowerOfTwo(distinct.size() * PREFIXES)];
    for (int i = 0; i < distinct.size() * PREFIXES; i++) {
      outcomes[i] = (byte) (distinct.get(i / PREFIXES).byPrefix(i % PREFIXES) + 1);
    }
    entries = new long[BitUtil.findNextPositivePowerOfTwo(arm.postDecisionStates() * width)];
    Arrays.fill(entries, 1L << (lanes.bits() - 1));
    for (int post = 0; post < arm.postDecisionStates(); post++) {
      for (int i = 0; i < byPost[post].length; i++) {
        int entry = byPost[post][i];
        entries[post * width + 1 + i] =
            (long) (entry >>> Short.SIZE) << Integer.SIZE | (char) entry;
      }
    }
    starts = new long[BitUtil.findNextPositivePowerOfTwo(posts.length)];
    for (int key = 0; key < posts.length; key++) {
      int post = posts[key];
      starts[key] =
          ((long) post * width) << Integer.SIZE | (long) distinct.indexOf(laws.of(post)) * PREFIXES;
    }
  }

  private static List<DiscreteLaw> distinct(TransitionLaws laws) {
    return IntStream.range(0, laws.arm().postDecisionStates())
        .mapToObj(laws::of)
        .distinct()
        .toList();
  }

  static boolean takes(TransitionLaws laws) {
    Dynamics arm = laws.arm();
    return arm.mostOutcomes() <= MOST_OUTCOMES
        && (Mover.lanes(arm).bits() == Byte.SIZE
            || (arm.postDecisionStates() * (arm.mostOutcomes() + 1) <= MOST_ENTRIES
                && distinct(laws).size() <= MOST_LAWS));
  }

  /**
   * Writes the next states of so many words of keys. It leaves a top bit alone for each user whom
   * the tables do not decide. Returns the packets that the others drop.
   */
  long move(long[] states, int first, int words, long[] draws, long[] next) {
    return lanes.bits() == Byte.SIZE
        ? moveBytes(states, first, words, draws, next)
        : moveShorts(states, first, words, draws, next);
  }

  private long moveShorts(long[] states, int first, int words, long[] draws, long[] next) {
    long total = 0;
    for (int word = 0; word < words; word++) {
      long keys = states[first + word];
      long bits = draws[word];
      long a = entry((int) keys, (int) bits);
      long b = entry((int) keys >>> 16, (int) bits >>> 16);
      long c = entry((int) (keys >>> 32), (int) (bits >>> 32));
      long d = entry((int) (keys >>> 48), (int) (bits >>> 48));
      total += a + b + c + d;
      next[word] = (c | d << 16) << 32 | ((a | b << 16) & 0xFFFF_FFFFL);
    }
    return total >>> Integer.SIZE;
  }

  private long moveBytes(long[] states, int first, int words, long[] draws, long[] next) {
    long total = 0;
    for (int word = 0; word < words; word++) {
      long keys = states[first + word];
      long low = draws[2 * word];
      long high = draws[2 * word + 1];
      long a = entry((int) keys, (int) low);
      long b = entry((int) keys >>> 8, (int) low >>> 16);
      long c = entry((int) keys >>> 16, (int) (low >>> 32));
      long d = entry((int) keys >>> 24, (int) (low >>> 48));
      total += a + b + c + d;
      int lower = (int) a | (int) b << 8 | (int) c << 16 | (int) d << 24;
      a = entry((int) (keys >>> 32), (int) high);
      b = entry((int) (keys >>> 40), (int) high >>> 16);
      c = entry((int) (keys >>> 48), (int) (high >>> 32));
      d = entry((int) (keys >>> 56), (int) (high >>> 48));
      total += a + b + c + d;
      next[word] = (a | b << 8 | c << 16 | d << 24) << 32 | (lower & 0xFFFF_FFFFL);
    }
    return total >>> Integer.SIZE;
  }

  private long entry(int key, int draw) {
    long start = starts[key & (starts.length - 1)];
    int outcome = outcomes[((int) start + (draw & (PREFIXES - 1))) & (outcomes.length - 1)] & 0xFF;
    return entries[((int) (start >>> Integer.SIZE) + outcome) & (entries.length - 1)];
  }
}
