package whittle.internal.engine.roster;

import java.util.stream.IntStream;
import whittle.internal.arm.UserCells;
import whittle.internal.planning.Relaxation;
import whittle.internal.selection.Discipline;
import whittle.internal.selection.TwoStateRanks;
import whittle.model.Population;
import whittle.model.Scenario;

/**
 * A long run of two-state arms under a table of ranks, in words of 64 users. A <em>plane</em> holds
 * one binary digit of each of those users' chances of being in state 1 next.
 */
final class TwoStateTables {
  static final int ROWS = 4;

  /** One user in 4,096 is not decided by so many digits. */
  static final int PLANES = 12;

  static final int OTHER_DIGITS = Long.SIZE - 1 - PLANES;

  final TwoStateRanks.Order order;

  /** By word, then digit, then row. */
  final long[] planes;

  /** By word, then row: the users who have regret there. */
  final long[] regretful;

  /** Whether all users have the same costs, with a weight of 1. */
  final boolean costAlike;

  TwoStateTables(
      TwoStateRanks.Order order, RosterTables tables, UserCells cells, CellRegrets regrets) {
    this.order = order;
    int words = (cells.users() - 1) / Long.SIZE + 1;
    planes = new long[words * PLANES * ROWS];
    regretful = new long[words * ROWS];
    for (int user = 0; user < cells.users(); user++) {
      int word = user / Long.SIZE;
      for (int row = 0; row < ROWS; row++) {
        long limit = tables.limitOfState1(user, row);
        for (int digit = 0; digit < PLANES; digit++) {
          planes[(word * PLANES + digit) * ROWS + row] |=
              (limit >>> (Long.SIZE - 2 - digit) & 1) << user;
        }
        regretful[word * ROWS + row] |=
            (long) (regrets.flags[cells.firstOfUser()[user] + row / 2] >>> (row % 2) & 1) << user;
      }
    }
    costAlike = tables.constants.weights().length == 0 && tables.costs.length == ROWS;
  }

  /** Returns whether a run is of this kind. */
  static boolean suit(Population population, Discipline discipline, Relaxation relaxation) {
    Scenario scenario = population.scenario();
    return discipline.hasRanks()
        && relaxation.horizon().isEmpty()
        && !scenario.hasQueues()
        && IntStream.range(0, scenario.classes().size()).allMatch(k -> scenario.states(k) == 2);
  }
}
