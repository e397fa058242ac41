package whittle.internal.kernel;

import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;
import whittle.internal.random.UniformMap;

/**
 * {@link ScalarKernel}'s loops on the Vector API.
 *
 * <p>No vector is passed to or returned from a method here or in the other vector classes, although
 * that repeats some lines: if the JIT declined to inline such a method, every vector would be
 * allocated.
 */
final class VectorKernel implements Kernel {
  static final int HALF = GROUP / 2;
  static final VectorSpecies<Long> LONGS =
      VectorSpecies.of(
          long.class,
          VectorShape.forBitSize(
              KernelProvider.FORCED_BITS > 0
                  ? KernelProvider.FORCED_BITS
                  : Math.min(COLUMNS * Long.SIZE, LongVector.SPECIES_PREFERRED.vectorBitSize())));
  static final int STEP = LONGS.length();

  /** Sorting pays where so many states lie above the last bin edge. */
  private static final int LEAST_SORTED_STATES = 2 * Bins.EDGES;

  static {
    useEveryOperator(Lanes.BYTES);
    useEveryOperator(Lanes.SHORTS);
  }

  private final Lanes lanes;
  private final boolean narrow;
  private final boolean shuffles;
  private final VectorCounter counter;
  private final ScalarKernel scalar;

  VectorKernel(Lanes lanes, int states, boolean shuffles) {
    this.lanes = lanes;
    this.narrow = lanes.bits() == Byte.SIZE;
    this.shuffles = shuffles && narrow;
    this.counter = new VectorCounter(lanes);
    this.scalar = new ScalarKernel(lanes, states);
  }

  /**
   * Runs every loop once before any is hot. The JDK looks operators up in one shared method. If C2
   * compiles that before it has seen them all, it traps, and JDK 17 may then allocate the vectors
   * of every later loop for as long as the JVM runs.
   */
  private static void useEveryOperator(Lanes lanes) {
    SampleCalls calls = new SampleCalls(new VectorKernel(lanes, SampleCalls.STATES, true));
    for (KernelLevel level : KernelLevel.values()) {
      calls.addedBy(level).forEach(Runnable::run);
    }
  }

  @Override
  public Lanes lanes() {
    return lanes;
  }

  @Override
  public void mask(Span chunk, ServedStates served, long[] mask) {
    try {
      if (masksByTable(served)) {
        VectorInliningBarrier.MASK_BY_TABLE.handle.invokeExact(chunk, mask, served.table);
        return;
      }
      if (served.thresholds() > STEP * lanes.perWord()) {
        scalar.maskByTable(chunk, served.table, mask);
        return;
      }
      for (int next = 0; next == 0 || next < served.thresholds(); next += ServedStates.PER_PASS) {
        VectorInliningBarrier.APPLY_THRESHOLDS.handle.invokeExact(
            chunk, mask, served.addends, next, next == 0 ? 0L : -1L);
      }
    } catch (Throwable thrown) {
      throw VectorInliningBarrier.unchecked(thrown);
    }
  }

  private boolean masksByTable(ServedStates served) {
    return shuffles
        && served.thresholds() > ServedStates.PER_PASS
        && served.top() < 2 * VectorTables.BYTES;
  }

  @Override
  public int sparePasses() {
    return STEP * lanes.perWord() / 2;
  }

  @Override
  public int countEqual(Span chunk, int from, int to, int state) {
    try {
      return (int)
          VectorInliningBarrier.COUNT_EQUAL.handle.invokeExact(lanes, chunk, from, to, state);
    } catch (Throwable thrown) {
      throw VectorInliningBarrier.unchecked(thrown);
    }
  }

  @Override
  public void toggleEqual(Span chunk, long[] mask, int from, int to, int state) {
    try {
      VectorInliningBarrier.TOGGLE_EQUAL.handle.invokeExact(lanes, chunk, mask, from, to, state);
    } catch (Throwable thrown) {
      throw VectorInliningBarrier.unchecked(thrown);
    }
  }

  @Override
  public void drawBits(Span generators, long[] out, int words) {
    try {
      VectorInliningBarrier.DRAW_BITS.handle.invokeExact(generators, out, words);
    } catch (Throwable thrown) {
      throw VectorInliningBarrier.unchecked(thrown);
    }
  }

  @Override
  public void lookUp(ByteLaw law, Draws draws, int words) {
    Segments segments = law.segments(VectorTables.BYTES);
    if (shuffles && VectorTables.BYTES >= Segments.FEWEST && segments.haveFewSteps) {
      VectorTables.lookUp(segments, draws, words);
    } else {
      scalar.lookUp(law, draws, words);
    }
  }

  @Override
  public int advance(Span chunk, ServiceMask mask, int amount, long[] arrivals) {
    VectorInliningBarrier loop =
        narrow ? VectorInliningBarrier.ADVANCE_BYTES : VectorInliningBarrier.ADVANCE_SHORTS;
    try {
      return (int) loop.handle.invokeExact(chunk, mask.words(), mask.addend(), amount, arrivals);
    } catch (Throwable thrown) {
      throw VectorInliningBarrier.unchecked(thrown);
    }
  }

  @Override
  public void advanceUniform(
      Span generators, UniformMap map, Span chunk, ServiceMask mask, int amount, Draws draws) {
    if (narrow) {
      for (int generator = 0; generator < HALF; generator += STEP) {
        VectorDraws.advanceBytes(generators, generator, map, chunk, mask, amount, draws);
      }
      return;
    }
    try {
      VectorInliningBarrier.DRAW_SHORTS.handle.invokeExact(generators, map, chunk.length(), draws);
    } catch (Throwable thrown) {
      throw VectorInliningBarrier.unchecked(thrown);
    }
    advance(chunk, mask, amount, draws.values);
  }

  @Override
  public long clip(Span chunk, int buffer) {
    VectorInliningBarrier loop =
        narrow ? VectorInliningBarrier.CLIP_BYTES : VectorInliningBarrier.CLIP_SHORTS;
    try {
      return (long) loop.handle.invokeExact(chunk, buffer);
    } catch (Throwable thrown) {
      throw VectorInliningBarrier.unchecked(thrown);
    }
  }

  /** The one place that chooses how to count. */
  @Override
  public void count(Span chunk, int ceiling, Bins bins, Histogram into) {
    try {
      if (ceiling > counter.mostCounted()) {
        scalar.count(chunk, ceiling, bins, into);
      } else if (isWorthSorting(chunk, ceiling, bins, into)) {
        VectorInliningBarrier.COUNT_SORTED.handle.invokeExact(counter, chunk, ceiling, into);
      } else {
        VectorInliningBarrier.COUNT.handle.invokeExact(counter, chunk, ceiling, bins, into);
      }
    } catch (Throwable thrown) {
      throw VectorInliningBarrier.unchecked(thrown);
    }
  }

  private boolean isWorthSorting(Span chunk, int ceiling, Bins bins, Histogram last) {
    return narrow
        && ceiling - bins.edge(Bins.EDGES - 1) >= LEAST_SORTED_STATES
        && chunk.length() % (VectorSorter.ROWS * STEP) == 0
        && last.isTopHeavy(chunk.length() * Long.BYTES);
  }

  @Override
  public int load(byte[] states, int from, Span chunk, int words) {
    try {
      return (int) VectorInliningBarrier.LOAD_BYTES.handle.invokeExact(states, from, chunk, words);
    } catch (Throwable thrown) {
      throw VectorInliningBarrier.unchecked(thrown);
    }
  }

  @Override
  public int load(short[] states, int from, Span chunk, int words) {
    try {
      return (int) VectorInliningBarrier.LOAD_SHORTS.handle.invokeExact(states, from, chunk, words);
    } catch (Throwable thrown) {
      throw VectorInliningBarrier.unchecked(thrown);
    }
  }

  @Override
  public void store(ServiceMask mask, int words, byte[] out, int from) {
    if (!narrow) {
      scalar.store(mask, words, out, from);
      return;
    }
    try {
      VectorInliningBarrier.STORE_BYTES.handle.invokeExact(
          mask.words(), mask.addend(), words, out, from);
    } catch (Throwable thrown) {
      throw VectorInliningBarrier.unchecked(thrown);
    }
  }
}
