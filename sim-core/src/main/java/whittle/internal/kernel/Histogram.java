package whittle.internal.kernel;

/** The users of one chunk by state, in the {@link Bins} of its last count. */
public final class Histogram {
  /** Few users, for {@link #isTopHeavy}, are one in so many. */
  private static final int FEW = 16;

  /** Entries above {@link #top} mean nothing. */
  final int[] counts;

  int top;

  public Histogram(int states) {
    counts = new int[states];
  }

  /** Returns a state that no user is above: the highest, if the count was exact. */
  public int top() {
    return top;
  }

  /** Returns the users by state, up to {@link #top}, in an array that the next count reuses. */
  public int[] counts() {
    return counts;
  }

  /** Takes out so many lanes of state 0, which are not users. */
  public void dropSpare(int lanes) {
    counts[0] -= lanes;
  }

  /** Notes the users of a state above all earlier ones. */
  public void append(int state, int users) {
    counts[state] = users;
    top = state;
  }

  /**
   * Returns whether few of so many users are in the lower half of the states in use, as in
   * overload.
   */
  boolean isTopHeavy(int users) {
    int low = 0;
    for (int state = 0; state <= top / 2 && low < users / FEW; state++) {
      low += counts[state];
    }
    return low < users / FEW;
  }
}
