package whittle.internal.kernel;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;

/**
 * Calls vector loops until the JIT has compiled them to vector instructions, which shows in that
 * they stop allocating. Where C2 lacks one intrinsic they never do, and are hundreds of times
 * slower than plain code. Neither the processor's name nor the JVM's flags show that.
 */
final class JitWarmup {
  private static final int CALLS_PER_ROUND = 200;

  /** The JIT has taken up a method by then. Later calls only crowd it, so they are spaced out. */
  private static final int BUSY_ROUNDS = 30;

  private static final int MOST_ROUNDS = 250;
  private static final long PAUSE_STEP_NANOS = 400_000;

  private JitWarmup() {}

  /** Returns whether all the loops that a level adds were compiled, within about ten seconds. */
  static boolean passes(KernelLevel level, Lanes lanes) {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    List<Runnable> waiting =
        new ArrayList<>(new SampleCalls(level.create(lanes, SampleCalls.STATES)).addedBy(level));
    for (int round = 1; round <= MOST_ROUNDS && !waiting.isEmpty(); round++) {
      waiting.removeIf(loop -> allocatesNothing(loop, threads));
      LockSupport.parkNanos((round - BUSY_ROUNDS) * PAUSE_STEP_NANOS);
    }
    return waiting.isEmpty();
  }

  private static boolean allocatesNothing(Runnable loop, ThreadMXBean threads) {
    long before = threads.getCurrentThreadAllocatedBytes();
    for (int call = 0; call < CALLS_PER_ROUND; call++) {
      loop.run();
    }
    // A JVM that does not count gives -1.
    return before >= 0 && threads.getCurrentThreadAllocatedBytes() == before;
  }
}
