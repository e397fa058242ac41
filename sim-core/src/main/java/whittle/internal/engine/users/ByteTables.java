package whittle.internal.engine.users;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.agrona.BitUtil;
import whittle.internal.arm.Dynamics;
import whittle.internal.random.DiscreteLaw;
import whittle.internal.rules.TransitionLaws;

/**
 * {@link TableMover}'s look-ups for byte lanes, flat, in lengths that are powers of 2 so that no
 * index needs a check.
 */
final class ByteTables {
  private static final int PREFIXES = 1 << DiscreteLaw.PREFIX_BITS;
  private static final long UNDECIDED = 0x80;

  /**
   * By lane: where its law's outcomes begin, and in the upper half where its post-decision state's
   * entries do.
   */
  private final long[] starts = new long[1 << Byte.SIZE];

  /** By law and prefix: the outcome, counted from 1; or 0 if the prefix does not decide it. */
  private final byte[] outcomes;

  /**
   * By post-decision state and outcome: the next state, with the packets dropped in the upper half.
   */
  private final long[] entries;

  /** Takes {@link TableMover}'s own tables. */
  ByteTables(TransitionLaws laws, int[] posts, int[][] byPost) {
    Dynamics arm = laws.arm();
    List<DiscreteLaw> distinct =
        IntStream.range(0, arm.postDecisionStates()).mapToObj(laws::of).distinct().toList();
    int width = arm.mostOutcomes() + 1;
    outcomes = new byte[BitUtil.findNextPositivePowerOfTwo(distinct.size() * PREFIXES)];
    for (int i = 0; i < distinct.size() * PREFIXES; i++) {
      outcomes[i] = (byte) (distinct.get(i / PREFIXES).byPrefix(i % PREFIXES) + 1);
    }
    entries = new long[BitUtil.findNextPositivePowerOfTwo(arm.postDecisionStates() * width)];
    Arrays.fill(entries, UNDECIDED);
    for (int post = 0; post < arm.postDecisionStates(); post++) {
      for (int i = 0; i < byPost[post].length; i++) {
        int entry = byPost[post][i];
        entries[post * width + 1 + i] =
            (long) (entry >>> Short.SIZE) << Integer.SIZE | (char) entry;
      }
    }
    for (int lane = 0; lane < posts.length; lane++) {
      starts[lane] =
          ((long) posts[lane] * width) << Integer.SIZE
              | (long) distinct.indexOf(laws.of(posts[lane])) * PREFIXES;
    }
  }

  /**
   * Writes the next states of so many words of states, whose top bits say who is served. It leaves
   * a top bit alone for each user whom the tables do not decide. Returns the packets that the
   * others drop.
   */
  long move(long[] lanes, int first, int words, long[] draws, long[] next) {
    long total = 0;
    for (int word = 0; word < words; word++) {
      long withService = lanes[first + word];
      long low = draws[2 * word];
      long high = draws[2 * word + 1];
      long a = entry((int) withService, (int) low);
      long b = entry((int) withService >>> 8, (int) low >>> 16);
      long c = entry((int) withService >>> 16, (int) (low >>> 32));
      long d = entry((int) withService >>> 24, (int) (low >>> 48));
      total += a + b + c + d;
      int lower = (int) a | (int) b << 8 | (int) c << 16 | (int) d << 24;
      a = entry((int) (withService >>> 32), (int) high);
      b = entry((int) (withService >>> 40), (int) high >>> 16);
      c = entry((int) (withService >>> 48), (int) (high >>> 32));
      d = entry((int) (withService >>> 56), (int) (high >>> 48));
      total += a + b + c + d;
      next[word] = (a | b << 8 | c << 16 | d << 24) << 32 | (lower & 0xFFFF_FFFFL);
    }
    return total >>> Integer.SIZE;
  }

  private long entry(int lane, int draw) {
    long start = starts[lane & (starts.length - 1)];
    int outcome = outcomes[((int) start + (draw & (PREFIXES - 1))) & (outcomes.length - 1)] & 0xFF;
    return entries[((int) (start >>> Integer.SIZE) + outcome) & (entries.length - 1)];
  }
}
