package whittle.internal.engine.users;

import java.util.Arrays;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import whittle.internal.engine.Setup;
import whittle.internal.engine.kernel.Lanes;
import whittle.internal.policy.Allocator;
import whittle.internal.policy.Occupancy;
import whittle.internal.policy.WhittlePriority;
import whittle.internal.theory.Ratio;
import whittle.model.Scenario;

/**
 * Chooses by the Whittle index times each user's own cost so far, with linear-time selection.
 *
 * <p>Dividing by the number of slots changes no order, so it is left out. A score is one correctly
 * rounded division of whole numbers, so scores that are equal as fractions tie as doubles.
 */
final class FairSelection implements Selection {
  static final int BYTES_PER_USER = 3 * Double.BYTES + 1;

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
  private final double[] scores;
  private final double[] scratch;
  private final byte[] chosen;
  private final int[] cellCounts;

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
    scores = new double[users];
    scratch = new double[users];
    chosen = new byte[users];
    cellCounts = new int[setup.buffer() + 1];
  }

  @Override
  public void choose(Occupancy present, Occupancy served) {
    for (Cohort cohort : cohorts) {
      for (Block block : cohort.blocks) {
        score(block);
      }
    }
    System.arraycopy(scores, 0, scratch, 0, scores.length);
    org.apache.commons.numbers.arrays.Selection.select(scratch, scratch.length - channels);
    double cutoff = scratch[scratch.length - channels];
    int left = channels;
    for (int k = 0; k < cohorts.length; k++) {
      served.clear(k);
      tied.clear(k);
      for (Block block : cohorts[k].blocks) {
        chooseAbove(block, cutoff);
      }
      for (int queue = 0; queue <= present.top(k); queue++) {
        served.add(k, queue, cellCounts[queue]);
        left -= cellCounts[queue];
      }
      Arrays.fill(cellCounts, 0, present.top(k) + 1, 0);
    }
    tieRule.allocate(tied, left, tiedAndServed);
    for (Cohort cohort : cohorts) {
      for (Block block : cohort.blocks) {
        chooseTied(block, cutoff, served);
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
    for (int i = 0; i < block.users; i++) {
      int queue = lanes.get(block.queues, i);
      double sum = queueSums[first + i] + queue;
      queueSums[first + i] = sum;
      scores[first + i] = above[queue] * sum / below[queue];
    }
  }

  private void chooseAbove(Block block, double cutoff) {
    Lanes lanes = block.cohort.lanes;
    int first = firstUser(block);
    for (int i = 0; i < block.users; i++) {
      int queue = lanes.get(block.queues, i);
      // The difference's sign bit, because a branch here would be mispredicted half the time.
      int above = (int) (Double.doubleToRawLongBits(cutoff - scores[first + i]) >>> 63);
      chosen[first + i] = (byte) above;
      cellCounts[queue] += above;
      if (scores[first + i] == cutoff) {
        tied.add(block.cohort.userClass, queue, 1);
      }
    }
  }

  /** Selection sampling: each tied user is taken with chance (still wanted) / (still to come). */
  private void chooseTied(Block block, double cutoff, Occupancy served) {
    int k = block.cohort.userClass;
    int first = firstUser(block);
    for (int i = 0; i < block.users; i++) {
      if (scores[first + i] == cutoff) {
        int queue = block.cohort.lanes.get(block.queues, i);
        if (random.nextInt((int) tied.row(k)[queue]--) < tiedAndServed.row(k)[queue]) {
          tiedAndServed.row(k)[queue]--;
          chosen[first + i] = 1;
          served.add(k, queue, 1);
        }
      }
    }
  }

  @Override
  public Marker marker() {
    return (block, kernel, service) -> {
      Arrays.fill(service, 0, block.queues.length, 0);
      int first = firstUser(block);
      int bits = block.cohort.lanes.bits();
      long amount = block.cohort.service();
      for (int i = 0; i < block.users; i++) {
        service[(i * bits) >>> 6] |= (chosen[first + i] * amount) << (i * bits);
      }
    };
  }
}
