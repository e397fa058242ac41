package whittle.internal.kernel;

import org.jspecify.annotations.Nullable;
import whittle.internal.random.UniformMap;

/**
 * Runs each pass on the scalar kernel until its vector twin has passed its {@link Audition}. They
 * give the same bits, so a run can move over at any moment, or never.
 */
final class MixedKernel implements Kernel {
  /** Scalar work is reported in lumps of so many words, so that threads seldom meet over it. */
  private static final int LUMP = 1 << 14;

  /**
   * A question about marking counts as a block's words, since the answer can keep it from being
   * done.
   */
  private static final int QUESTION = 1024;

  /**
   * Where a table would serve, its users are meanwhile looked up singly, at so many passes' cost.
   */
  private static final int PASSES_PER_LOOK_UP = 16;

  private final Audition audition;
  private final Kernel scalar;
  private final int states;
  private final int[] unreported = new int[Pass.values().length];
  private @Nullable Kernel vector;

  MixedKernel(Lanes lanes, int states) {
    this.audition = Audition.of(lanes);
    this.scalar = Kernels.create(false, lanes, states);
    this.states = states;
  }

  boolean usedVectors() {
    return vector != null;
  }

  /** Waits for every pass to be judged, and returns whether vectors are of use. */
  boolean prepare() {
    if (audition.await().isEmpty() && vector == null) {
      vector = Kernels.create(true, lanes(), states);
    }
    return vector != null;
  }

  /** Returns the kernel for a pass over so many words. */
  private Kernel of(Pass pass, int words) {
    if (!audition.allows(pass)) {
      unreported[pass.index()] += words;
      if (unreported[pass.index()] >= LUMP) {
        audition.noteScalar(pass, unreported[pass.index()]);
        unreported[pass.index()] = 0;
      }
      return scalar;
    }
    if (vector == null) {
      vector = Kernels.create(true, lanes(), states);
    }
    return vector;
  }

  @Override
  public Lanes lanes() {
    return scalar.lanes();
  }

  @Override
  public int mostMarks() {
    return of(Pass.MARK, QUESTION).mostMarks();
  }

  @Override
  public int tableStates() {
    return of(Pass.MARK_BY_TABLE, PASSES_PER_LOOK_UP * QUESTION).tableStates();
  }

  @Override
  public void drawBits(Span generators, long[] out, int words) {
    of(Pass.DRAW_BITS, words).drawBits(generators, out, words);
  }

  @Override
  public void advanceUniform(
      Span generators, UniformMap map, Span block, Marks marks, int amount, long[] arrivals) {
    of(Pass.ADVANCE_UNIFORM, block.length())
        .advanceUniform(generators, map, block, marks, amount, arrivals);
  }

  @Override
  public void mark(Span block, long[] marks, long[] edges, int offset) {
    of(Pass.MARK, block.length()).mark(block, marks, edges, offset);
  }

  @Override
  public void markByTable(Span block, long[] marks, byte[] table) {
    of(Pass.MARK_BY_TABLE, block.length()).markByTable(block, marks, table);
  }

  @Override
  public int countEqual(Span block, int from, int to, int state) {
    return of(Pass.COUNT_EQUAL, to - from).countEqual(block, from, to, state);
  }

  @Override
  public void markEqual(Span block, long[] marks, int from, int to, int state) {
    of(Pass.MARK_EQUAL, to - from).markEqual(block, marks, from, to, state);
  }

  @Override
  public void lookUp(ByteLaw law, long[] draws, long[] out, int words) {
    of(Pass.LOOK_UP, words).lookUp(law, draws, out, words);
  }

  @Override
  public int load(byte[] given, int from, Span block, int words) {
    return of(Pass.LOAD, words).load(given, from, block, words);
  }

  @Override
  public int load(short[] given, int from, Span block, int words) {
    return of(Pass.LOAD, words).load(given, from, block, words);
  }

  @Override
  public void store(Marks marks, int words, byte[] mask, int from) {
    of(Pass.STORE, words).store(marks, words, mask, from);
  }

  @Override
  public int advance(Span block, Marks marks, int amount, long[] arrivals) {
    return of(Pass.ADVANCE, block.length()).advance(block, marks, amount, arrivals);
  }

  @Override
  public long clip(Span block, int buffer) {
    return of(Pass.CLIP, block.length()).clip(block, buffer);
  }

  @Override
  public int count(Span block, int limit, int @Nullable [] knots, int[] histogram, int offset) {
    return of(Pass.COUNT, block.length()).count(block, limit, knots, histogram, offset);
  }

  /** Until a shortcut is ready, the usual count is the better stand-in. */
  @Override
  public int count(
      Shortcut shortcut,
      Span block,
      int limit,
      int @Nullable [] knots,
      int[] histogram,
      int offset) {
    Kernel kernel = of(shortcut.pass, block.length());
    return kernel == vector
        ? kernel.count(shortcut, block, limit, knots, histogram, offset)
        : count(block, limit, knots, histogram, offset);
  }
}
