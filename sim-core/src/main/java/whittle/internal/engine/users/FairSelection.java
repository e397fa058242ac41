package whittle.internal.engine.users;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import whittle.internal.engine.Setup;
import whittle.internal.kernel.Lanes;
import whittle.internal.selection.Allocator;
import whittle.internal.selection.Occupancy;
import whittle.internal.selection.TopScores;
import whittle.internal.selection.WhittlePriority;
import whittle.internal.theory.Ratio;
import whittle.model.Scenario;

/**
 * Chooses by the Whittle index times each user's own cost so far, with linear-time selection.
 *
 * <p>Dividing by the number of slots changes no order, so it is left out. A score is one correctly
 * rounded division of whole numbers, so scores that are equal as fractions tie as doubles.
 */
final class FairSelection implements Selection {
  static final int BYTES_PER_USER = 2 * Long.BYTES + Integer.BYTES + 1;

  private static final VarHandle EIGHT_BYTES =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  private final Cohort[] cohorts;
  private final int[] firstUsers;
  private final double[][] numerators;
  private final double[][] denominators;
  private final int channels;
  private final UniformRandomProvider random;
  private final Allocator tieRule;
  private final Occupancy tied;
  private final Occupancy tiedAndServed;
  private final double[] queueSums;
  private final long[] scores;
  private final TopScores top;
  private final byte[] chosen;
  private final int[] cellCounts;

  /** The queues of the block in hand. */
  private final int[] queues;

  FairSelection(Setup setup, Cohort[] cohorts, UniformRandomProvider random) {
    Scenario scenario = setup.population().scenario();
    List<List<Ratio>> indices = new WhittlePriority().of(scenario);
    this.cohorts = cohorts;
    this.random = random;
    firstUsers = new int[cohorts.length + 1];
    numerators = new double[cohorts.length][setup.buffer() + 1];
    denominators = new double[cohorts.length][setup.buffer() + 1];
    for (int k = 0; k < cohorts.length; k++) {
      firstUsers[k + 1] = firstUsers[k] + cohorts[k].users;
      Ratio weight = Ratio.of(scenario.classes().get(k).weight());
      for (int queue = 0; queue <= setup.buffer(); queue++) {
        double[] terms = indices.get(k).get(queue).times(weight).terms();
        numerators[k][queue] = terms[0];
        denominators[k][queue] = terms[1];
      }
    }
    int users = firstUsers[cohorts.length];
    channels = (int) setup.population().channels();
    tieRule = Allocator.atRandom(setup.ranks(), random);
    tied = setup.emptyOccupancy();
    tiedAndServed = setup.emptyOccupancy();
    queueSums = new double[users];
    scores = new long[users];
    top = new TopScores(users);
    chosen = new byte[users];
    cellCounts = new int[setup.buffer() + 1];
    queues =
        new int
            [Arrays.stream(cohorts)
                .mapToInt(each -> each.blocks[0].queues.length() * each.lanes.perWord())
                .max()
                .orElse(0)];
  }

  @Override
  public void choose(Occupancy present, Occupancy served) {
    for (Cohort cohort : cohorts) {
      for (Block block : cohort.blocks) {
        score(block);
      }
    }
    top.select(scores, channels, chosen);
    chooseTied();
    for (int k = 0; k < cohorts.length; k++) {
      for (Block block : cohorts[k].blocks) {
        countChosen(block);
      }
      served.clear(k);
      for (int queue = 0; queue <= present.top(k); queue++) {
        served.add(k, queue, cellCounts[queue]);
        cellCounts[queue] = 0;
      }
    }
  }

  private int firstUser(Block block) {
    return firstUsers[block.cohort.userClass] + block.firstUser();
  }

  private void score(Block block) {
    Lanes lanes = block.cohort.lanes;
    double[] above = numerators[block.cohort.userClass];
    double[] below = denominators[block.cohort.userClass];
    int first = firstUser(block);
    lanes.unpack(block.queues, queues);
    for (int i = 0; i < block.users; i++) {
      int queue = queues[i];
      double sum = queueSums[first + i] + queue;
      queueSums[first + i] = sum;
      scores[first + i] = Double.doubleToRawLongBits(above[queue] * sum / below[queue]);
    }
  }

  /**
   * Applies the tie rule by cell, then takes each user with chance (still wanted) / (still to
   * come).
   */
  private void chooseTied() {
    for (int k = 0; k < cohorts.length; k++) {
      tied.clear(k);
    }
    for (int i = 0; i < top.tiedCount(); i++) {
      int k = classOf(top.tied(i));
      tied.add(k, cohorts[k].queue(top.tied(i) - firstUsers[k]), 1);
    }
    tieRule.allocate(tied, top.placesLeft(), tiedAndServed);
    for (int i = 0; i < top.tiedCount(); i++) {
      int k = classOf(top.tied(i));
      int queue = cohorts[k].queue(top.tied(i) - firstUsers[k]);
      if (random.nextInt((int) tied.row(k)[queue]--) < tiedAndServed.row(k)[queue]) {
        tiedAndServed.row(k)[queue]--;
        chosen[top.tied(i)] = 1;
      }
    }
  }

  private int classOf(int user) {
    int found = Arrays.binarySearch(firstUsers, user);
    return found >= 0 ? found : -found - 2;
  }

  private void countChosen(Block block) {
    Lanes lanes = block.cohort.lanes;
    int first = firstUser(block);
    lanes.unpack(block.queues, queues);
    for (int i = 0; i < block.users; i++) {
      cellCounts[queues[i]] += chosen[first + i];
    }
  }

  @Override
  public Marker marker() {
    return (block, kernel, marks) -> {
      int bits = block.cohort.lanes.bits();
      int user = firstUser(block);
      int end = user + block.users;
      for (int word = 0; word < block.queues.length(); word++) {
        long served = 0;
        if (bits == Byte.SIZE && end - user >= Long.BYTES) {
          served = (long) EIGHT_BYTES.get(chosen, user);
          user += Long.BYTES;
        } else {
          for (int bit = 0; bit < Long.SIZE && user < end; bit += bits) {
            served |= (long) chosen[user++] << bit;
          }
        }
        marks[word] = served << (bits - 1);
      }
    };
  }
}
