package whittle.internal.engine.users;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import whittle.internal.arm.Dynamics;
import whittle.internal.engine.Setup;
import whittle.internal.kernel.Kernel;
import whittle.internal.selection.Allocator;
import whittle.internal.selection.Occupancy;
import whittle.internal.theory.Regret;

/**
 * Says which queue lengths need counting while the cut-off rank stays where it is.
 *
 * <p>Among lengths that are all served, or all idle, with no regret, whatever a slot records is
 * linear in the length, or bends at the rate. So counts that are right only at a few knots give the
 * same choice, cost and regret, bit for bit. They also tell truly whether the cut-off has moved, in
 * which case the users must be counted again.
 */
final class Lumping {
  /** With fewer users, following the cut-off takes longer than it saves. */
  private static final long LEAST_USERS = 10_000;

  /** The slots for which a cut-off must have held. Counting again costs what two or three save. */
  private static final int PATIENCE = 16;

  private static final int SERVED = -1;
  private static final int IDLE = -2;

  private final Setup setup;
  private final @Nullable Allocator allocator;
  private final int[][] knots;
  private int cutoff;
  private int held;

  /** Takes whether a kernel may be used that gains from knots. */
  Lumping(Setup setup, boolean vector) {
    this.setup = setup;
    boolean pays =
        vector
            && setup.ranksIfAny().isPresent()
            && setup.population().users() >= LEAST_USERS
            && setup.models().stream().anyMatch(model -> model.arm().isPlainQueue());
    allocator = pays ? Allocator.inProportion(setup.ranks()) : null;
    knots = new int[setup.models().size()][Kernel.KNOTS];
  }

  /** Returns the knots for a class of plain queues, or null while every length is counted. */
  int @Nullable [] knots(int userClass) {
    return held == PATIENCE ? knots[userClass] : null;
  }

  /** Looks at the counts with which a slot begins, and returns whether they will do. */
  boolean accepts(Occupancy present) {
    if (allocator == null) {
      return true;
    }
    int now = allocator.cutoff(present, (double) setup.population().channels());
    if (now != cutoff) {
      cutoff = now;
      return !stop();
    }
    if (held < PATIENCE && ++held == PATIENCE) {
      for (int k = 0; k < knots.length; k++) {
        placeKnots(k);
      }
    }
    return true;
  }

  /**
   * Goes back to counting every length for a while. Returns whether the last counts were lumped.
   */
  boolean stop() {
    boolean lumped = held == PATIENCE;
    held = 0;
    return lumped;
  }

  private void placeKnots(int k) {
    Dynamics arm = setup.models().get(k).arm();
    int placed = 0;
    for (int length = 1; length < arm.states() - 1 && placed < Kernel.KNOTS; length++) {
      int kind = kind(k, length);
      boolean bends = arm.sent(length - 1) + arm.sent(length + 1) != 2 * arm.sent(length);
      if (kind != kind(k, length - 1) || kind != kind(k, length + 1) || (kind == SERVED && bends)) {
        knots[k][placed++] = length;
      }
    }
    Arrays.fill(knots[k], placed, Kernel.KNOTS, arm.states() - 1);
  }

  /**
   * Returns one number for lengths that may be lumped together. A length stands alone if it is
   * tied, has regret, or is served with nothing to send.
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
