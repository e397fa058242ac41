package whittle.internal.kernel;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.locks.LockSupport;

/**
 * Has the JIT compile the vector passes that are in demand, on a thread of its own, and times each
 * against its scalar twin. Where C2 lacks one intrinsic, vectors are hundreds of times slower than
 * plain code, and neither the processor's name nor the JVM's flags show that.
 */
public final class Audition {
  private static final Audition BYTES = new Audition(Lanes.BYTES);
  private static final Audition SHORTS = new Audition(Lanes.SHORTS);

  /** Vectors save so many users, at a {@link Work#gain} of 1, the time that compiling takes. */
  private static final double WORTHWHILE_USER_SLOTS = 6e8;

  /** Without these, the vector kernel is not worth its name. */
  private static final int ESSENTIAL = Pass.ADVANCE_UNIFORM.bit() | Pass.COUNT.bit();

  /** What a wide tie adds to a {@link Work}. */
  private static final double WIDE_TIE_GAIN = 1;

  private static final int WIDE_TIE_PASSES =
      Pass.MARK.bit() | Pass.COUNT_EQUAL.bit() | Pass.MARK_EQUAL.bit();

  /** An occasional pass is tried once its scalar twin has taken about as long as a trial does. */
  private static final long WORTHWHILE_WORDS = 1L << 26;

  private static final int WORDS = 128;

  /** A pass that is not compiled is slower than this many scalar ones. */
  private static final int SLOWEST = 2;

  private static final int CALLS_PER_ROUND = 100;

  /** The scalar pass is no yardstick until it has had time to be compiled itself. */
  private static final int LEAST_ROUNDS = 12;

  /** The JIT has taken up a method by then. Later calls only crowd it, so they are spaced out. */
  private static final int BUSY_ROUNDS = 60;

  private static final int MOST_ROUNDS = 280;
  private static final long PAUSE_STEP_NANOS = 400_000;
  private static final long HEAD_START_MILLIS = 2_000;

  private final Lanes lanes;
  private final AtomicInteger wanted = new AtomicInteger();
  private final AtomicLongArray scalarWords = new AtomicLongArray(Pass.values().length);
  private volatile int passed;
  private volatile int decided;

  /** Whether enough work is expected. It is kept apart from the amount to be read with no lock. */
  private volatile boolean worthwhile;

  private volatile String obstacle = "the wait for it was interrupted";
  private double expected;
  private boolean running;

  private Audition(Lanes lanes) {
    this.lanes = lanes;
  }

  public static Audition of(Lanes lanes) {
    return lanes.bits() == Byte.SIZE ? BYTES : SHORTS;
  }

  /** Hears that a pass ran on so many words without vectors, and may put it up for trial. */
  void noteScalar(Pass pass, long words) {
    if ((wanted.get() & pass.bit()) == 0
        && (!pass.isOccasional()
            || scalarWords.addAndGet(pass.index(), words) >= WORTHWHILE_WORDS)) {
      want(pass.bit());
    }
  }

  /** Returns whether a pass may run on vectors. */
  boolean allows(Pass pass) {
    // Where an essential pass cannot be compiled, the others may have kept up only by luck.
    return ((pass.bit() | (wanted.get() & ESSENTIAL)) & ~passed) == 0;
  }

  /**
   * Hears of work to come, in users times slots per thread. Trials wait until there has been
   * enough.
   */
  public void expect(double userSlots) {
    if (!worthwhile) {
      add(userSlots);
    }
  }

  private synchronized void add(double userSlots) {
    expected += userSlots;
    worthwhile = expected >= WORTHWHILE_USER_SLOTS;
    want(0);
  }

  /**
   * Does the same for one run that is about to begin. If that is long enough by itself, the
   * compiler gets a head start: on a busy machine, scalar slots would take more from it than they
   * get done.
   *
   * @param wideTie whether so many states are tied that the scalar kernel marks users one by one
   */
  public void expectRun(double userSlots, List<Work> classes, boolean wideTie) {
    double gain = classes.stream().mapToDouble(work -> work.gain).max().orElse(0);
    int passes = classes.stream().mapToInt(work -> work.passes).reduce(0, (a, b) -> a | b);
    if (wideTie) {
      gain += WIDE_TIE_GAIN;
      passes |= WIDE_TIE_PASSES;
    }
    expect(userSlots * gain);
    if (userSlots * gain >= WORTHWHILE_USER_SLOTS) {
      waitFor(passes, HEAD_START_MILLIS);
    }
  }

  private synchronized void waitFor(int passes, long millis) {
    want(passes);
    long deadline = System.currentTimeMillis() + millis;
    try {
      for (long left = millis;
          (decided & passes) != passes && left > 0;
          left = deadline - System.currentTimeMillis()) {
        wait(left);
      }
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  /** Tries every pass and waits. Returns why the vector kernel is of no use, if it is not. */
  public Optional<String> await() {
    expect(WORTHWHILE_USER_SLOTS);
    waitFor(Arrays.stream(Pass.values()).mapToInt(Pass::bit).sum(), Integer.MAX_VALUE);
    return (passed & ESSENTIAL) == ESSENTIAL ? Optional.empty() : Optional.of(obstacle);
  }

  private synchronized void want(int passes) {
    if (wanted.addAndGet(passes & ~wanted.get()) != decided && worthwhile && !running) {
      running = true;
      Thread thread = new Thread(this::judge, "whittle-audition");
      thread.setDaemon(true);
      thread.start();
    }
  }

  private synchronized boolean goesOn() {
    running = wanted.get() != decided;
    notifyAll();
    return running;
  }

  private void judge() {
    try {
      Kernels.whyNotVector().ifPresentOrElse(this::giveUp, this::race);
    } catch (RuntimeException | LinkageError | VirtualMachineError failure) {
      giveUp("it failed to run (" + failure + ")");
    }
  }

  private synchronized void giveUp(String why) {
    obstacle = why;
    passed = 0;
    wanted.set(-1);
    decided = -1;
    goesOn();
  }

  @SuppressWarnings("NonAtomicVolatileUpdate")
  private void race() {
    Kernel vector = Kernels.create(true, lanes, Pass.STATES);
    Kernel scalar = Kernels.create(false, lanes, Pass.STATES);
    Map<Pass, Trial> trials = new EnumMap<>(Pass.class);
    while (goesOn()) {
      int youngest = MOST_ROUNDS;
      for (Pass pass : Pass.values()) {
        if ((wanted.get() & ~decided & pass.bit()) != 0) {
          Trial trial =
              trials.computeIfAbsent(
                  pass,
                  key -> new Trial(key.trial(vector, WORDS), key.yardstick().trial(scalar, WORDS)));
          boolean keepsUp = trial.keepsUp();
          passed |= keepsUp ? pass.bit() : 0;
          decided |= keepsUp || trial.rounds == MOST_ROUNDS ? pass.bit() : 0;
          youngest = Math.min(youngest, trial.rounds);
        }
      }
      if ((decided & ~passed & ESSENTIAL) != 0) {
        giveUp("the JVM did not compile it to vector instructions");
      }
      LockSupport.parkNanos(Math.max(0, youngest - BUSY_ROUNDS) * PAUSE_STEP_NANOS);
    }
  }

  private static final class Trial {
    private final Runnable vector;
    private final Runnable scalar;
    int rounds;

    Trial(Runnable vector, Runnable scalar) {
      this.vector = vector;
      this.scalar = scalar;
    }

    boolean keepsUp() {
      int calls = ++rounds > BUSY_ROUNDS ? CALLS_PER_ROUND / 2 : CALLS_PER_ROUND;
      return fastest(vector, calls) <= SLOWEST * fastest(scalar, calls) + 50
          && rounds >= LEAST_ROUNDS;
    }

    private static long fastest(Runnable pass, int calls) {
      long least = Long.MAX_VALUE;
      for (int call = 0; call < calls; call++) {
        long began = System.nanoTime();
        pass.run();
        least = Math.min(least, System.nanoTime() - began);
      }
      return least;
    }
  }
}
