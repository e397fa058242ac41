package whittle.internal.engine.users;

import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import whittle.internal.arm.Dynamics;
import whittle.internal.engine.Setup;
import whittle.internal.kernel.Bins;
import whittle.internal.selection.Occupancy;
import whittle.internal.selection.RankAllocator;
import whittle.internal.theory.Regret;

/**
 * Chooses the {@link Bins} in which plain queues are counted, while the cut-off rank stays where it
 * is.
 *
 * <p>Among lengths that are all served, or all idle, with no regret, whatever a slot records is
 * linear in the length, or bends at the rate. So a few bins give the same choice, cost and regret
 * as an exact count, bit for bit. They also tell truly whether the cut-off has moved, in which case
 * the users must be counted again.
 */
final class Binning {
  /** With fewer users, following the cut-off takes longer than it saves. */
  private static final long LEAST_USERS = 10_000;

  /** The slots for which a cut-off must have held. Counting again costs what two or three save. */
  private static final int STEADY_SLOTS = 16;

  private static final int SERVED = -1;
  private static final int IDLE = -2;

  private final Setup setup;
  private final @Nullable RankAllocator allocator;
  private final Bins[] bins;

  private int cutoff;
  private int held;

  /** Takes whether it is wanted. If not, or where it would not pay, every count is exact. */
  Binning(Setup setup, boolean wanted) {
    this.setup = setup;
    boolean pays =
        wanted
            && setup.population().users() >= LEAST_USERS
            && setup.models().stream().anyMatch(model -> model.arm().isPlainQueue());
    allocator =
        setup.ranksIfAny().filter(ranks -> pays).map(RankAllocator::inProportion).orElse(null);
    bins = Stream.generate(Bins::new).limit(setup.models().size()).toArray(Bins[]::new);
  }

  /** Returns whether counts are now binned. */
  boolean isOn() {
    return held == STEADY_SLOTS;
  }

  Bins bins(int userClass) {
    return isOn() ? bins[userClass] : Bins.EXACT;
  }

  /**
   * Follows the cut-off, by the counts with which a slot begins. Returns whether it has left their
   * bins, so that they are of no use.
   */
  boolean cutoffLeftBins(Occupancy counts) {
    if (allocator == null) {
      return false;
    }
    int now = allocator.cutoff(counts, (double) setup.population().channels());
    if (now != cutoff) {
      boolean wasOn = isOn();
      cutoff = now;
      held = 0;
      return wasOn;
    }
    if (!isOn() && ++held == STEADY_SLOTS) {
      for (int k = 0; k < bins.length; k++) {
        placeEdges(k);
      }
    }
    return false;
  }

  private void placeEdges(int k) {
    Dynamics arm = setup.models().get(k).arm();
    if (!arm.isPlainQueue()) {
      return;
    }
    int placed = 0;
    for (int length = 1; length < arm.states() - 1 && placed < Bins.EDGES; length++) {
      int kind = kind(k, length);
      boolean bends = arm.sent(length - 1) + arm.sent(length + 1) != 2 * arm.sent(length);
      if (kind != kind(k, length - 1) || kind != kind(k, length + 1) || (kind == SERVED && bends)) {
        bins[k].setEdge(placed++, length);
      }
    }
    while (placed < Bins.EDGES) {
      bins[k].setEdge(placed++, arm.states() - 1);
    }
  }

  /**
   * Returns one number for lengths that may share a bin. A length stands alone if it is tied, has
   * regret, or is served with nothing to send.
   */
  private int kind(int k, int length) {
    int rank = setup.ranks().ranks()[k][length];
    Regret regret = setup.regrets().get(k);
    if (rank > cutoff && length > 0 && regret.ifServed()[length] == 0) {
      return SERVED;
    }
    return rank < cutoff && regret.ifIdle()[length] == 0 ? IDLE : length;
  }
}
