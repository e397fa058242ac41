package whittle.internal.arm;

import java.nio.IntBuffer;
import java.util.Arrays;
import whittle.internal.lists.LazyList;
import whittle.model.Population;
import whittle.model.Roster;
import whittle.model.Scenario;

/**
 * Numbers the cells of a roster, class after class, so that a table by cell is one flat array.
 *
 * @param firstOfClass each class's first cell, and then the number of cells
 * @param firstOfUser the first cell of each user's class
 */
public record UserCells(Roster roster, int[] firstOfClass, int[] firstOfUser) {
  public static UserCells of(Population population) {
    Scenario scenario = population.scenario();
    return LazyList.kept(
        scenario.classes(),
        UserCells.class,
        "",
        () -> {
          Roster roster = population.roster().orElseThrow();
          int[] classes = firsts(scenario);
          int[] users = new int[roster.users()];
          Arrays.setAll(users, user -> classes[roster.userClass(user)]);
          return new UserCells(roster, classes, users);
        });
  }

  /** Returns each class's first cell, and then the number of cells. */
  public static int[] firsts(Scenario scenario) {
    int[] firsts = new int[scenario.classes().size() + 1];
    for (int k = 1; k < firsts.length; k++) {
      firsts[k] = Math.addExact(firsts[k - 1], scenario.states(k - 1));
    }
    return firsts;
  }

  public int users() {
    return firstOfUser.length;
  }

  public int cells() {
    return firstOfClass[firstOfClass.length - 1];
  }

  /** Returns a table by class and state as one by cell. */
  public static int[] flat(int[][] table) {
    IntBuffer cells = IntBuffer.allocate(Arrays.stream(table).mapToInt(row -> row.length).sum());
    Arrays.stream(table).forEach(cells::put);
    return cells.array();
  }
}
