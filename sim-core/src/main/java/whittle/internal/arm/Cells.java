package whittle.internal.arm;

import java.util.stream.IntStream;

/**
 * One class's users by state, or by post-decision state: whole numbers in a simulation (a double
 * holds them exactly), and fractions in the fluid limit. Cells outside {@link #bottom} and {@link
 * #top} are empty, so a large buffer costs nothing where it is not used.
 */
public final class Cells {
  private final double[] users;
  private int bottom;
  private int top;

  /** Creates so many empty cells. */
  public Cells(int length) {
    users = new double[length];
    bottom = length;
    top = -1;
  }

  public int length() {
    return users.length;
  }

  public double get(int cell) {
    return users[cell];
  }

  /** Returns a cell below which all are empty; it is above {@link #top} if all are. */
  public int bottom() {
    return bottom;
  }

  /** Returns a cell above which all are empty. */
  public int top() {
    return top;
  }

  /** Returns the cells that hold somebody. */
  public IntStream occupied() {
    return IntStream.rangeClosed(bottom, top).filter(cell -> users[cell] > 0);
  }

  public double[] toArray() {
    return users.clone();
  }

  public void add(int cell, double more) {
    set(cell, users[cell] + more);
  }

  public void set(int cell, double value) {
    users[cell] = value;
    bottom = Math.min(bottom, cell);
    top = Math.max(top, cell);
  }

  /** Adds counts for the cells from 0 to {@code last}. */
  public void addAll(int[] counts, int last) {
    for (int cell = 0; cell <= last; cell++) {
      users[cell] += counts[cell];
    }
    bottom = 0;
    top = Math.max(top, last);
  }

  /** Adds other cells of the same length. */
  public void addAll(Cells other) {
    for (int cell = other.bottom; cell <= other.top; cell++) {
      users[cell] += other.users[cell];
    }
    bottom = Math.min(bottom, other.bottom);
    top = Math.max(top, other.top);
  }

  /** Adds each amount, times the scale, to the cell in the same place. */
  public void addEach(int[] cells, double[] amounts, double scale) {
    int low = bottom;
    int high = top;
    for (int i = 0; i < amounts.length; i++) {
      users[cells[i]] += scale * amounts[i];
      low = Math.min(low, cells[i]);
      high = Math.max(high, cells[i]);
    }
    bottom = low;
    top = high;
  }

  /** Adds each of the first counts to the cell in the same place. */
  public void addEach(int[] cells, long[] counts, int length) {
    int low = bottom;
    int high = top;
    for (int i = 0; i < length; i++) {
      users[cells[i]] += (double) counts[i];
      low = Math.min(low, cells[i]);
      high = Math.max(high, cells[i]);
    }
    bottom = low;
    top = high;
  }

  /** Overwrites these cells with the post-decision states to which the users' actions take them. */
  public void decide(Dynamics arm, Cells present, Cells served) {
    clear();
    for (int state = present.bottom; state <= present.top; state++) {
      if (present.users[state] != 0) {
        add(arm.postDecision(state, false), present.users[state] - served.users[state]);
        add(arm.postDecision(state, true), served.users[state]);
      }
    }
    trim();
  }

  public void clear() {
    for (int cell = bottom; cell <= top; cell++) {
      users[cell] = 0;
    }
    bottom = users.length;
    top = -1;
  }

  /** Overwrites these cells with others of the same length. */
  public void copyFrom(Cells other) {
    clear();
    bottom = other.bottom;
    top = other.top;
    if (bottom <= top) {
      System.arraycopy(other.users, bottom, users, bottom, top - bottom + 1);
    }
  }

  /** Draws the bounds in past empty cells, which saves later work and changes no cell. */
  public void trim() {
    while (top > bottom && users[top] == 0) {
      top--;
    }
    while (bottom < top && users[bottom] == 0) {
      bottom++;
    }
  }

  /** Empties the cells below a negligible mass, and scales the rest to the total. */
  public void scaleTo(double total, double negligible) {
    double mass = 0;
    for (int cell = bottom; cell <= top; cell++) {
      users[cell] = users[cell] < negligible ? 0 : users[cell];
      mass += users[cell];
    }
    double scale = total / mass;
    for (int cell = bottom; cell <= top; cell++) {
      users[cell] *= scale;
    }
    trim();
  }

  public double total() {
    double total = 0;
    for (int cell = bottom; cell <= top; cell++) {
      total += users[cell];
    }
    return total;
  }

  /** Returns the sum over users of a value of their cell. */
  public double sum(double[] values) {
    double sum = 0;
    for (int cell = bottom; cell <= top; cell++) {
      sum += values[cell] * users[cell];
    }
    return sum;
  }

  /** Adds to a running L1 distance that from these cells, times the scale, to the others. */
  public double distance(double soFar, double scale, Cells other) {
    double distance = soFar;
    for (int cell = bottom; cell <= top; cell++) {
      distance += Math.abs(scale * users[cell] - other.users[cell]);
    }
    for (int cell = other.bottom; cell <= other.top; cell++) {
      distance += cell < bottom || cell > top ? other.users[cell] : 0;
    }
    return distance;
  }
}
