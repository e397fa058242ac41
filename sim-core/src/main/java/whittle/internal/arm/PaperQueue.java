package whittle.internal.arm;

import whittle.model.UserClass;

/** The paper's queue: a fixed rate and uniform arrivals, for which closed forms hold. */
public final class PaperQueue extends Queue {
  private final int rate;

  PaperQueue(UserClass given, int buffer) {
    super(given, buffer, given.rate() - 1);
    this.rate = given.rate();
  }

  public int rate() {
    return rate;
  }

  /**
   * Sums a window of R cells in O(1) each: the window is a suffix of one stretch of R cells and a
   * prefix of the next. Unlike a running sum it never subtracts, so empty cells stay exactly empty.
   */
  @Override
  public void spread(Cells rows, Cells next, int[] targets) {
    int top = rows.top();
    double each = 1.0 / rate;
    for (int first = rows.bottom(); first <= top; first += rate) {
      double sum = 0;
      for (int queue = first; queue < first + rate; queue++) {
        sum += queue <= top ? rows.get(queue) * each : 0;
        next.add(Math.min(queue, buffer()), sum);
      }
      sum = 0;
      for (int queue = Math.min(first + rate - 1, top); queue > first; queue--) {
        sum += rows.get(queue) * each;
        next.add(Math.min(queue + rate - 1, buffer()), sum);
      }
    }
  }

  @Override
  public int spreadWork() {
    return 0;
  }
}
