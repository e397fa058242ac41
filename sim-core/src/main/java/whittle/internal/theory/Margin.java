package whittle.internal.theory;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import whittle.model.Ties;

/**
 * Shares the channels that are left at the multiplier among the classes tied there, as the tie rule
 * would: by queue length first, and with one probability of service among those still tied.
 */
final class Margin {
  private static final int BISECTIONS = 200;
  private static final double TRACE = 1e-50;
  private static final int LARGEST_LOG_ODDS = 300;

  /** How much more of all users each class serves below the multiplier than above it. */
  private final double[] room;

  /** The mass of tied users when they are always served, and when they never are. */
  private final double[] ifServed;

  private final double[] ifIdle;
  private final int[] tiedQueue;

  Margin(int classes) {
    room = new double[classes];
    ifServed = new double[classes];
    ifIdle = new double[classes];
    tiedQueue = new int[classes];
  }

  /** Takes one class's responses. Threads may do so for different classes at once. */
  void note(int k, ClassTheory theory, Response low, Response high) {
    if (low.servedFraction().compareTo(high.servedFraction()) == 0) {
      return;
    }
    room[k] = theory.share().times(low.servedFraction().minus(high.servedFraction())).doubleValue();
    tiedQueue[k] =
        theory.model().arm().level(Math.max(0, Arrays.mismatch(low.served(), high.served())));
    for (int state = 0; state < low.law().length; state++) {
      if (low.served()[state] != high.served()[state]) {
        ifServed[k] += low.law()[state];
        ifIdle[k] += high.law()[state];
      }
    }
    // The two laws may lie in different recurrent classes, with no tied user in one of them.
    ifServed[k] = ifServed[k] == 0 ? TRACE : ifServed[k];
    ifIdle[k] = ifIdle[k] == 0 ? TRACE : ifIdle[k];
  }

  /** Returns the fraction of all users whose service is decided at this price. */
  double room() {
    return Arrays.stream(room).reduce(0, Double::sum);
  }

  /** Returns each class's weight on its policy below the multiplier. */
  double[] mixes(double spare, Ties ties) {
    int direction = ties == Ties.RANDOM ? 0 : ties == Ties.LONGEST ? -1 : 1;
    double[] mixes = new double[room.length];
    double left = spare;
    for (int turn :
        classes(k -> true).map(k -> direction * tiedQueue[k]).distinct().sorted().toArray()) {
      int[] group = classes(k -> direction * tiedQueue[k] == turn).toArray();
      double wanted = Arrays.stream(group).mapToDouble(k -> room[k]).reduce(0, Double::sum);
      if (left < wanted) {
        share(group, left, mixes);
        break;
      }
      Arrays.stream(group).forEach(k -> mixes[k] = 1);
      left -= wanted;
    }
    return mixes;
  }

  private IntStream classes(IntPredicate filter) {
    return IntStream.range(0, room.length).filter(k -> room[k] > 0).filter(filter);
  }

  private void share(int[] group, double spare, double[] mixes) {
    if (group.length == 1 || spare == 0) {
      mixes[group[0]] = spare / room[group[0]];
      return;
    }
    // Bisects on the logarithm of the odds of service, which may be extreme when a tail is thin.
    double low = -LARGEST_LOG_ODDS;
    double high = LARGEST_LOG_ODDS;
    for (int i = 0; i < BISECTIONS; i++) {
      double middle = (low + high) / 2;
      double odds = StrictMath.exp(middle);
      double used = 0;
      for (int k : group) {
        mixes[k] = odds * ifIdle[k] / (odds * ifIdle[k] + ifServed[k]);
        used += mixes[k] * room[k];
      }
      if (used < spare) {
        low = middle;
      } else {
        high = middle;
      }
    }
  }
}
