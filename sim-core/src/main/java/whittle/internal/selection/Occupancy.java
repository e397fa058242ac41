package whittle.internal.selection;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import whittle.internal.arm.Cells;
import whittle.internal.arm.ClassModel;
import whittle.model.Scenario;

/** How many users each class has in each state. */
public final class Occupancy {
  private final Cells[] classes;

  private Occupancy(IntStream states) {
    classes = states.mapToObj(Cells::new).toArray(Cells[]::new);
  }

  /** Returns an occupancy of these classes with nobody in it. */
  public static Occupancy empty(List<ClassModel> models) {
    return new Occupancy(models.stream().mapToInt(ClassModel::states));
  }

  /** Likewise for a scenario's classes. */
  public static Occupancy empty(Scenario scenario) {
    return new Occupancy(IntStream.range(0, scenario.classes().size()).map(scenario::states));
  }

  /** Returns an occupancy with a copy of these cells. */
  public static Occupancy of(double[][] cells) {
    Occupancy occupancy = new Occupancy(Arrays.stream(cells).mapToInt(row -> row.length));
    for (int k = 0; k < cells.length; k++) {
      for (int state = 0; state < cells[k].length; state++) {
        occupancy.classes[k].add(state, cells[k][state]);
      }
      occupancy.classes[k].trim();
    }
    return occupancy;
  }

  public Occupancy copy() {
    Occupancy copy = new Occupancy(Arrays.stream(classes).mapToInt(Cells::length));
    copy.copyFrom(this);
    return copy;
  }

  /** Overwrites this occupancy with another of the same shape. */
  public void copyFrom(Occupancy other) {
    for (int k = 0; k < classes.length; k++) {
      classes[k].copyFrom(other.classes[k]);
    }
  }

  public void clear() {
    for (Cells cells : classes) {
      cells.clear();
    }
  }

  /** Overwrites this occupancy with the users of these classes and states. */
  public void count(int[] userClasses, int[] states) {
    clear();
    for (int user = 0; user < states.length; user++) {
      classes[userClasses[user]].add(states[user], 1);
    }
  }

  public int classes() {
    return classes.length;
  }

  public Cells cells(int userClass) {
    return classes[userClass];
  }

  /** Returns zeros by class and state. */
  public long[][] newTable() {
    return Arrays.stream(classes).map(cells -> new long[cells.length()]).toArray(long[][]::new);
  }

  /** Overwrites such a table with these whole users. */
  public void copyTo(long[][] table) {
    for (int k = 0; k < classes.length; k++) {
      Cells cells = classes[k];
      Arrays.fill(table[k], 0);
      for (int state = cells.bottom(); state <= cells.top(); state++) {
        table[k][state] = (long) cells.get(state);
      }
    }
  }

  /** Returns the L1 distance from this occupancy, times the scale, to the other. */
  public double distance(double scale, Occupancy other) {
    double distance = 0;
    for (int k = 0; k < classes.length; k++) {
      distance = classes[k].distance(distance, scale, other.classes[k]);
    }
    return distance;
  }
}
