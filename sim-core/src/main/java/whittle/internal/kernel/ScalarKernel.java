package whittle.internal.kernel;

import static whittle.internal.kernel.Lanes.lessOrZero;

import whittle.internal.random.UniformMap;

/** The kernel for any JVM: plain arithmetic on whole words, eight or four users at a time. */
final class ScalarKernel implements Kernel {
  private final Lanes lanes;

  private final ScalarCounter counter;

  ScalarKernel(Lanes lanes, int states) {
    this.lanes = lanes;

    this.counter = new ScalarCounter(lanes, states);
  }

  @Override
  public Lanes lanes() {
    return lanes;
  }

  @Override
  public void drawBits(Span generators, long[] out, int words) {
    ScalarDraws.drawBits(generators, out, words);
  }

  @Override
  public void advanceUniform(
      Span generators, UniformMap map, Span chunk, ServiceMask mask, int amount, Draws draws) {
    ScalarDraws.drawUniform(lanes, generators, map, chunk.length(), draws);
    advance(chunk, mask, amount, draws.values);
  }

  @Override
  public int sparePasses() {
    return lanes.perWord() / 2;
  }

  @Override
  public void mask(Span chunk, ServedStates served, long[] mask) {
    if (served.thresholds() > lanes.perWord()) {
      maskByTable(chunk, served.table, mask);
      return;
    }
    long[] queues = chunk.array();
    int from = chunk.from();
    int words = chunk.length();
    for (int next = 0; next == 0 || next < served.thresholds(); next += 2) {
      long first = served.addends[next];
      long second = served.addends[next + 1];
      long keep = next == 0 ? 0 : -1;
      for (int i = 0; i < words; i++) {
        mask[i] = (mask[i] & keep) ^ (queues[from + i] + first) ^ (queues[from + i] + second);
      }
    }
  }

  /** Looks each user up, which takes no longer for many thresholds than for few. */
  void maskByTable(Span chunk, byte[] table, long[] mask) {
    long[] states = chunk.array();
    int from = chunk.from();
    int words = chunk.length();
    if (lanes.bits() == Byte.SIZE) {
      long even = lanes.evenLanes();
      for (int i = 0; i < words; i++) {
        mask[i] =
            lookUpFour(table, states[from + i] & even)
                | lookUpFour(table, states[from + i] >>> Byte.SIZE & even) << Byte.SIZE;
      }
    } else {
      for (int i = 0; i < words; i++) {
        mask[i] = lookUpFour(table, states[from + i]) << Byte.SIZE;
      }
    }
  }

  @Override
  public int countEqual(Span chunk, int from, int to, int state) {
    long wanted = lanes.broadcast(state);
    long tops = lanes.tops();
    int count = 0;
    for (int i = from; i < to; i++) {
      count += Long.bitCount((tops - (chunk.get(i) ^ wanted)) & tops);
    }
    return count;
  }

  @Override
  public void toggleEqual(Span chunk, long[] mask, int from, int to, int state) {
    long wanted = lanes.broadcast(state);
    long tops = lanes.tops();
    for (int i = from; i < to; i++) {
      mask[i] ^= (tops - (chunk.get(i) ^ wanted)) & tops;
    }
  }

  @Override
  public void lookUp(ByteLaw law, Draws draws, int words) {
    long[] bits = draws.bits;
    long[] out = draws.values;
    int half = GROUP / 2;
    for (int i = 0; i < words; i++) {
      int from = 2 * i - (i & (half - 1));
      out[i] =
          lookUpFour(law.values, bits[from])
              | lookUpFour(law.values, bits[from + half]) << Byte.SIZE;
    }
    for (int first = 0; first < words; first += Long.SIZE) {
      draws.toRedraw[first / Long.SIZE] = undecided(out, first, Math.min(words, first + Long.SIZE));
    }
  }

  /** Returns a bit for each of these words that has a top bit, with no branch to mispredict. */
  private static long undecided(long[] out, int from, int to) {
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
  public int load(byte[] states, int from, Span chunk, int words) {
    long union = 0;
    for (int i = 0; i < words; i++) {
      long word = (long) EIGHT_BYTES.get(states, from + Long.BYTES * i);
      chunk.array()[chunk.from() + i] = word;
      union |= word;
    }
    return (byte) lanes.union(union);
  }

  @Override
  public int load(short[] states, int from, Span chunk, int words) {
    long union = 0;
    for (int i = 0, at = from; i < words; i++, at += 4) {
      long word =
          (char) states[at]
              | (long) (char) states[at + 1] << 16
              | (long) (char) states[at + 2] << 32
              | (long) states[at + 3] << 48;
      chunk.array()[chunk.from() + i] = word;
      union |= word;
    }
    return (short) lanes.union(union);
  }

  @Override
  public void store(ServiceMask mask, int words, byte[] out, int from) {
    if (lanes.bits() == Byte.SIZE) {
      for (int i = 0; i < words; i++) {
        EIGHT_BYTES.set(
            out, from + Long.BYTES * i, mask.word(i) >>> (Byte.SIZE - 1) & Lanes.BYTES.ones());
      }
      return;
    }
    for (int i = 0; i < words; i += 2) {
      EIGHT_BYTES.set(
          out,
          from + Integer.BYTES * i,
          narrow(mask.word(i)) | narrow(mask.word(i + 1)) << Integer.SIZE);
    }
  }

  /** Returns the top bits of four short lanes as four bytes. */
  private static long narrow(long word) {
    long ones = word >>> (Short.SIZE - 1) & Lanes.SHORTS.ones();
    long pairs = (ones | ones >>> Byte.SIZE) & EVEN_DRAWS;
    return (pairs | pairs >>> Short.SIZE) & 0xFFFF_FFFFL;
  }

  @Override
  public int advance(Span chunk, ServiceMask mask, int amount, long[] arrivals) {
    Span source = mask.words();
    long addend = mask.addend();
    long[] queues = chunk.array();
    int from = chunk.from();
    int words = chunk.length();
    long tops = lanes.tops();
    long amounts = lanes.broadcast(amount);
    int down = lanes.bits() - 1;
    long union = 0;
    for (int i = 0; i < words; i++) {
      long served = (source.get(i) + addend) & tops;
      long next =
          lessOrZero(queues[from + i], (served - (served >>> down)) & amounts, tops, down)
              + arrivals[i];
      queues[from + i] = next;
      union |= next;
    }
    return lanes.union(union);
  }

  @Override
  public long clip(Span chunk, int buffer) {
    long[] queues = chunk.array();
    int from = chunk.from();
    int words = chunk.length();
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
  public void count(Span chunk, int ceiling, Bins bins, Histogram into) {
    counter.count(chunk, ceiling, into);
  }
}
