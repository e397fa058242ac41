package whittle.internal.kernel;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;

/**
 * The one place that chooses the kernel, for all runs in this JVM with one width of lane.
 *
 * <p>It is the scalar kernel until enough work is announced, or a caller waits. One thread then
 * gives each further {@link KernelLevel} its {@link JitWarmup}, and stops at the first that fails
 * it. Runs move up as each passes, which changes no result.
 */
public final class KernelProvider {
  /**
   * For tests: 128, 256 or 512 has the vector kernel used at that width, with no warm-up and
   * however slowly.
   */
  static final int FORCED_BITS = Integer.getInteger("whittle.vectorBits", 0);

  /** On so many users times slots, vectors save about the time that compiling them takes. */
  private static final double WORTHWHILE_USER_SLOTS = 1e9;

  private static final KernelProvider BYTES = new KernelProvider(Lanes.BYTES);
  private static final KernelProvider SHORTS = new KernelProvider(Lanes.SHORTS);

  private final Lanes lanes;
  private final CountDownLatch chosen = new CountDownLatch(1);
  private volatile KernelLevel level = KernelLevel.SCALAR;
  private volatile String whyScalar = "the wait for it was interrupted";
  private double expected;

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

  /** Hears of work to come, in users times slots per thread. */
  public synchronized void expect(double userSlots) {
    if (expected < WORTHWHILE_USER_SLOTS) {
      expected += userSlots;
      if (expected >= WORTHWHILE_USER_SLOTS) {
        Thread thread = new Thread(this::choose, "whittle-jit-warmup");
        thread.setDaemon(true);
        thread.start();
      }
    }
  }

  /** Waits for the final choice. Returns why it is the scalar kernel, if it is. */
  public Optional<String> await() {
    expect(WORTHWHILE_USER_SLOTS);
    try {
      chosen.await();
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
    }
    return level == KernelLevel.SCALAR ? Optional.of(whyScalar) : Optional.empty();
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
    }
  }
}
