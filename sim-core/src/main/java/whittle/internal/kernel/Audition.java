package whittle.internal.kernel;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import whittle.internal.random.UniformMap;

/**
 * Has the JIT compile the vector kernel on a thread of its own, and times each pass against the
 * scalar one. Where C2 lacks one intrinsic, vectors are hundreds of times slower than plain code,
 * and neither the processor's name nor the JVM's flags show that.
 */
public final class Audition {
  private static final Audition BYTES = new Audition(Lanes.BYTES);
  private static final Audition SHORTS = new Audition(Lanes.SHORTS);

  /** The scalar kernel takes about as long over so many users as the compiler does over this. */
  private static final double WORTHWHILE_USER_SLOTS = 2.5e9;

  private static final int WORDS = 256;
  private static final int LONGEST = 14;

  /** A pass that is not compiled is slower than this many scalar ones. */
  private static final int SLOWEST = 3;

  /**
   * The JIT takes up a method after some thousands of calls. Later ones only crowd the compiler.
   */
  private static final int CALLS_PER_ROUND = 20;

  private static final int BUSY_ROUNDS = 40;
  private static final long PAUSE_NANOS = 5_000_000;
  private static final long PATIENCE_NANOS = 20_000_000_000L;

  private final Lanes lanes;
  private final CompletableFuture<Optional<String>> verdict = new CompletableFuture<>();
  private volatile boolean passed;
  private boolean begun;
  private double expected;

  private Audition(Lanes lanes) {
    this.lanes = lanes;
  }

  public static Audition of(Lanes lanes) {
    return lanes.bits() == Byte.SIZE ? BYTES : SHORTS;
  }

  public boolean hasPassed() {
    return passed;
  }

  /**
   * Hears of work to come, in users times slots per thread, and begins once there has been enough.
   */
  public synchronized void expect(double userSlots) {
    expected += userSlots;
    if (!begun && expected >= WORTHWHILE_USER_SLOTS) {
      begun = true;
      Thread thread = new Thread(this::judge, "whittle-audition");
      thread.setDaemon(true);
      thread.start();
    }
  }

  /** Waits for the verdict, and returns why the vector kernel failed, if it did. */
  public Optional<String> await() {
    expect(WORTHWHILE_USER_SLOTS);
    return verdict.join();
  }

  private void judge() {
    Optional<String> obstacle = Optional.of("it could not be tried");
    try {
      obstacle = Kernels.whyNotVector().or(this::race);
    } catch (RuntimeException | LinkageError | VirtualMachineError failure) {
      obstacle = Optional.of("it failed to run (" + failure + ")");
    } finally {
      passed = obstacle.isEmpty();
      verdict.complete(obstacle);
    }
  }

  private Optional<String> race() {
    List<Runnable> vector =
        new ArrayList<>(passes(Kernels.create(true, lanes, LONGEST + 1), WORDS));
    List<Runnable> scalar =
        new ArrayList<>(passes(Kernels.create(false, lanes, LONGEST + 1), WORDS));
    long deadline = System.nanoTime() + PATIENCE_NANOS;
    // The scalar passes are no yardstick until they are compiled themselves.
    scalar.forEach(pass -> IntStream.range(0, BUSY_ROUNDS).forEach(round -> fastest(pass)));
    for (int round = 0; !vector.isEmpty() && System.nanoTime() < deadline; round++) {
      for (int i = vector.size() - 1; i >= 0; i--) {
        if (fastest(vector.get(i)) < SLOWEST * fastest(scalar.get(i))) {
          vector.remove(i);
          scalar.remove(i);
        }
      }
      LockSupport.parkNanos(round < BUSY_ROUNDS ? 0 : PAUSE_NANOS);
    }
    return vector.isEmpty()
        ? Optional.empty()
        : Optional.of("the JVM did not compile it to vector instructions");
  }

  private static long fastest(Runnable pass) {
    long least = Long.MAX_VALUE;
    for (int call = 0; call < CALLS_PER_ROUND; call++) {
      long began = System.nanoTime();
      pass.run();
      least = Math.min(least, System.nanoTime() - began);
    }
    return least;
  }

  /** Returns every pass of a kernel, each on scratch space that takes it down all its branches. */
  static List<Runnable> passes(Kernel kernel, int words) {
    Lanes lanes = kernel.lanes();
    long[] values = new long[words];
    Arrays.setAll(values, i -> lanes.broadcast(i % LONGEST));
    Span states = Span.of(values);
    Span moving = Span.of(new long[words]);
    Span generators = Span.of(new SplittableRandom(1).longs(Kernel.STATE_WORDS).toArray());
    long[] out = new long[2 * words];
    long[] none = new long[words];
    long[] edges = new long[2 * Kernel.EDGES];
    Arrays.setAll(edges, lanes::reaching);
    int[] counts = new int[LONGEST + 1];
    UniformMap map = UniformMap.of(10);
    return List.of(
        () -> kernel.drawUniform(generators, map, states, out),
        () -> kernel.count(states, LONGEST, counts, 0),
        () -> kernel.advance(moving, states, edges[1], 1, none),
        () -> kernel.drawBits(generators, out, words),
        () -> {
          kernel.findAtLeast(values, 0, words, LONGEST);
          kernel.findAtLeast(values, 0, words, 1);
        },
        () -> {
          kernel.mark(states, out, edges, 0);
          kernel.mark(states, out, edges, Kernel.EDGES);
        },
        () -> kernel.clip(moving, 1));
  }
}
