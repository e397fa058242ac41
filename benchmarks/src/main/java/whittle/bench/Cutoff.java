package whittle.bench;

import java.util.Arrays;
import org.apache.commons.numbers.arrays.Selection;
import whittle.internal.engine.Setup;
import whittle.internal.selection.RankTable;

/** How the plain baselines choose: a cut-off, and so many of the users at it, in order. */
final class Cutoff {
  private final double[] copy;
  private final int[] usersAtRank;
  private final int channels;
  private double level;
  private int quota;

  Cutoff(Setup setup) {
    copy = new double[setup.ranksIfAny().isEmpty() ? (int) setup.population().users() : 0];
    usersAtRank = new int[setup.ranksIfAny().map(RankTable::size).orElse(0)];
    channels = (int) setup.population().channels();
  }

  /** Finds it by a counting pass. */
  void among(int[][] states, int[][] ranks) {
    Arrays.fill(usersAtRank, 0);
    for (int k = 0; k < states.length; k++) {
      int[] rank = ranks[k];
      for (int state : states[k]) {
        usersAtRank[rank[state]]++;
      }
    }
    int rank = usersAtRank.length - 1;
    for (quota = channels; usersAtRank[rank] < quota; ) {
      quota -= usersAtRank[rank--];
    }
    level = rank;
  }

  /** Finds it by Floyd and Rivest's quickselect. */
  void among(double[] scores) {
    System.arraycopy(scores, 0, copy, 0, scores.length);
    int first = scores.length - channels;
    Selection.select(copy, first);
    level = copy[first];
    quota = 0;
    for (int i = first; i < copy.length; i++) {
      quota += copy[i] == level ? 1 : 0;
    }
  }

  double level() {
    return level;
  }

  int quota() {
    return quota;
  }
}
