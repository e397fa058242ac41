package whittle.internal.engine.users;

import java.util.List;
import java.util.stream.IntStream;
import org.agrona.BitUtil;
import whittle.internal.arm.Dynamics;
import whittle.internal.kernel.Kernel;
import whittle.internal.kernel.Lanes;
import whittle.internal.random.DiscreteLaw;
import whittle.internal.rules.RowLaws;
import whittle.internal.selection.Marks;
import whittle.internal.selection.Strip;

/**
 * Moves any arm by look-ups: a user's state and mark give its row, a few random bits give the
 * outcome of the row's law, and the two give the next state.
 */
final class TableMover implements Mover {
  private static final int PREFIXES = 1 << DiscreteLaw.PREFIX_BITS;

  /** An entry is the next state, with the packets dropped above it; or else it is this. */
  private static final int UNSETTLED = -1;

  private final RowLaws laws;

  /** By a lane that has the state and, on top, the mark. */
  private final int[] rows;

  /** By row and outcome. */
  private final int[][] entries;

  // The same for byte lanes, flat, in lengths that are powers of 2 so that no index needs a check.
  // Outcomes count from 1 there, and each row's entry 0 is for a draw that is unsettled.
  private final long[] starts = new long[1 << Byte.SIZE];
  private final byte[] outcomes;
  private final int[] flatEntries;

  TableMover(RowLaws laws) {
    Dynamics arm = laws.arm();
    this.laws = laws;
    entries = new int[arm.rows()][];
    for (int row = 0; row < arm.rows(); row++) {
      entries[row] = new int[arm.chances(row).length];
      arm.targets(row, entries[row]);
      for (int outcome = 0; outcome < entries[row].length; outcome++) {
        entries[row][outcome] |= arm.dropped(row, outcome) << Short.SIZE;
      }
    }
    int mark = 1 << (Mover.lanes(arm).bits() - 1);
    rows = new int[mark + arm.states()];
    for (int state = 0; state < arm.states(); state++) {
      rows[state] = arm.row(state, false);
      rows[mark + state] = arm.row(state, true);
    }
    int flatRows = rows.length <= starts.length ? arm.rows() : 0;
    List<DiscreteLaw> distinct =
        IntStream.range(0, flatRows).mapToObj(laws::of).distinct().toList();
    int width = arm.mostOutcomes() + 1;
    outcomes = new byte[BitUtil.findNextPositivePowerOfTwo(distinct.size() * PREFIXES)];
    flatEntries = new int[BitUtil.findNextPositivePowerOfTwo(flatRows * width)];
    for (int i = 0; i < distinct.size() * PREFIXES; i++) {
      outcomes[i] = (byte) (distinct.get(i / PREFIXES).settled(i % PREFIXES) + 1);
    }
    for (int row = 0; row < flatRows; row++) {
      flatEntries[row * width] = UNSETTLED;
      System.arraycopy(entries[row], 0, flatEntries, row * width + 1, entries[row].length);
    }
    for (int lane = 0; flatRows > 0 && lane < rows.length; lane++) {
      starts[lane] =
          ((long) rows[lane] * width) << Integer.SIZE
              | (long) distinct.indexOf(laws.of(rows[lane])) * PREFIXES;
    }
  }

  @Override
  public void draw(Block block, Kernel kernel, long[] luck, long[] scratch) {
    kernel.drawBits(
        block.generators(), luck, block.strip().states.length() * kernel.lanes().perWord() / 4);
  }

  @Override
  public long move(Block block, Marks marks, Kernel kernel, long[] luck) {
    Strip strip = block.strip();
    int perWord = strip.lanes.perWord();
    long dropped = 0;
    for (int word = 0; word * perWord < strip.users; word++) {
      if (strip.lanes.bits() == Byte.SIZE) {
        long stop = moveSettledBytes(strip, marks, luck, word, strip.users / perWord);
        word = (int) stop;
        dropped += stop >>> Integer.SIZE;
      }
      if (word * perWord < strip.users) {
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

    long dropped = 0;
    int word = from;
    for (; word < to; word++) {
      long lanes = states[first + word] | (marks.word(word) & Lanes.BYTES.tops());
      long low = moveFour((int) lanes, luck[2 * word]);
      long high = moveFour((int) (lanes >>> Integer.SIZE), luck[2 * word + 1]);
      if ((low | high) < 0) {
        break;
      }
      states[first + word] = (low & 0xFFFF_FFFFL) | high << Integer.SIZE;
      dropped += (low >>> Integer.SIZE) + (high >>> Integer.SIZE);
    }
    return dropped << Integer.SIZE | word;
  }

  /**
   * Returns four users' next states, with their drops in the upper half; negative if one is
   * unsettled. As a loop, this makes a slot half as long again.
   */
  private long moveFour(int lanes, long draws) {
    int a = entry(lanes, (int) draws);
    int b = entry(lanes >>> 8, (int) (draws >>> 16));
    int c = entry(lanes >>> 16, (int) (draws >>> 32));
    int d = entry(lanes >>> 24, (int) (draws >>> 48));
    int drops = ((a + b + c + d) >>> Short.SIZE) | ((a | b | c | d) & Integer.MIN_VALUE);
    int next = (a & 0xFF) | (b & 0xFF) << 8 | (c & 0xFF) << 16 | d << 24;
    return (long) drops << Integer.SIZE | (next & 0xFFFF_FFFFL);
  }

  private int entry(int lane, int draw) {
    long start = starts[lane & 0xFF & (starts.length - 1)];
    int outcome = outcomes[((int) start + (draw & (PREFIXES - 1))) & (outcomes.length - 1)] & 0xFF;
    return flatEntries[((int) (start >>> Integer.SIZE) + outcome) & (flatEntries.length - 1)];
  }

  private long moveWord(Block block, Marks marks, long[] luck, int word) {
    Strip strip = block.strip();
    Lanes lanes = strip.lanes;
    long marked = strip.states.get(word) | (marks.word(word) & lanes.tops());
    int end = Math.min(strip.users, (word + 1) * lanes.perWord());
    long next = 0;
    long dropped = 0;
    for (int user = word * lanes.perWord(), bit = 0; user < end; user++, bit += lanes.bits()) {
      int row = rows[(int) (marked >>> bit) & lanes.mask()];
      int entry =
          entries[row][
              laws.of(row)
                  .sample((int) (luck[user >>> 2] >>> (user * Short.SIZE)), block.redraws())];
      next |= (long) (char) entry << bit;
      dropped += entry >>> Short.SIZE;
    }
    strip.states.array()[strip.states.from() + word] = next;
    return dropped;
  }
}
