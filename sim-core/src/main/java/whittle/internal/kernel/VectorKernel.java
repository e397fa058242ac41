package whittle.internal.kernel;

import static jdk.incubator.vector.VectorOperators.ADD;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.XOR;

import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorSpecies;
import org.jspecify.annotations.Nullable;
import whittle.internal.random.UniformMap;

/**
 * {@link ScalarKernel}'s passes on the Vector API.
 *
 * <p>No vector is passed to or returned from a method here or in the other vector classes, although
 * that repeats some lines: if the JIT declined to inline such a method, every vector would be
 * allocated.
 */
final class VectorKernel implements Kernel {
  static final int HALF = GROUP / 2;
  static final VectorSpecies<Long> LONGS =
      LongVector.SPECIES_PREFERRED.length() > HALF
          ? LongVector.SPECIES_512
          : LongVector.SPECIES_PREFERRED;
  static final int STEP = LONGS.length();

  static {
    rehearse(Lanes.BYTES);
    rehearse(Lanes.SHORTS);
  }

  private final Lanes lanes;

  private final VectorAdvancer advancer;
  private final VectorCounter counter;
  private final VectorKnots atKnots = new VectorKnots();
  private final ScalarKernel scalar;

  VectorKernel(Lanes lanes, int states) {
    this.lanes = lanes;
    this.advancer = new VectorAdvancer(lanes);
    this.counter = new VectorCounter(lanes);
    this.scalar = new ScalarKernel(lanes, states);
  }

  /**
   * Runs every pass once before any is hot. The JDK looks operators up in one shared method. If C2
   * compiles that before it has seen them all, it traps, and JDK 17 may then allocate the vectors
   * of every later loop for as long as the JVM runs.
   */
  private static void rehearse(Lanes lanes) {
    Kernel kernel = new VectorKernel(lanes, 1);
    for (Pass pass : Pass.values()) {
      pass.trial(kernel, 2 * GROUP).run();
    }
  }

  @Override
  public Lanes lanes() {
    return lanes;
  }

  @Override
  public int mostMarks() {
    return STEP * lanes.perWord() / 2;
  }

  @Override
  public void drawBits(Span generators, long[] out, int words) {
    VectorDraws.drawBits(generators, out, words);
  }

  @Override
  public void advanceUniform(
      Span generators, UniformMap map, Span block, Marks marks, int amount, long[] arrivals) {
    if (lanes.bits() == Short.SIZE) {
      VectorDraws.drawShorts(generators, map, block.length(), arrivals);
      advance(block, marks, amount, arrivals);
      return;
    }
    for (int generator = 0; generator < HALF; generator += STEP) {
      VectorDraws.advanceBytes(generators, generator, map, block, marks, amount, arrivals);
    }
  }

  @Override
  public void mark(Span block, long[] marks, long[] edges, int offset) {
    long[] queues = block.array();
    int from = block.from();
    int words = block.length();
    long edge0 = edges[offset];
    long edge1 = edges[offset + 1];
    long edge2 = edges[offset + 2];
    long edge3 = edges[offset + 3];
    long edge4 = edges[offset + 4];
    long edge5 = edges[offset + 5];
    long keep = offset == 0 ? 0 : -1;
    for (int i = 0; i < words; i += STEP) {
      LongVector queue = LongVector.fromArray(LONGS, queues, from + i);
      LongVector.fromArray(LONGS, marks, i)
          .and(keep)
          .lanewise(XOR, queue.add(edge0))
          .lanewise(XOR, queue.add(edge1))
          .lanewise(XOR, queue.add(edge2))
          .lanewise(XOR, queue.add(edge3))
          .lanewise(XOR, queue.add(edge4))
          .lanewise(XOR, queue.add(edge5))
          .intoArray(marks, i);
    }
  }

  @Override
  public int tableStates() {
    return lanes.bits() == Byte.SIZE ? 2 * VectorTables.BYTES : 0;
  }

  @Override
  public void markByTable(Span block, long[] marks, byte[] table) {
    VectorTables.mark(block, marks, table);
  }

  @Override
  public int countEqual(Span block, int from, int to, int state) {
    long[] states = block.array();
    long wanted = lanes.broadcast(state);
    long tops = lanes.tops();
    long down = lanes.bits() - 1L;
    LongVector others = LongVector.zero(LONGS);
    for (int i = block.from() + from; i < block.from() + to; i += STEP) {
      others =
          others.add(
              LongVector.fromArray(LONGS, states, i)
                  .lanewise(XOR, wanted)
                  .add(tops - lanes.ones())
                  .and(tops)
                  .lanewise(LSHR, down));
    }
    long sums = others.reduceLanes(ADD);
    long pairs = (sums & Lanes.BYTES.evenLanes()) + (sums >>> Byte.SIZE & Lanes.BYTES.evenLanes());
    return (to - from) * lanes.perWord() - (int) ((pairs * Lanes.SHORTS.ones()) >>> 48);
  }

  @Override
  public void markEqual(Span block, long[] marks, int from, int to, int state) {
    long[] states = block.array();
    int first = block.from();
    long wanted = lanes.broadcast(state);
    long lows = ~lanes.tops();
    for (int i = from; i < to; i += STEP) {
      LongVector.fromArray(LONGS, states, first + i)
          .lanewise(XOR, wanted)
          .add(lows)
          .lanewise(XOR, -1)
          .lanewise(XOR, LongVector.fromArray(LONGS, marks, i))
          .intoArray(marks, i);
    }
  }

  @Override
  public void lookUp(ByteLaw law, long[] draws, long[] out, int words) {
    if (VectorTables.BYTES == ByteLaw.STRETCH && law.hasFewSteps) {
      VectorTables.lookUp(law, draws, out, words);
    } else {
      scalar.lookUp(law, draws, out, words);
    }
  }

  @Override
  public int load(byte[] states, int from, Span block, int words) {
    return VectorCopies.load(states, from, block, words);
  }

  @Override
  public int load(short[] states, int from, Span block, int words) {
    return VectorCopies.load(states, from, block, words);
  }

  @Override
  public void store(Marks marks, int words, byte[] mask, int from) {
    if (lanes.bits() == Byte.SIZE) {
      VectorCopies.storeBytes(marks.words(), marks.edge(), words, mask, from);
    } else {
      scalar.store(marks, words, mask, from);
    }
  }

  @Override
  public int advance(Span block, Marks marks, int amount, long[] arrivals) {
    return advancer.advance(block, marks.words(), marks.edge(), amount, arrivals);
  }

  @Override
  public long clip(Span block, int buffer) {
    return advancer.clip(block, buffer);
  }

  @Override
  public int count(Span block, int limit, int @Nullable [] knots, int[] histogram, int offset) {
    return limit > counter.mostCounted()
        ? scalar.count(block, limit, knots, histogram, offset)
        : counter.count(block, limit, knots, histogram, offset);
  }

  @Override
  public int count(
      Shortcut shortcut,
      Span block,
      int limit,
      int @Nullable [] knots,
      int[] histogram,
      int offset) {
    if (limit > counter.mostCounted() || (shortcut == Shortcut.BY_TABLE && STEP < COLUMNS)) {
      return count(block, limit, knots, histogram, offset);
    }
    return switch (shortcut) {
      case AT_KNOTS -> atKnots.count(block, limit, knots, histogram, offset);
      case BY_TABLE -> counter.countByTable(block, limit, histogram, offset);
      case CROWDED -> counter.countCrowded(block, limit, histogram, offset);
    };
  }
}
