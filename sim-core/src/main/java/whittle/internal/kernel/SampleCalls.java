package whittle.internal.kernel;

import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import whittle.internal.random.DiscreteLaw;
import whittle.internal.random.Streams;
import whittle.internal.random.UniformMap;

/** A call of each of a kernel's loops, on made-up users that take it down all its branches. */
final class SampleCalls {
  static final int STATES = 16;
  private static final int WORDS = 2 * Kernel.GROUP;
  private static final int RATE = 10;

  private final Kernel kernel;
  private final Lanes lanes;
  private final Span generators = Generators.of(new Streams(0), 1);
  private final Draws draws = new Draws(WORDS);
  private final long[] out = new long[WORDS];
  private final Span moving = Span.of(new long[WORDS]);
  private final Span spread;

  SampleCalls(Kernel kernel) {
    this.kernel = kernel;
    lanes = kernel.lanes();
    spread = states(word -> word % STATES);
  }

  /** Returns the calls of the loops that this level has, and that before it has not. */
  List<Runnable> addedBy(KernelLevel level) {
    return switch (level) {
      case SCALAR -> List.of();
      case VECTOR ->
          Stream.of(masking(), moving(), counting(), copying()).flatMap(List::stream).toList();
      case VECTOR_WITH_SHUFFLES -> lanes.bits() == Byte.SIZE ? shuffling() : List.of();
    };
  }

  private List<Runnable> masking() {
    ServedStates few = alternating(ServedStates.PER_PASS);
    return List.of(
        () -> kernel.mask(spread, few, out),
        () -> kernel.countEqual(spread, 0, WORDS, 1),
        () -> kernel.toggleEqual(spread, out, 0, WORDS, 1));
  }

  private List<Runnable> moving() {
    UniformMap map = UniformMap.of(RATE);
    ServiceMask written = everyone(spread);
    ServiceMask own = everyone(moving);
    return List.of(
        () -> kernel.drawBits(generators, draws.bits, WORDS),
        () -> {
          kernel.advanceUniform(generators, map, moving, written, RATE, draws);
          kernel.advanceUniform(generators, map, moving, own, RATE, draws);
        },
        () -> kernel.advance(moving, written, RATE, draws.values),
        () -> kernel.clip(moving, 1));
  }

  private List<Runnable> counting() {
    Bins bins = new Bins();
    bins.setEdge(Bins.EDGES - 1, 2 * Bins.EDGES);
    Span nearlyFull = states(word -> word == 0 ? 0 : STATES - 1);
    Histogram ofSpread = new Histogram(STATES);
    Histogram topHeavy = new Histogram(STATES);
    topHeavy.append(STATES - 1, WORDS * lanes.perWord());
    return List.of(
        () -> kernel.count(spread, STATES - 1, bins, ofSpread),
        () -> kernel.count(nearlyFull, STATES - 1, Bins.EXACT, topHeavy));
  }

  private List<Runnable> copying() {
    byte[] bytes = new byte[WORDS * Long.BYTES];
    short[] shorts = new short[WORDS * Lanes.SHORTS.perWord()];
    ServiceMask mask = everyone(spread);
    return List.of(
        lanes.bits() == Byte.SIZE
            ? () -> kernel.load(bytes, 0, moving, WORDS)
            : () -> kernel.load(shorts, 0, moving, WORDS),
        () -> kernel.store(mask, WORDS, bytes, 0));
  }

  private List<Runnable> shuffling() {
    ServedStates many = alternating(STATES);
    ByteLaw law = new ByteLaw(new DiscreteLaw(new double[] {0.3, 0.7}));
    return List.of(() -> kernel.mask(spread, many, out), () -> kernel.lookUp(law, draws, WORDS));
  }

  private Span states(IntUnaryOperator byWord) {
    return Span.of(IntStream.range(0, WORDS).map(byWord).mapToLong(lanes::broadcast).toArray());
  }

  private ServiceMask everyone(Span states) {
    ServiceMask mask = new ServiceMask(0);
    mask.serveFrom(states, lanes, 0);
    return mask;
  }

  private ServedStates alternating(int thresholds) {
    ServedStates served = new ServedStates(STATES);
    served.clear(lanes);
    IntStream.range(0, STATES)
        .forEach(state -> served.append(state < thresholds && state % 2 == 0));
    return served;
  }
}
