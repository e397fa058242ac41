package whittle.internal.kernel;

import static whittle.internal.kernel.Lanes.lessOrZero;

import org.jspecify.annotations.Nullable;
import whittle.internal.random.UniformMap;

/** The kernel for any JVM: plain arithmetic on whole words, eight or four users at a time. */
final class ScalarKernel implements Kernel {
  private final Lanes lanes;
  private final ScalarDraws draws;
  private final ScalarCounter counter;

  ScalarKernel(Lanes lanes, int states) {
    this.lanes = lanes;
    this.draws = new ScalarDraws(lanes);
    this.counter = new ScalarCounter(lanes, states);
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
    ScalarDraws.drawBits(generators, out, words);
  }

  @Override
  public void advanceUniform(
      Span generators, UniformMap map, Span block, Marks marks, int amount, long[] arrivals) {
    draws.drawUniform(generators, map, block.length(), arrivals);
    advance(block, marks, amount, arrivals);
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
    return counter.count(block, limit, histogram, offset);
  }
}
