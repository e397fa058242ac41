package whittle.internal.arm;

import java.util.Optional;
import whittle.internal.markov.Link;
import whittle.model.UserClass;

/** The paper's queue: a fixed rate and uniform arrivals, for which closed forms hold. */
final class PaperQueue extends Queue {
  private final int rate;

  PaperQueue(UserClass given, Link link, int buffer) {
    super(given, link, buffer, given.rate() - 1);
    this.rate = given.rate();
  }

  @Override
  public Optional<ClosedForm> closedForm() {
    return Optional.of(new ClosedForm(rate, buffer()));
  }

  /**
   * Sums a window of R cells in O(1) each: the window is a suffix of one block of R cells and a
   * prefix of the next. Unlike a running sum it never subtracts, so empty cells stay exactly empty.
   */
  @Override
  public void spread(Cells posts, Cells next, int[] targets) {
    int top = posts.top();
    double each = 1.0 / rate;
    for (int first = posts.bottom(); first <= top; first += rate) {
      double sum = 0;
      for (int queue = first; queue < first + rate; queue++) {
        sum += queue <= top ? posts.get(queue) * each : 0;
        next.add(Math.min(queue, buffer()), sum);
      }
      sum = 0;
      for (int queue = Math.min(first + rate - 1, top); queue > first; queue--) {
        sum += posts.get(queue) * each;
        next.add(Math.min(queue + rate - 1, buffer()), sum);
      }
    }
  }

  @Override
  public int spreadWork() {
    return 0;
  }
}
