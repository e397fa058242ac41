package whittle.internal.kernel;

import java.util.Arrays;
import whittle.internal.random.DiscreteLaw;
import whittle.internal.random.UniformMap;

/** The passes that a kernel is made of, each of which is compiled, and so judged, by itself. */
enum Pass {
  ADVANCE_UNIFORM,
  COUNT,
  ADVANCE,
  DRAW_BITS,
  MARK,
  CLIP,
  COUNT_AT_KNOTS,
  COUNT_BY_TABLE,
  COUNT_CROWDED,
  COUNT_EQUAL,
  MARK_EQUAL,
  LOAD,
  STORE,
  MARK_BY_TABLE,
  LOOK_UP;

  static final int STATES = 15;

  @SuppressWarnings("EnumOrdinal")
  int index() {
    return ordinal();
  }

  int bit() {
    return 1 << index();
  }

  /** Returns whether a run may need this pass for only a few of its blocks. */
  boolean isOccasional() {
    return switch (this) {
      case MARK, MARK_BY_TABLE, MARK_EQUAL, COUNT_EQUAL, CLIP, COUNT_CROWDED, COUNT_BY_TABLE ->
          true;
      default -> false;
    };
  }

  /**
   * Returns the scalar pass to keep up with. A table of marks has to beat the edges that it
   * replaces.
   */
  Pass yardstick() {
    return this == MARK_BY_TABLE ? MARK : this;
  }

  /** Returns a call of this pass, on scratch space that takes it down all its branches. */
  Runnable trial(Kernel kernel, int words) {
    Lanes lanes = kernel.lanes();
    boolean narrow = lanes.bits() == Byte.SIZE;
    long[] values = new long[words];
    Arrays.setAll(values, i -> lanes.broadcast(i % STATES));
    Span states = Span.of(values);
    Span moving = Span.of(new long[words]);
    long[] draws = new long[2 * words + Generators.WORDS];
    Arrays.setAll(draws, i -> i * 0x9E3779B97F4A7C15L);
    long[] out = new long[2 * words];
    long[] edges = new long[2 * Kernel.EDGES];
    Arrays.setAll(edges, lanes::reaching);
    int[] counts = new int[STATES];
    int[] knots = {2, 3, 4, 9, STATES};
    byte[] bytes = new byte[words * Long.BYTES];
    short[] shorts = new short[words * 4];
    Marks all = new Marks(0);
    all.fromEdge(states, edges[0]);
    Marks own = new Marks(0);
    own.fromEdge(moving, edges[0]);
    Span generators = Span.of(draws);
    UniformMap map = UniformMap.of(10);
    return switch (this) {
      case ADVANCE_UNIFORM ->
          () -> {
            kernel.advanceUniform(generators, map, moving, all, map.bound(), out);
            kernel.advanceUniform(generators, map, moving, own, map.bound(), out);
          };
      case ADVANCE -> () -> kernel.advance(moving, all, 1, out);
      case COUNT -> () -> kernel.count(states, STATES - 1, knots, counts, 0);
      case COUNT_AT_KNOTS, COUNT_BY_TABLE, COUNT_CROWDED -> {
        Shortcut way =
            Arrays.stream(Shortcut.values())
                .filter(each -> each.pass == this)
                .findAny()
                .orElseThrow();
        yield narrow ? () -> kernel.count(way, states, STATES - 1, knots, counts, 0) : () -> {};
      }
      case DRAW_BITS -> () -> kernel.drawBits(generators, out, words);
      case MARK ->
          () -> {
            kernel.mark(states, out, edges, 0);
            kernel.mark(states, out, edges, Kernel.EDGES);
          };
      case CLIP -> () -> kernel.clip(moving, 1);
      case COUNT_EQUAL -> () -> kernel.countEqual(states, 0, Math.min(words, 128), 1);
      case MARK_EQUAL -> () -> kernel.markEqual(states, out, 0, words, 1);
      case LOAD ->
          narrow
              ? () -> kernel.load(bytes, 0, moving, words)
              : () -> kernel.load(shorts, 0, moving, words);
      case STORE -> () -> kernel.store(all, words, bytes, 0);
      case MARK_BY_TABLE -> narrow ? () -> kernel.markByTable(states, out, bytes) : () -> {};
      case LOOK_UP -> {
        ByteLaw law = new ByteLaw(new DiscreteLaw(new double[] {0.3, 0.7}));
        yield narrow ? () -> kernel.lookUp(law, draws, out, words) : () -> {};
      }
    };
  }
}
