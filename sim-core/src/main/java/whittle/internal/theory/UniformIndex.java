package whittle.internal.theory;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import whittle.internal.theory.Thresholds.Point;
import whittle.internal.threads.Cancellation;

/** The paper's Whittle index for uniform arrivals and weight 1, in exact arithmetic. */
final class UniformIndex {
  private UniformIndex() {}

  static Ratio[] of(int rate, int buffer) {
    return buffer >= 2 * rate ? closedForm(rate, buffer) : hull(rate, buffer);
  }

  /**
   * The paper's Theorem 3, with its sign corrected. Valid for buffers of twice the rate or more.
   */
  static Ratio[] closedForm(int rate, int buffer) {
    Ratio[] index = new Ratio[buffer + 1];
    Ratio full = Ratio.of(buffer, 1);
    for (int n = 0; n < rate; n++) {
      Ratio slope = Ratio.of((long) rate * n, rate - n);
      Ratio queue = Ratio.of(rate * (rate - 1L) + n * (n + 1L), 2L * rate);
      Ratio served = Ratio.ONE.minus(Ratio.of((2L * rate - n) * (n + 1), 2L * rate * rate));
      if (slope.times(served).plus(queue).compareTo(full) >= 0) {
        break;
      }
      index[n] = slope;
      Arrays.fill(index, n + 1, buffer + 1, full.minus(queue).over(served));
    }
    return index;
  }

  /** The paper's Algorithm 1: slopes of the lower convex hull of (idle fraction, mean queue). */
  static Ratio[] hull(int rate, int buffer) {
    Thresholds thresholds = new Thresholds(rate, buffer);
    List<Point> hull = new ArrayList<>();
    for (int threshold = -1; threshold <= buffer; threshold++) {
      Cancellation.check();
      Point next = thresholds.point(threshold);
      if (!hull.isEmpty() && hull.get(hull.size() - 1).idle().equals(next.idle())) {
        continue;
      }
      while (hull.size() >= 2
          && !bendsUp(hull.get(hull.size() - 2), hull.get(hull.size() - 1), next)) {
        hull.remove(hull.size() - 1);
      }
      hull.add(next);
    }
    Ratio[] index = new Ratio[buffer + 1];
    for (int i = 1; i < hull.size(); i++) {
      Point from = hull.get(i - 1);
      Point to = hull.get(i);
      Ratio slope = new Ratio(to.queue().subtract(from.queue()), to.idle().subtract(from.idle()));
      Arrays.fill(index, from.threshold() + 1, to.threshold() + 1, slope);
    }
    return index;
  }

  private static boolean bendsUp(Point a, Point b, Point c) {
    BigInteger before = b.queue().subtract(a.queue()).multiply(c.idle().subtract(b.idle()));
    BigInteger after = c.queue().subtract(b.queue()).multiply(b.idle().subtract(a.idle()));
    return before.compareTo(after) < 0;
  }
}
