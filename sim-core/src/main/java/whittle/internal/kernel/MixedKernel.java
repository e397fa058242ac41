package whittle.internal.kernel;

import org.jspecify.annotations.Nullable;
import whittle.internal.random.UniformMap;

/**
 * Runs each pass on the scalar kernel until its vector twin has passed its {@link Audition}. They
 * give the same bits, so a run can move over at any moment, or never.
 */
final class MixedKernel implements Kernel {
  private final Audition audition;
  private final Kernel scalar;
  private final int states;
  private @Nullable Kernel vector;

  MixedKernel(Lanes lanes, int states) {
    this.audition = Audition.of(lanes);
    this.scalar = Kernels.create(false, lanes, states);
    this.states = states;
  }

  boolean usedVectors() {
    return vector != null;
  }

  private Kernel of(Pass pass) {
    if (!audition.allows(pass)) {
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
    return of(Pass.MARK).mostMarks();
  }

  @Override
  public int tableStates() {
    return of(Pass.MARK_BY_TABLE).tableStates();
  }

  @Override
  public void drawBits(Span generators, long[] out, int words) {
    of(Pass.DRAW_BITS).drawBits(generators, out, words);
  }

  @Override
  public boolean drawUniform(Span generators, UniformMap map, Span block, long[] out) {
    return of(Pass.DRAW_UNIFORM).drawUniform(generators, map, block, out);
  }

  @Override
  public int findAtLeast(long[] values, int from, int words, int limit) {
    return of(Pass.FIND).findAtLeast(values, from, words, limit);
  }

  @Override
  public void mark(Span block, long[] marks, long[] edges, int offset) {
    of(Pass.MARK).mark(block, marks, edges, offset);
  }

  @Override
  public void markByTable(Span block, long[] marks, byte[] table) {
    of(Pass.MARK_BY_TABLE).markByTable(block, marks, table);
  }

  @Override
  public int countEqual(Span block, int from, int to, int state) {
    return of(Pass.COUNT_EQUAL).countEqual(block, from, to, state);
  }

  @Override
  public void markEqual(Span block, long[] marks, int from, int to, int state) {
    of(Pass.MARK_EQUAL).markEqual(block, marks, from, to, state);
  }

  @Override
  public void lookUp(ByteLaw law, long[] draws, long[] out, int words) {
    of(Pass.LOOK_UP).lookUp(law, draws, out, words);
  }

  @Override
  public int load(byte[] given, int from, Span block, int words) {
    return of(Pass.LOAD).load(given, from, block, words);
  }

  @Override
  public int load(short[] given, int from, Span block, int words) {
    return of(Pass.LOAD).load(given, from, block, words);
  }

  @Override
  public void store(Span marks, long edge, int words, byte[] mask, int from) {
    of(Pass.STORE).store(marks, edge, words, mask, from);
  }

  @Override
  public int advance(Span block, Span marks, long edge, int amount, long[] arrivals) {
    return of(Pass.ADVANCE).advance(block, marks, edge, amount, arrivals);
  }

  @Override
  public long clip(Span block, int buffer) {
    return of(Pass.CLIP).clip(block, buffer);
  }

  @Override
  public int count(Span block, int limit, int[] histogram, int offset) {
    return of(Pass.COUNT).count(block, limit, histogram, offset);
  }
}
