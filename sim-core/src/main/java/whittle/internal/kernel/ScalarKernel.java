package whittle.internal.kernel;

import static whittle.internal.kernel.Lanes.lessOrZero;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import whittle.internal.random.UniformMap;

/** The kernel for any JVM: plain arithmetic on whole words, eight or four users at a time. */
final class ScalarKernel implements Kernel {
  /** Neighbours count into separate tallies, so equal queues do not wait on one another. */
  private static final int TALLIES = 4;

  private final Lanes lanes;
  private final int[] tallies;
  private long[] bits = new long[0];

  ScalarKernel(Lanes lanes, int states) {
    this.lanes = lanes;
    this.tallies = new int[TALLIES * Math.max(states, 1 << Byte.SIZE)];
  }

  @Override
  public Lanes lanes() {
    return lanes;
  }

  @Override
  public int mostMarks() {
    return lanes.perWord() / 2;
  }

  @Override
  public void drawBits(Span generators, long[] out, int words) {
    long[] state = generators.array();
    for (int generator = 0; generator < GROUP; generator++) {
      int at = generators.from() + generator;
      long s0 = state[at];
      long s1 = state[GROUP + at];
      long s2 = state[2 * GROUP + at];
      long s3 = state[3 * GROUP + at];
      for (int i = generator; i < words; i += GROUP) {
        out[i] = Long.rotateLeft(s0 + s3, 23) + s0;
        long shifted = s1 << 17;
        s2 ^= s0;
        s3 ^= s1;
        s1 ^= s2;
        s0 ^= s3;
        s2 ^= shifted;
        s3 = Long.rotateLeft(s3, 45);
      }
      state[at] = s0;
      state[GROUP + at] = s1;
      state[2 * GROUP + at] = s2;
      state[3 * GROUP + at] = s3;
    }
  }

  @Override
  public void advanceUniform(
      Span generators, UniformMap map, Span block, Marks marks, int amount, long[] arrivals) {
    int words = block.length();
    drawUniform(generators, map, words, arrivals);
    long reaching = lanes.reaching(map.bound());
    long reached = 0;
    for (int i = 0; i < words; i++) {
      reached |= arrivals[i] + reaching;
    }
    Arrays.fill(arrivals, words, words + COLUMNS, (reached & lanes.tops()) == 0 ? 0 : map.bound());
    advance(block, marks, amount, arrivals);
  }

  private void drawUniform(Span generators, UniformMap map, int words, long[] out) {
    long multiplier = map.multiplier();
    int shift = map.shift();
    long mask = map.pairMask();
    if (lanes.bits() == Short.SIZE) {
      drawBits(generators, out, words);
      for (int i = 0; i < words; i++) {
        out[i] = mapWord(out[i], multiplier, shift, mask, Short.SIZE);
      }
      return;
    }
    if (bits.length < 2 * words) {
      bits = new long[2 * words];
    }
    long[] drawn = bits;
    drawBits(generators, drawn, 2 * words);
    int half = GROUP / 2;
    for (int i = 0; i < words; i++) {
      int from = 2 * i - (i & (half - 1));
      long first = mapWord(drawn[from], multiplier, shift, mask, Byte.SIZE);
      long second = mapWord(drawn[from + half], multiplier, shift, mask, Byte.SIZE);
      out[i] = first | second << Short.SIZE;
    }
  }

  /** Maps four draws, and puts each odd one {@code gap} bits above the even one before it. */
  private static long mapWord(long draws, long multiplier, int shift, long mask, int gap) {
    long even = (((draws & EVEN_DRAWS) * multiplier) >>> shift) & mask;
    long odd = ((((draws >>> Short.SIZE) & EVEN_DRAWS) * multiplier) >>> shift) & mask;
    return even | odd << gap;
  }

  @Override
  public void mark(Span block, long[] marks, long[] edges, int offset) {
    long[] queues = block.array();
    int from = block.from();
    int words = block.length();
    for (int edge = offset; edge < offset + EDGES && (edge == 0 || edges[edge] != 0); edge += 2) {
      long first = edges[edge];
      long second = edges[edge + 1];
      long keep = edge == 0 ? 0 : -1;
      for (int i = 0; i < words; i++) {
        marks[i] = (marks[i] & keep) ^ (queues[from + i] + first) ^ (queues[from + i] + second);
      }
    }
  }

  @Override
  public int tableStates() {
    return 0;
  }

  @Override
  public void markByTable(Span block, long[] marks, byte[] table) {
    for (int i = 0; i < block.length(); i++) {
      long served = 0;
      for (int bit = 0; bit < Long.SIZE; bit += lanes.bits()) {
        served |= (long) (table[(int) (block.get(i) >>> bit) & (TABLE - 1)] >>> 31) << bit;
      }
      marks[i] = served << (lanes.bits() - 1);
    }
  }

  @Override
  public int countEqual(Span block, int from, int to, int state) {
    long wanted = lanes.broadcast(state);
    long tops = lanes.tops();
    int count = 0;
    for (int i = from; i < to; i++) {
      count += Long.bitCount((tops - (block.get(i) ^ wanted)) & tops);
    }
    return count;
  }

  @Override
  public void markEqual(Span block, long[] marks, int from, int to, int state) {
    long wanted = lanes.broadcast(state);
    long tops = lanes.tops();
    for (int i = from; i < to; i++) {
      marks[i] ^= (tops - (block.get(i) ^ wanted)) & tops;
    }
  }

  @Override
  public void lookUp(ByteLaw law, long[] draws, long[] out, int words) {
    int half = GROUP / 2;
    for (int i = 0; i < words; i++) {
      int from = 2 * i - (i & (half - 1));
      out[i] =
          lookUpFour(law.values, draws[from])
              | lookUpFour(law.values, draws[from + half]) << Byte.SIZE;
    }
    for (int first = 0; first < words; first += Long.SIZE) {
      out[words + first / Long.SIZE] = unsettled(out, first, Math.min(words, first + Long.SIZE));
    }
  }

  /** Returns a bit for each of these words that has a top bit, with no branch to mispredict. */
  private static long unsettled(long[] out, int from, int to) {
    long bits = 0;
    for (int word = to - Byte.SIZE; word >= from; word -= Byte.SIZE) {
      long tops = 0;
      for (int i = 0; i < Byte.SIZE; i++) {
        tops |= (out[word + i] & Lanes.BYTES.tops()) >>> (Byte.SIZE - 1 - i);
      }
      tops |= tops >>> 32;
      tops |= tops >>> 16;
      bits = bits << Byte.SIZE | ((tops | tops >>> 8) & 0xFF);
    }
    return bits;
  }

  private static long lookUpFour(byte[] table, long draws) {
    int mask = table.length - 1;
    return (table[(int) draws & mask] & 0xFFL)
        | (table[(int) (draws >>> 16) & mask] & 0xFFL) << 16
        | (table[(int) (draws >>> 32) & mask] & 0xFFL) << 32
        | (table[(int) (draws >>> 48) & mask] & 0xFFL) << 48;
  }

  @Override
  public int load(byte[] states, int from, Span block, int words) {
    long union = 0;
    for (int i = 0; i < words; i++) {
      long word = (long) EIGHT_BYTES.get(states, from + Long.BYTES * i);
      block.array()[block.from() + i] = word;
      union |= word;
    }
    return (byte) lanes.union(union);
  }

  @Override
  public int load(short[] states, int from, Span block, int words) {
    long union = 0;
    for (int i = 0, at = from; i < words; i++, at += 4) {
      long word =
          (char) states[at]
              | (long) (char) states[at + 1] << 16
              | (long) (char) states[at + 2] << 32
              | (long) states[at + 3] << 48;
      block.array()[block.from() + i] = word;
      union |= word;
    }
    return (short) lanes.union(union);
  }

  @Override
  public void store(Marks served, int words, byte[] mask, int from) {
    Span marks = served.words();
    long edge = served.edge();
    if (lanes.bits() == Byte.SIZE) {
      for (int i = 0; i < words; i++) {
        EIGHT_BYTES.set(
            mask,
            from + Long.BYTES * i,
            (marks.get(i) + edge) >>> (Byte.SIZE - 1) & Lanes.BYTES.ones());
      }
      return;
    }
    for (int i = 0; i < words; i += 2) {
      EIGHT_BYTES.set(
          mask,
          from + Integer.BYTES * i,
          narrow(marks.get(i) + edge) | narrow(marks.get(i + 1) + edge) << Integer.SIZE);
    }
  }

  /** Returns the marks of four short lanes as four bytes. */
  private static long narrow(long marks) {
    long ones = marks >>> (Short.SIZE - 1) & Lanes.SHORTS.ones();
    long pairs = (ones | ones >>> Byte.SIZE) & EVEN_DRAWS;
    return (pairs | pairs >>> Short.SIZE) & 0xFFFF_FFFFL;
  }

  @Override
  public int advance(Span block, Marks marked, int amount, long[] arrivals) {
    Span marks = marked.words();
    long edge = marked.edge();
    long[] queues = block.array();
    int from = block.from();
    int words = block.length();
    long tops = lanes.tops();
    long amounts = lanes.broadcast(amount);
    int down = lanes.bits() - 1;
    long union = 0;
    for (int i = 0; i < words; i++) {
      long served = (marks.get(i) + edge) & tops;
      long next =
          lessOrZero(queues[from + i], (served - (served >>> down)) & amounts, tops, down)
              + arrivals[i];
      queues[from + i] = next;
      union |= next;
    }
    return lanes.union(union);
  }

  @Override
  public long clip(Span block, int buffer) {
    long[] queues = block.array();
    int from = block.from();
    int words = block.length();
    long tops = lanes.tops();
    long full = lanes.broadcast(buffer);
    long evenLanes = lanes.evenLanes();
    long evenPairs = lanes.evenPairs();
    int width = lanes.bits();
    long dropped = 0;
    for (int i = 0; i < words; i++) {
      long excess = lessOrZero(queues[from + i], full, tops, width - 1);
      queues[from + i] -= excess;
      long pairs = (excess + (excess >>> width)) & evenLanes;
      dropped += (pairs + (pairs >>> (2 * width))) & evenPairs;
    }
    return Lanes.sumHalves(dropped);
  }

  @Override
  public int count(Span block, int limit, int @Nullable [] knots, int[] histogram, int offset) {
    if (lanes.bits() == Byte.SIZE) {
      tallyBytes(block);
    } else {
      tallyShorts(block);
    }
    int top = 0;
    for (int value = 0; value <= limit; value++) {
      int at = TALLIES * value;
      int users = tallies[at] + tallies[at + 1] + tallies[at + 2] + tallies[at + 3];
      histogram[offset + value] = users;
      top = users > 0 ? value : top;
    }
    Arrays.fill(tallies, 0, TALLIES * (top + 1), 0);
    return top;
  }

  private void tallyBytes(Span block) {
    long[] queues = block.array();
    int from = block.from();
    int words = block.length();
    int[] counts = tallies;
    for (int i = 0; i < words; i++) {
      int low = (int) queues[from + i];
      int high = (int) (queues[from + i] >>> Integer.SIZE);
      counts[TALLIES * (low & 0xFF)]++;
      counts[TALLIES * ((low >>> 8) & 0xFF) + 1]++;
      counts[TALLIES * ((low >>> 16) & 0xFF) + 2]++;
      counts[TALLIES * (low >>> 24) + 3]++;
      counts[TALLIES * (high & 0xFF)]++;
      counts[TALLIES * ((high >>> 8) & 0xFF) + 1]++;
      counts[TALLIES * ((high >>> 16) & 0xFF) + 2]++;
      counts[TALLIES * (high >>> 24) + 3]++;
    }
  }

  private void tallyShorts(Span block) {
    long[] queues = block.array();
    int from = block.from();
    int words = block.length();
    int[] counts = tallies;
    for (int i = 0; i < words; i++) {
      long word = queues[from + i];
      counts[TALLIES * (char) word]++;
      counts[TALLIES * (char) (word >>> 16) + 1]++;
      counts[TALLIES * (char) (word >>> 32) + 2]++;
      counts[TALLIES * (char) (word >>> 48) + 3]++;
    }
  }
}
