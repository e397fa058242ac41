package whittle.internal.selection;

import whittle.internal.arm.UserCells;
import whittle.model.Scenario;
import whittle.model.Ties;

/** Serves the users of a roster who have the highest scores. */
final class RosterScores {
  /** A place among the candidates for each of two selections, and the tie rule's rank. */
  static final int BYTES_PER_USER = 3 * Integer.BYTES;

  private final int[] firstCells;
  private final TieRanks rule;
  private final int channels;
  private final TopScores top;
  private final TopRanks ties;
  private final int[] ranks;

  /**
   * The ranks of the tie rule alone.
   *
   * @param byCell empty if there is just one rank
   */
  record TieRanks(int[] byCell, int size) {
    static TieRanks of(Scenario scenario, Ties ties) {
      if (ties == Ties.RANDOM) {
        return new TieRanks(new int[0], 1);
      }
      RankTable table = RankTable.ofTies(scenario, ties);
      return new TieRanks(UserCells.flat(table.ranks()), table.size());
    }
  }

  RosterScores(TieRanks rule, Discipline.Inputs inputs) {
    this.rule = rule;
    firstCells = UserCells.of(inputs.population()).firstOfUser();
    channels = (int) inputs.population().channels();
    top = new TopScores(firstCells.length);
    ties = new TopRanks(firstCells.length, inputs.random());
    ranks = new int[rule.size > 1 ? firstCells.length : 0];
  }

  /**
   * Chooses among the users above a floor, and returns how many; or -1 unless all scores are
   * finite.
   */
  int takeHighest(double[] scores, double floor, int[] states, byte[] served) {
    double cutoff = top.select(scores, channels, served);
    if (Double.isNaN(cutoff)) {
      return -1;
    }
    if (cutoff <= floor) {
      TopScores.keepAbove(scores, floor, served);
      int count = 0;
      for (byte one : served) {
        count += one;
      }
      return count;
    }
    int[] tied = top.candidates();
    for (int i = 0; rule.size > 1 && i < top.candidateCount(); i++) {
      ranks[tied[i]] = rule.byCell[firstCells[tied[i]] + states[tied[i]]];
    }
    ties.selectAmong(tied, top.candidateCount(), ranks, rule.size, top.placesLeft(), served);
    return channels;
  }
}
