package whittle.internal.engine.roster;

import java.util.Arrays;

/**
 * What turns the users' totals into their figures.
 *
 * @param weights by user; empty if all are 1
 * @param folded by user, the mean packets per slot that are dropped beyond those drawn; empty for
 *     arms
 */
public record UserConstants(double[] weights, double[] folded) {
  public double weight(int user) {
    return weights.length == 0 ? 1 : weights[user];
  }

  public double folded(int user) {
    return folded.length == 0 ? 0 : folded[user];
  }

  public double meanFolded() {
    return Arrays.stream(folded).average().orElse(0);
  }
}
