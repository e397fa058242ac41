package whittle.internal.engine.users;

import whittle.internal.kernel.Kernel;
import whittle.internal.selection.Occupancy;

/** Decides which individual users a slot serves. */
interface Selection {
  /** Chooses exactly M users, and overwrites {@code served} with their cells. */
  void choose(Occupancy present, Occupancy served);

  /** Returns a marker of the chosen users, for one thread. */
  Marker marker();

  /** Writes the choice for one block. */
  interface Marker {
    /**
     * Looks at a block, before it is marked. If just the users from some queue length up are
     * served, returns that edge, and marking may be left out. Otherwise returns 0.
     *
     * @param passed the class's users in earlier blocks, by queue length; this block's may be added
     */
    default long prepare(Block block, double[] passed) {
      return 0;
    }

    /** Sets the top bit of each user's lane if it is served, and otherwise clears it. */
    void mark(Block block, Kernel kernel, long[] marks);
  }
}
