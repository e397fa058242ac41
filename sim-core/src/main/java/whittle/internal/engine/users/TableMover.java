package whittle.internal.engine.users;

import whittle.internal.arm.Dynamics;
import whittle.internal.kernel.Kernel;
import whittle.internal.kernel.Lanes;
import whittle.internal.random.DiscreteLaw;
import whittle.internal.rules.RowLaws;
import whittle.internal.selection.Marks;
import whittle.internal.selection.Strip;

/** Moves any arm by one look-up per user: its row and a few random bits give the next state. */
final class TableMover implements Mover {
  /** An entry is the next state, with the packets dropped above it; or else it is this. */
  private static final int UNSETTLED = -1;

  /** With more rows, each gets a coarser table, and more draws are left unsettled. */
  private static final int MOST_FINE_ROWS = 1024;

  private static final int COARSE_BITS = 9;
  private static final int PREFIX_MASK = (1 << DiscreteLaw.PREFIX_BITS) - 1;

  private final RowLaws laws;
  private final int bits;
  private final int[] table;

  /** Where each row begins in the table, by a lane that has the state and, on top, the mark. */
  private final int[] rowStarts;

  /** Each row's entries by outcome, for the draws that the table leaves unsettled. */
  private final int[][] entries;

  TableMover(RowLaws laws) {
    Dynamics arm = laws.arm();
    this.laws = laws;
    bits = arm.rows() <= MOST_FINE_ROWS ? DiscreteLaw.PREFIX_BITS : COARSE_BITS;
    table = new int[arm.rows() << bits];
    entries = new int[arm.rows()][];
    int span = 1 << (DiscreteLaw.PREFIX_BITS - bits);
    for (int row = 0; row < arm.rows(); row++) {
      entries[row] = new int[arm.chances(row).length];
      arm.targets(row, entries[row]);
      for (int outcome = 0; outcome < entries[row].length; outcome++) {
        entries[row][outcome] |= arm.dropped(row, outcome) << Short.SIZE;
      }
      for (int i = 0; i < 1 << bits; i++) {
        int outcome = laws.of(row).settled(i * span);
        boolean settled = outcome >= 0 && outcome == laws.of(row).settled(i * span + span - 1);
        table[(row << bits) + i] = settled ? entries[row][outcome] : UNSETTLED;
      }
    }
    int mark = 1 << (Mover.lanes(arm).bits() - 1);
    rowStarts = new int[mark + arm.states()];
    for (int state = 0; state < arm.states(); state++) {
      rowStarts[state] = arm.row(state, false) << bits;
      rowStarts[mark + state] = arm.row(state, true) << bits;
    }
  }

  @Override
  public void draw(Block block, Kernel kernel, long[] luck) {
    kernel.drawBits(
        block.generators(), luck, block.strip().states.length() * kernel.lanes().perWord() / 4);
  }

  @Override
  public long move(Block block, Marks marks, Kernel kernel, long[] luck) {
    Strip strip = block.strip();
    int whole = strip.users / strip.lanes.perWord();
    long dropped = 0;
    for (int word = 0; word * strip.lanes.perWord() < strip.users; word++) {
      if (strip.lanes.bits() == Byte.SIZE && bits == DiscreteLaw.PREFIX_BITS) {
        long stop = moveSettledBytes(strip, marks, luck, word, whole);
        word = (int) stop;
        dropped += stop >>> Integer.SIZE;
      }
      if (word * strip.lanes.perWord() < strip.users) {
        dropped += moveWord(block, marks, luck, word);
      }
    }
    strip.count(kernel, laws.arm().states() - 1);
    return dropped;
  }

  /**
   * Stops at the first word that the table does not settle, so that the loop has no call in it.
   * Returns that word, with the packets dropped in the upper half.
   */
  private long moveSettledBytes(Strip strip, Marks marks, long[] luck, int from, int to) {
    long[] states = strip.states.array();
    int first = strip.states.from();
    long[] marked = marks.words().array();
    int firstMark = marks.words().from();
    long edge = marks.edge();
    long dropped = 0;
    int word = from;
    for (; word < to; word++) {
      long lanes = states[first + word] | ((marked[firstMark + word] + edge) & Lanes.BYTES.tops());
      long low = luck[2 * word];
      long high = luck[2 * word + 1];
      int a = entry(lanes, low);
      int b = entry(lanes >>> 8, low >>> 16);
      int c = entry(lanes >>> 16, low >>> 32);
      int d = entry(lanes >>> 24, low >>> 48);
      int e = entry(lanes >>> 32, high);
      int f = entry(lanes >>> 40, high >>> 16);
      int g = entry(lanes >>> 48, high >>> 32);
      int h = entry(lanes >>> 56, high >>> 48);
      if ((a | b | c | d | e | f | g | h) < 0) {
        break;
      }
      states[first + word] = fourBytes(a, b, c, d) | fourBytes(e, f, g, h) << Integer.SIZE;
      dropped += ((long) a + b + c + d + e + f + g + h) >>> Short.SIZE;
    }
    return dropped << Integer.SIZE | word;
  }

  private int entry(long lane, long draw) {
    return table[rowStarts[(int) lane & 0xFF] + ((int) draw & PREFIX_MASK)];
  }

  private static long fourBytes(int a, int b, int c, int d) {
    return ((a | b << 8) & 0xFFFF) | (c | d << 8) << Short.SIZE;
  }

  private long moveWord(Block block, Marks marks, long[] luck, int word) {
    Strip strip = block.strip();
    Lanes lanes = strip.lanes;
    long marked = strip.states.get(word) | (marks.word(word) & lanes.tops());
    int end = Math.min(strip.users, (word + 1) * lanes.perWord());
    long next = 0;
    long dropped = 0;
    for (int user = word * lanes.perWord(), bit = 0; user < end; user++, bit += lanes.bits()) {
      int start = rowStarts[(int) (marked >>> bit) & lanes.mask()];
      int prefix = (int) (luck[user >>> 2] >>> (user * Short.SIZE)) & PREFIX_MASK;
      int entry = table[start + (prefix >>> (DiscreteLaw.PREFIX_BITS - bits))];
      if (entry == UNSETTLED) {
        entry = entries[start >>> bits][laws.of(start >>> bits).sample(prefix, block.redraws())];
      }
      next |= (long) (char) entry << bit;
      dropped += entry >>> Short.SIZE;
    }
    strip.states.array()[strip.states.from() + word] = next;
    return dropped;
  }
}
