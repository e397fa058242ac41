package whittle.internal.engine.users;

import whittle.internal.engine.kernel.Kernel;
import whittle.internal.policy.Occupancy;

/** Decides which individual users a slot serves. */
interface Selection {
  /** Chooses exactly M users, and overwrites {@code served} with their cells. */
  void choose(Occupancy present, Occupancy served);

  /** Returns a marker of the chosen users, for one thread. */
  Marker marker();

  /** Writes the choice for one block. */
  interface Marker {
    /** Sets each user's lane to {@link Cohort#service} if it is served, and otherwise to 0. */
    void mark(Block block, Kernel kernel, long[] service);
  }
}
