package whittle.internal.tail;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import whittle.internal.arm.Cells;
import whittle.internal.engine.CountsEngine;
import whittle.internal.engine.Ledger;
import whittle.internal.engine.Setup;
import whittle.internal.random.DiscreteLaw;
import whittle.internal.selection.Occupancy;
import whittle.internal.theory.Regret;

/** Runs the real policy on the counts engine under tilts, and keeps the path's weight. */
public final class TiltedWalker {
  private final Setup setup;
  private final CountsEngine engine;
  private final Ledger ledger;
  private final CountsEngine.TransitionSampler sampler = this::law;
  private @Nullable Tilt tilt;
  private double logWeight;

  public TiltedWalker(Setup setup, long seed) {
    this.setup = setup;
    this.engine = new CountsEngine(setup, seed);
    this.ledger = new Ledger(setup);
  }

  /** Begins a path. */
  public void startAt(Occupancy state) {
    engine.moveTo(state);
    logWeight = 0;
  }

  /** Runs one slot, and returns the logarithm of the path's weight so far. */
  public double step(Tilt next) {
    tilt = next;
    engine.step(ledger, sampler);
    logWeight -= next.dot(engine.occupancy());
    return logWeight;
  }

  private DiscreteLaw law(int userClass, int post, double users) {
    Tilt.Entry entry = Objects.requireNonNull(tilt).of(userClass, post);
    logWeight += users * entry.logMean();
    return entry.law();
  }

  /**
   * Returns the next slot's regret per user: of those left idle on side 1, and else of those served
   * and of unused channels.
   */
  double regret(int side) {
    Occupancy served = engine.choose();
    double regret = 0;
    double unused = (double) setup.population().channels();
    for (int k = 0; k < served.classes(); k++) {
      Cells all = engine.occupancy().cells(k);
      Regret regrets = setup.regrets().get(k);
      for (int state = all.bottom(); state <= all.top(); state++) {
        double active = served.cells(k).get(state);
        unused -= active;
        regret +=
            side > 0
                ? (all.get(state) - active) * regrets.ifIdle()[state]
                : active * regrets.ifServed()[state];
      }
    }
    return (regret + (side > 0 ? 0 : unused * setup.optimum().multiplier()))
        / (double) setup.population().users();
  }
}
