package whittle.internal.kernel;

import java.util.BitSet;
import java.util.List;
import java.util.concurrent.locks.LockSupport;

/**
 * Calls vector loops until the JIT has compiled them, which it sees by timing them against the
 * scalar ones. Where C2 lacks one intrinsic, vectors are hundreds of times slower than plain code,
 * and neither the processor's name nor the JVM's flags show that.
 */
final class JitWarmup {
  /** A vector loop that is not compiled takes more than this many times the scalar one. */
  private static final int SLOWEST = 2;

  private static final long CLOCK_NANOS = 50;
  private static final int CALLS_PER_ROUND = 100;

  /** The scalar loop is no yardstick until it has had time to be compiled itself. */
  private static final int LEAST_ROUNDS = 12;

  /** The JIT has taken up a method by then. Later calls only crowd it, so they are spaced out. */
  private static final int BUSY_ROUNDS = 60;

  private static final int MOST_ROUNDS = 280;
  private static final long PAUSE_STEP_NANOS = 400_000;

  private JitWarmup() {}

  /** Returns whether all the loops that a level adds came to keep up, within about ten seconds. */
  static boolean passes(KernelLevel level, Lanes lanes) {
    List<Runnable> vector = new SampleCalls(level.create(lanes, SampleCalls.STATES)).addedBy(level);
    List<Runnable> scalar =
        new SampleCalls(new ScalarKernel(lanes, SampleCalls.STATES)).addedBy(level);
    BitSet behind = new BitSet();
    behind.set(0, vector.size());
    for (int round = 1; round <= MOST_ROUNDS && !behind.isEmpty(); round++) {
      for (int loop : behind.stream().toArray()) {
        boolean keepsUp =
            fastest(vector.get(loop)) <= SLOWEST * fastest(scalar.get(loop)) + CLOCK_NANOS;
        behind.set(loop, !keepsUp || round < LEAST_ROUNDS);
      }
      LockSupport.parkNanos((round - BUSY_ROUNDS) * PAUSE_STEP_NANOS);
    }
    return behind.isEmpty();
  }

  private static long fastest(Runnable loop) {
    long least = Long.MAX_VALUE;
    for (int call = 0; call < CALLS_PER_ROUND; call++) {
      long began = System.nanoTime();
      loop.run();
      least = Math.min(least, System.nanoTime() - began);
    }
    return least;
  }
}
