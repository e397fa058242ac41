package whittle.internal.engine.users;

import whittle.internal.kernel.Draws;
import whittle.internal.kernel.ServiceMask;

/** What one thread's movers work in. */
final class Workspace {
  /** Who is served in the chunk in hand. */
  final ServiceMask mask;

  final Draws draws;

  /** The packets dropped so far in this slot, by class. */
  final long[] dropped;

  /** Makes room for chunks of so many words. */
  Workspace(int words, int classes) {
    mask = new ServiceMask(words);
    draws = new Draws(words);
    dropped = new long[classes];
  }
}
