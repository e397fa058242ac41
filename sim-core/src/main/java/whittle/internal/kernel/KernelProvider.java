package whittle.internal.kernel;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import whittle.internal.threads.Cancellation;

/**
 * The one place that chooses the kernel, for all runs in this JVM with one width of lane.
 *
 * <p>It is the scalar kernel until the time that vectors would save adds up to that of compiling
 * them, or a caller waits. One thread then gives each further {@link KernelLevel} its {@link
 * JitWarmup}, and stops at the first that fails. Runs move up as each passes, which changes no
 * result.
 */
public final class KernelProvider {
  /**
   * For tests: 128, 256 or 512 has the vector kernel used at that width, with no warm-up and
   * however slowly.
   */
  static final int FORCED_BITS = Integer.getInteger("whittle.vectorBits", 0);

  /** About how long the warm-up takes. */
  private static final double WARMUP_NANOS = 9e8;

  private static final long LONGEST_WAIT_SECONDS = 2;

  private static final KernelProvider BYTES = new KernelProvider(Lanes.BYTES);
  private static final KernelProvider SHORTS = new KernelProvider(Lanes.SHORTS);

  private final Lanes lanes;
  private final CountDownLatch usable = new CountDownLatch(1);
  private final CountDownLatch chosen = new CountDownLatch(1);
  private volatile KernelLevel level = KernelLevel.SCALAR;
  private volatile String whyScalar = "the wait for it was interrupted";

  /** The nanoseconds that vectors would save the runs heard of so far. */
  private double saving;

  private KernelProvider(Lanes lanes) {
    this.lanes = lanes;
  }

  public static KernelProvider of(Lanes lanes) {
    return lanes.bits() == Byte.SIZE ? BYTES : SHORTS;
  }

  /** Returns the fastest kernel that is ready now. */
  public KernelLevel level() {
    return level;
  }

  /**
   * Hears of a run that vectors would shorten by so much. One that is worth the warm-up by itself
   * waits for it: on a busy machine, its scalar slots would take more from the compiler than they
   * get done.
   */
  public void expect(double savedNanos) {
    addSaving(savedNanos);
    if (savedNanos >= WARMUP_NANOS) {
      waitFor(usable, LONGEST_WAIT_SECONDS);
    }
  }

  /** Waits for the final choice. Returns why it is the scalar kernel, if it is. */
  public Optional<String> await() {
    addSaving(WARMUP_NANOS);
    waitFor(chosen, Long.MAX_VALUE);
    return level == KernelLevel.SCALAR ? Optional.of(whyScalar) : Optional.empty();
  }

  private synchronized void addSaving(double nanos) {
    boolean begun = saving >= WARMUP_NANOS;
    saving += nanos;
    if (!begun && saving >= WARMUP_NANOS) {
      Thread thread = new Thread(this::choose, "whittle-jit-warmup");
      thread.setDaemon(true);
      thread.start();
    }
  }

  private static void waitFor(CountDownLatch latch, long seconds) {
    try {
      latch.await(seconds, TimeUnit.SECONDS);
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
    }
    Cancellation.check();
  }

  private void choose() {
    try {
      if (FORCED_BITS > 0) {
        level = KernelLevel.VECTOR_WITH_SHUFFLES;
      } else {
        JvmSupport.whyNotVector().ifPresentOrElse(why -> whyScalar = why, this::warmUp);
      }
    } catch (RuntimeException | LinkageError | VirtualMachineError failure) {
      whyScalar = "it failed to run (" + failure + ")";
    } finally {
      usable.countDown();
      chosen.countDown();
    }
  }

  private void warmUp() {
    for (KernelLevel next : List.of(KernelLevel.VECTOR, KernelLevel.VECTOR_WITH_SHUFFLES)) {
      if (!JitWarmup.passes(next, lanes)) {
        whyScalar = "the JVM did not compile it to vector instructions";
        return;
      }
      level = next;
      usable.countDown();
    }
  }
}
