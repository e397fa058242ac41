package whittle.internal.selection;

import java.util.Arrays;

/**
 * How many users each class has at each queue length: whole numbers in a simulation (a double holds
 * them exactly), and fractions in the fluid limit. Cells outside a class's {@link #bottom} and
 * {@link #top} are empty, so a large buffer costs nothing where it is not used.
 */
public final class Occupancy {
  private final double[][] cells;
  private final int[] bottoms;
  private final int[] tops;

  /** Creates an occupancy with nobody in it. */
  public Occupancy(int classes, int buffer) {
    cells = new double[classes][buffer + 1];
    bottoms = new int[classes];
    tops = new int[classes];
    Arrays.fill(bottoms, buffer);
  }

  /** Returns an occupancy with a copy of these cells. */
  public static Occupancy of(double[][] cells) {
    Occupancy occupancy = new Occupancy(cells.length, cells[0].length - 1);
    for (int k = 0; k < cells.length; k++) {
      System.arraycopy(cells[k], 0, occupancy.cells[k], 0, cells[k].length);
      occupancy.fit(k, 0, cells[k].length - 1);
    }
    return occupancy;
  }

  public Occupancy copy() {
    return of(cells);
  }

  /** Overwrites this occupancy with another of the same shape. */
  public void copyFrom(Occupancy other) {
    for (int k = 0; k < cells.length; k++) {
      clear(k);
      bottoms[k] = other.bottoms[k];
      tops[k] = other.tops[k];
      int length = Math.max(tops[k] - bottoms[k] + 1, 0);
      System.arraycopy(other.cells[k], bottoms[k], cells[k], bottoms[k], length);
    }
  }

  public int classes() {
    return cells.length;
  }

  /** Returns one class's cells themselves. Whoever fills new ones must then call {@link #fit}. */
  public double[] row(int userClass) {
    return cells[userClass];
  }

  /** Returns a length that no queue of the class is below; above {@link #top} if it is empty. */
  public int bottom(int userClass) {
    return bottoms[userClass];
  }

  /** Returns the class's longest queue. */
  public int top(int userClass) {
    return tops[userClass];
  }

  /** Finds the class's shortest and longest queue, given that all lie from low to high. */
  public void fit(int userClass, int low, int high) {
    double[] row = cells[userClass];
    int bottom = low;
    int top = high;
    while (top > bottom && row[top] == 0) {
      top--;
    }
    while (bottom < top && row[bottom] == 0) {
      bottom++;
    }
    bottoms[userClass] = bottom;
    tops[userClass] = top;
  }

  public void add(int userClass, int queue, double users) {
    cells[userClass][queue] += users;
    bottoms[userClass] = Math.min(bottoms[userClass], queue);
    tops[userClass] = Math.max(tops[userClass], queue);
  }

  /** Adds counts for the queue lengths from 0 to top, which begin at the offset. */
  public void addAll(int userClass, int[] counts, int offset, int top) {
    double[] row = cells[userClass];
    for (int queue = 0; queue <= top; queue++) {
      row[queue] += counts[offset + queue];
    }
    bottoms[userClass] = 0;
    tops[userClass] = Math.max(tops[userClass], top);
  }

  /** Empties one class. */
  public void clear(int userClass) {
    double[] row = cells[userClass];
    Arrays.fill(row, Math.min(bottoms[userClass], tops[userClass]), tops[userClass] + 1, 0);
    bottoms[userClass] = row.length - 1;
    tops[userClass] = 0;
  }

  /** Moves one class to {@code after}, as it stands once its served users have sent packets. */
  public void serve(int userClass, Occupancy served, int rate, Occupancy after) {
    double[] all = cells[userClass];
    double[] active = served.cells[userClass];
    double[] left = after.cells[userClass];
    after.clear(userClass);
    for (int queue = bottoms[userClass]; queue <= tops[userClass]; queue++) {
      left[queue] = all[queue] - active[queue];
      left[Math.max(queue - rate, 0)] += active[queue];
    }
    after.fit(userClass, Math.max(bottoms[userClass] - rate, 0), tops[userClass]);
    clear(userClass);
  }

  /** Returns the packets that the class holds. */
  public double packets(int userClass) {
    double packets = 0;
    for (int queue = bottoms[userClass]; queue <= tops[userClass]; queue++) {
      packets += queue * cells[userClass][queue];
    }
    return packets;
  }

  /** Returns the L1 distance from this occupancy, times the scale, to the other. */
  public double distance(double scale, Occupancy other) {
    double distance = 0;
    for (int k = 0; k < cells.length; k++) {
      double[] mine = cells[k];
      double[] theirs = other.cells[k];
      for (int queue = bottoms[k]; queue <= tops[k]; queue++) {
        distance += Math.abs(scale * mine[queue] - theirs[queue]);
      }
      for (int queue = other.bottoms[k]; queue <= other.tops[k]; queue++) {
        distance += queue < bottoms[k] || queue > tops[k] ? theirs[queue] : 0;
      }
    }
    return distance;
  }
}
