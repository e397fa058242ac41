package whittle.internal.kernel;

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
  private final VectorCounter counter;
  private final VectorKnots atKnots = new VectorKnots();
  private final ScalarKernel scalar;

  VectorKernel(Lanes lanes, int states) {
    this.lanes = lanes;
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
    try {
      VectorFence.DRAW_BITS.handle.invokeExact(generators, out, words);
    } catch (Throwable thrown) {
      throw VectorFence.unchecked(thrown);
    }
  }

  @Override
  public void advanceUniform(
      Span generators, UniformMap map, Span block, Marks marks, int amount, long[] arrivals) {
    if (lanes.bits() == Short.SIZE) {
      try {
        VectorFence.DRAW_SHORTS.handle.invokeExact(generators, map, block.length(), arrivals);
      } catch (Throwable thrown) {
        throw VectorFence.unchecked(thrown);
      }
      advance(block, marks, amount, arrivals);
      return;
    }
    if (2 * STEP == COLUMNS) {
      advanceInStages(generators, map, block, marks, amount, arrivals);
      return;
    }
    for (int generator = 0; generator < HALF; generator += STEP) {
      VectorDraws.advanceBytes(generators, generator, map, block, marks, amount, arrivals);
    }
  }

  private static void advanceInStages(
      Span generators, UniformMap map, Span block, Marks marks, int amount, long[] arrivals) {
    for (int generator = 0; generator < HALF; generator += STEP) {
      VectorStages.draw(generators, generator, block.length(), arrivals);
    }
    int highestIdle = Byte.MAX_VALUE;
    if (marks.areStatesOf(block)) {
      highestIdle = Lanes.BYTES.limitOf(marks.edge()) - 1;
    } else {
      try {
        VectorFence.SERVE.handle.invokeExact(block, marks.words(), marks.edge(), amount);
      } catch (Throwable thrown) {
        throw VectorFence.unchecked(thrown);
      }
    }
    VectorStages.arrive(map, block, highestIdle, amount, arrivals);
  }

  @Override
  public void mark(Span block, long[] marks, long[] edges, int offset) {
    try {
      VectorFence.MARK.handle.invokeExact(block, marks, edges, offset);
    } catch (Throwable thrown) {
      throw VectorFence.unchecked(thrown);
    }
  }

  @Override
  public int tableStates() {
    return lanes.bits() == Byte.SIZE ? 2 * VectorTables.BYTES : 0;
  }

  @Override
  public void markByTable(Span block, long[] marks, byte[] table) {
    try {
      VectorFence.MARK_BY_TABLE.handle.invokeExact(block, marks, table);
    } catch (Throwable thrown) {
      throw VectorFence.unchecked(thrown);
    }
  }

  @Override
  public int countEqual(Span block, int from, int to, int state) {
    try {
      return (int) VectorFence.COUNT_EQUAL.handle.invokeExact(lanes, block, from, to, state);
    } catch (Throwable thrown) {
      throw VectorFence.unchecked(thrown);
    }
  }

  @Override
  public void markEqual(Span block, long[] marks, int from, int to, int state) {
    try {
      VectorFence.MARK_EQUAL.handle.invokeExact(lanes, block, marks, from, to, state);
    } catch (Throwable thrown) {
      throw VectorFence.unchecked(thrown);
    }
  }

  @Override
  public void lookUp(ByteLaw law, long[] draws, long[] out, int words) {
    Stretches stretches = law.stretches(VectorTables.BYTES);
    if (VectorTables.BYTES >= Stretches.FEWEST && stretches.haveFewSteps) {
      VectorTables.lookUp(stretches, draws, out, words);
    } else {
      scalar.lookUp(law, draws, out, words);
    }
  }

  @Override
  public int load(byte[] states, int from, Span block, int words) {
    try {
      return (int) VectorFence.LOAD_BYTES.handle.invokeExact(states, from, block, words);
    } catch (Throwable thrown) {
      throw VectorFence.unchecked(thrown);
    }
  }

  @Override
  public int load(short[] states, int from, Span block, int words) {
    try {
      return (int) VectorFence.LOAD_SHORTS.handle.invokeExact(states, from, block, words);
    } catch (Throwable thrown) {
      throw VectorFence.unchecked(thrown);
    }
  }

  @Override
  public void store(Marks marks, int words, byte[] mask, int from) {
    if (lanes.bits() == Byte.SIZE) {
      try {
        VectorFence.STORE_BYTES.handle.invokeExact(marks.words(), marks.edge(), words, mask, from);
      } catch (Throwable thrown) {
        throw VectorFence.unchecked(thrown);
      }
    } else {
      scalar.store(marks, words, mask, from);
    }
  }

  @Override
  public int advance(Span block, Marks marks, int amount, long[] arrivals) {
    VectorFence fence =
        lanes.bits() == Byte.SIZE ? VectorFence.ADVANCE_BYTES : VectorFence.ADVANCE_SHORTS;
    try {
      return (int) fence.handle.invokeExact(block, marks.words(), marks.edge(), amount, arrivals);
    } catch (Throwable thrown) {
      throw VectorFence.unchecked(thrown);
    }
  }

  @Override
  public long clip(Span block, int buffer) {
    VectorFence fence =
        lanes.bits() == Byte.SIZE ? VectorFence.CLIP_BYTES : VectorFence.CLIP_SHORTS;
    try {
      return (long) fence.handle.invokeExact(block, buffer);
    } catch (Throwable thrown) {
      throw VectorFence.unchecked(thrown);
    }
  }

  @Override
  public int count(Span block, int limit, int @Nullable [] knots, int[] histogram, int offset) {
    if (limit > counter.mostCounted()) {
      return scalar.count(block, limit, knots, histogram, offset);
    }
    try {
      return (int)
          VectorFence.COUNT.handle.invokeExact(counter, block, limit, knots, histogram, offset);
    } catch (Throwable thrown) {
      throw VectorFence.unchecked(thrown);
    }
  }

  @Override
  public int count(
      Shortcut shortcut,
      Span block,
      int limit,
      int @Nullable [] knots,
      int[] histogram,
      int offset) {
    if (!takes(shortcut, limit)) {
      return count(block, limit, knots, histogram, offset);
    }
    if (shortcut == Shortcut.AT_KNOTS) {
      return atKnots.count(block, limit, knots, histogram, offset);
    }
    VectorFence fence =
        shortcut == Shortcut.BY_TABLE ? VectorFence.COUNT_BY_TABLE : VectorFence.COUNT_CROWDED;
    try {
      return (int) fence.handle.invokeExact(counter, block, limit, histogram, offset);
    } catch (Throwable thrown) {
      throw VectorFence.unchecked(thrown);
    }
  }

  @Override
  public boolean takes(Shortcut shortcut, int limit) {
    return limit <= counter.mostCounted() && (shortcut != Shortcut.BY_TABLE || STEP >= COLUMNS);
  }
}
