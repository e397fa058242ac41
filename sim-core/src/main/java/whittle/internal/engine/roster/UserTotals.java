package whittle.internal.engine.roster;

import java.util.Arrays;
import java.util.stream.Stream;

/** Each user's sums over some slots. Those of packets are empty for arms. */
public final class UserTotals {
  /** Before the weight: for a queue, its packets. */
  public final double[] cost;

  public final long[] served;
  public final long[] sent;
  public final long[] dropped;

  /** The served slots in which nothing was sent. */
  public final long[] wasted;

  /** The queue's length at the end, less that at the beginning. */
  public final long[] growth;

  UserTotals(int users, boolean hasPackets) {
    cost = new double[users];
    served = new long[users];
    sent = new long[hasPackets ? users : 0];
    dropped = sent.clone();
    wasted = sent.clone();
    growth = sent.clone();
  }

  void clear() {
    Arrays.fill(cost, 0);
    Stream.of(served, sent, dropped, wasted, growth).forEach(sums -> Arrays.fill(sums, 0));
  }
}
