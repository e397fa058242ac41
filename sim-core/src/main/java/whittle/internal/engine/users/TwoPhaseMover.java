package whittle.internal.engine.users;

import static whittle.internal.kernel.Lanes.lessOrZero;

import whittle.internal.arm.Dynamics;
import whittle.internal.kernel.Kernel;
import whittle.internal.kernel.Lanes;
import whittle.internal.kernel.ServiceMask;
import whittle.internal.random.DiscreteLaw;
import whittle.internal.rules.TransitionLaws;
import whittle.internal.selection.Chunk;

/**
 * Moves a queue whose channel, or whose source, has two states, just as {@link TableMover} would. A
 * byte is twice the length plus the phase, so one look-up gives a user's arrivals and next phase,
 * and the rest is arithmetic on whole words.
 */
final class TwoPhaseMover implements Mover {
  private static final long ONES = Lanes.BYTES.ones();
  private static final long TOPS = Lanes.BYTES.tops();

  /** The six bits of each byte that a length can take. */
  private static final long LENGTHS = ONES * 0x3F;

  private static final int KEYS = 2 << DiscreteLaw.PREFIX_BITS;

  private final Dynamics queue;
  private final int buffer;
  private final DiscreteLaw[] laws;

  /** By outcome: twice the packets, plus the next phase. */
  private final int[] changes;

  /** By key, which is twice a draw's prefix plus the phase: the change, or else a top bit alone. */
  private final byte[] byKey = new byte[KEYS];

  TwoPhaseMover(Dynamics queue, TransitionLaws transitions) {
    this.queue = queue;
    buffer = queue.queueLayout().orElseThrow().buffer();
    laws = new DiscreteLaw[] {transitions.of(0), transitions.of(1)};
    changes = new int[queue.mostOutcomes()];
    queue.targets(0, changes);
    for (int key = 0; key < KEYS; key++) {
      int outcome = laws[key & 1].byPrefix(key >>> 1);
      byKey[key] = outcome < 0 ? Byte.MIN_VALUE : (byte) changes[outcome];
    }
  }

  static boolean takes(Dynamics queue) {
    return queue.queueLayout().filter(layout -> layout.phases() == 2).isPresent()
        && Mover.lanes(queue).bits() == Byte.SIZE;
  }

  @Override
  public int move(SeededChunk seeded, Kernel kernel, Workspace space) {
    long[] bits = space.draws.bits;
    long[] drawn = space.draws.values;
    Chunk chunk = seeded.chunk();
    int words = chunk.states.length();
    kernel.drawBits(seeded.generators(), bits, 2 * words);
    makeKeys(chunk.states.array(), chunk.states.from(), words, bits);
    for (int word = 0; word < words; word++) {
      drawn[word] = lookUp(bits[2 * word]) | lookUp(bits[2 * word + 1]) << Integer.SIZE;
    }
    Lanes.BYTES.clearSpare(drawn, 0, words, chunk.users);
    for (int word = Lanes.BYTES.firstWithTopBit(drawn, 0, words);
        word < words;
        word = Lanes.BYTES.firstWithTopBit(drawn, word + 1, words)) {
      decide(seeded, bits, drawn, word);
    }
    serve(chunk.states.array(), chunk.states.from(), words, space.mask);
    space.dropped[chunk.userClass] +=
        arrive(chunk.states.array(), chunk.states.from(), words, drawn);
    return queue.states() - 1;
  }

  private static void makeKeys(long[] states, int first, int words, long[] draws) {
    for (int word = 0; word < words; word++) {
      long lanes = states[first + word];
      draws[2 * word] = keys(lanes & 0xFFFF_FFFFL, draws[2 * word]);
      draws[2 * word + 1] = keys(lanes >>> Integer.SIZE, draws[2 * word + 1]);
    }
  }

  /** Puts the lowest bit of each of four bytes under its own 16 bits of the draws. */
  private static long keys(long bytes, long draws) {
    long pairs = (bytes | bytes << 16) & 0x0000_0101_0000_0101L;
    long ones = 0x0001_0001_0001_0001L;
    return ((pairs | pairs << 8) & ones) | (draws << 1 & ~ones);
  }

  private long lookUp(long keys) {
    int last = byKey.length - 1;
    return (byKey[(int) keys & last] & 0xFFL)
        | (byKey[(int) (keys >>> 16) & last] & 0xFFL) << 8
        | (byKey[(int) (keys >>> 32) & last] & 0xFFL) << 16
        | (byKey[(int) (keys >>> 48) & last] & 0xFFL) << 24;
  }

  private void decide(SeededChunk seeded, long[] keys, long[] drawn, int word) {
    for (long left = drawn[word] & TOPS; left != 0; left &= left - 1) {
      int user = word * Long.BYTES + Long.numberOfTrailingZeros(left) / Byte.SIZE;
      int key = Lanes.SHORTS.get(keys, user);
      Lanes.BYTES.set(drawn, user, changes[laws[key & 1].sample(key >>> 1, seeded.redraws())]);
    }
  }

  /** Replaces the states by the lengths that service leaves. */
  private void serve(long[] states, int first, int words, ServiceMask mask) {
    long inFirst = queue.sent(2 * buffer);
    long moreInSecond = queue.sent(2 * buffer + 1) - inFirst;
    for (int word = 0; word < words; word++) {
      long lanes = states[first + word];
      long served = mask.word(word) >>> 7 & ONES;
      long amounts = served * inFirst + (served & lanes) * moreInSecond;
      states[first + word] = lessOrZero(lanes >>> 1 & LENGTHS, amounts, TOPS, 7);
    }
  }

  /** Replaces those lengths by the next states, and returns the packets dropped. */
  private long arrive(long[] states, int first, int words, long[] drawn) {
    long full = ONES * buffer;
    long dropped = 0;
    for (int word = 0; word < words; word++) {
      long lengths = states[first + word] + (drawn[word] >>> 1 & LENGTHS);
      long excess = lessOrZero(lengths, full, TOPS, 7);
      states[first + word] = (lengths - excess) << 1 | (drawn[word] & ONES);
      // Four lanes of 63 at most fit a byte.
      dropped += ((excess * 0x0101_0101L) >>> 24) & 0xFF_0000_00FFL;
    }
    return Lanes.sumHalves(dropped);
  }
}
