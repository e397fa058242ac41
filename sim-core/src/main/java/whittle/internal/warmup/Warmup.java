package whittle.internal.warmup;

import java.util.OptionalLong;
import whittle.internal.engine.Engine;
import whittle.internal.engine.Setup;
import whittle.internal.limits.Limits;
import whittle.internal.measure.Observer;
import whittle.internal.measure.SlotSeries;
import whittle.internal.selection.Discipline;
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

  static final long SHORTEST = 256;

  /** The classes' series have the grain of a warm-up so many times the shortest. */
  private static final int EXPECTED_GROWTH = 4;

  /** Returns the slots that the fluid path alone calls for. */
  public long least(FluidTransient fluid) {
    return asked.orElseGet(() -> fluid.leastWarmup(cap));
  }

  /**
   * Runs the slots, and returns their number. An automatic one doubles until the start is
   * forgotten.
   */
  public long run(Engine engine, Setup setup, long least, Observer observer) {
    long target = asked.orElse(SHORTEST);
    SlotSeries series =
        new SlotSeries(setup, asked.isEmpty() ? EXPECTED_GROWTH * target : Limits.SLOTS, false);
    long done = 0;
    while (done < target) {
      observer.see(engine, false);
      series.step(engine);
      if (++done == target && asked.isEmpty()) {
        if (done < usualCap && !series.costs.forgetsStartEarly()) {
          target = Math.min(2 * target, usualCap);
        } else if (done < least || drifts(series, setup.discipline())) {
          target = Math.min(2 * target, cap);
        }
      }
    }
    return done;
  }

  /** Returns whether the regret is dying out, or some class keeps moving one way. */
  private static boolean drifts(SlotSeries series, Discipline discipline) {
    BatchMeans.Fade fade = series.regrets.fade();
    // Where there is a fluid path, it tells whether rare regret is left over from the start.
    return fade == BatchMeans.Fade.GOING_ON
        || (fade == BatchMeans.Fade.TOO_RARE_TO_TELL && !discipline.hasFluidLimit())
        || series.anyClass(BatchMeans::trends);
  }
}
