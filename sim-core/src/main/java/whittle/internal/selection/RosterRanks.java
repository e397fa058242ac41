package whittle.internal.selection;

import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import whittle.internal.arm.UserCells;
import whittle.internal.guard.Require;
import whittle.internal.limits.Limits;
import whittle.internal.rules.ClassRanges;
import whittle.model.InputException;
import whittle.model.Population;

/** Serves users who are not counted by cell, such as those of a roster, by a table of ranks. */
public final class RosterRanks implements RosterSelector {
  private final Table table;
  private final int[] ranks;
  private final TopRanks top;

  /**
   * A {@link RankTable} by cell, for one population.
   *
   * @param firstCells the first cell of each user's class
   */
  record Table(int[] firstCells, int[] byCell, int size, int lowestServed, int channels) {
    static Table of(Population population, RankTable ranks, int[] firstCells) {
      return new Table(
          firstCells,
          UserCells.flat(ranks.ranks()),
          ranks.size(),
          ranks.lowestServed(),
          (int) population.channels());
    }
  }

  RosterRanks(Table table, UniformRandomProvider random) {
    this.table = table;
    ranks = new int[table.firstCells.length];
    top = new TopRanks(ranks.length, random);
  }

  /** Returns a selector for a caller's states, which it checks first. */
  public static RosterSelector checked(
      Population population, RankTable ranks, UniformRandomProvider random) {
    Require.within("users", population.users(), 1, Limits.USERS_IN_ARRAYS);
    int[] firsts = UserCells.firsts(population.scenario());
    int[] classes = ClassRanges.byUser(population);
    int[] limits = Arrays.stream(classes).map(k -> firsts[k + 1] - firsts[k]).toArray();
    RosterSelector selector =
        new RosterRanks(
            Table.of(population, ranks, Arrays.stream(classes).map(k -> firsts[k]).toArray()),
            random);
    return (states, served) -> {
      if (states.length != limits.length || served.length != limits.length) {
        throw new InputException(
            "states",
            "give a state and a place in the mask for each of the " + limits.length + " users");
      }
      for (int user = 0; user < limits.length; user++) {
        if (states[user] < 0 || states[user] >= limits[user]) {
          throw new InputException(
              "states",
              "user " + user + " has " + states[user] + "; use 0 to " + (limits[user] - 1));
        }
      }
      return selector.select(states, served);
    };
  }

  @Override
  public int select(int[] states, byte[] served) {
    int[] byCell = table.byCell;
    int[] firstCells = table.firstCells;
    int highestIdle = table.lowestServed - 1;
    int willing = 0;
    for (int user = 0; user < ranks.length; user++) {
      int rank = byCell[firstCells[user] + states[user]];
      ranks[user] = rank;
      willing += (highestIdle - rank) >>> 31;
    }
    int places = Math.min(table.channels, willing);
    top.select(ranks, table.size, places, served);
    return places;
  }

  @Override
  public int tied() {
    return top.tied();
  }
}
