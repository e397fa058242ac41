package whittle.internal.engine.exact;

import java.util.Arrays;
import whittle.internal.theory.QueueModel;

/**
 * Averages a function of the joint state over one class's arrivals, one user at a time, which is
 * far cheaper than over all their combinations. Stage j is a function of the j users who still
 * await arrivals and of the others, who have had theirs.
 */
final class ClassArrivals {
  private final QueueModel model;
  private final Multisets sets;
  private final int users;

  /** The states of the later classes, which vary faster than this one's. */
  private final int inner;

  private final int[][] insertions;
  private final double[][] stages;

  ClassArrivals(QueueModel model, Multisets sets, int users, int inner) {
    this.model = model;
    this.sets = sets;
    this.users = users;
    this.inner = inner;
    this.insertions = new int[users][];
    Arrays.setAll(insertions, sets::insertions);
    this.stages = new double[2][sets.count(users / 2) * sets.count(users - users / 2) * inner];
  }

  /** Replaces values after this class's arrivals by their means before them. */
  void average(double[] values) {
    int length = sets.count(users) * inner;
    for (int from = 0; from < values.length; from += length) {
      System.arraycopy(values, from, stages[0], 0, length);
      for (int waiting = 1; waiting <= users; waiting++) {
        averageOneUser(waiting, stages[(waiting + 1) % 2], stages[waiting % 2]);
      }
      System.arraycopy(stages[users % 2], 0, values, from, length);
    }
  }

  private void averageOneUser(int waiting, double[] source, double[] target) {
    int buffer = model.buffer();
    double[] arrivals = model.arrivals();
    int[] insertion = insertions[users - waiting];
    int done = sets.count(users - waiting);
    int doneAfter = sets.count(users - waiting + 1);
    int out = 0;
    for (int longest = 0; longest <= buffer; longest++) {
      for (int rest = 0; rest < sets.below(waiting - 1, longest + 1); rest++) {
        for (int others = 0; others < done; others++, out += inner) {
          Arrays.fill(target, out, out + inner, 0);
          for (int packets = 0; packets < arrivals.length; packets++) {
            int joined = insertion[others * (buffer + 1) + Math.min(longest + packets, buffer)];
            int in = (rest * doneAfter + joined) * inner;
            for (int i = 0; i < inner; i++) {
              target[out + i] += arrivals[packets] * source[in + i];
            }
          }
        }
      }
    }
  }
}
