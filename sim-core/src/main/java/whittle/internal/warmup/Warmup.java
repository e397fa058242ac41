package whittle.internal.warmup;

import java.util.OptionalLong;
import whittle.internal.engine.Accounts;
import whittle.internal.limits.Limits;
import whittle.internal.measure.SlotSeries;
import whittle.internal.series.BatchMeans;

/**
 * The slots that a run leaves out at first.
 *
 * @param asked their number, unless it is automatic
 * @param usualCap the most that the cost's own series can ask for
 * @param cap the most that any other test can
 */
public record Warmup(OptionalLong asked, long usualCap, long cap) {
  /** Full buffers drain in about a slot per packet; this allows for much slower drift. */
  public static final long SLOTS_PER_PACKET = 20;

  public static final long SHORTEST = 256;

  /** The classes' series have the grain of a warm-up so many times the shortest. */
  private static final int EXPECTED_GROWTH = 4;

  /** Returns the slots that the fluid path alone calls for. */
  public long least(FluidTransient fluid) {
    return asked.orElseGet(() -> fluid.leastWarmup(cap));
  }

  /**
   * Runs the slots, and returns their number. An automatic one doubles until the start is
   * forgotten.
   *
   * @param slot runs one, and writes it into the accounts
   * @param least what the fluid path calls for, if there is one
   */
  public long run(Accounts accounts, Runnable slot, long least, boolean hasFluidPath) {
    long target = asked.orElse(SHORTEST);
    SlotSeries series =
        new SlotSeries(accounts, asked.isEmpty() ? EXPECTED_GROWTH * target : Limits.SLOTS, false);
    long done = 0;
    while (done < target) {
      slot.run();
      series.note();
      if (++done == target && asked.isEmpty()) {
        if (done < usualCap && !series.costs.forgetsStartEarly()) {
          target = Math.min(2 * target, usualCap);
        } else if (done < least || drifts(series, hasFluidPath)) {
          target = Math.min(2 * target, cap);
        }
      }
    }
    return done;
  }

  /** Returns whether the regret is dying out, or some class keeps moving one way. */
  private static boolean drifts(SlotSeries series, boolean hasFluidPath) {
    BatchMeans.Fade fade = series.regrets.fade();
    // Where there is a fluid path, it tells whether rare regret is left over from the start.
    return fade == BatchMeans.Fade.GOING_ON
        || (fade == BatchMeans.Fade.TOO_RARE_TO_TELL && !hasFluidPath)
        || series.anyClass(BatchMeans::trends);
  }
}
