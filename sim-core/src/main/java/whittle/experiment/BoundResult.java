package whittle.experiment;

import java.util.List;
import java.util.OptionalInt;

/**
 * The best that any policy can do when only the average number served is held to the channels.
 *
 * @param bound the cost per user, below that of every policy at every N
 * @param multiplier the price of a channel; for arms it may be negative, unless channels may stay
 *     unused
 * @param onBreakpoint whether the channels suffice exactly, so that no class mixes two policies
 */
public record BoundResult(
    double bound,
    double multiplier,
    boolean onBreakpoint,
    List<ClassBound> classes,
    Conditions conditions) {
  /**
   * One class at the bound.
   *
   * @param threshold the queue length above which users are always served; empty for an arm, and
   *     under fading or bursts
   * @param lowerThreshold the threshold that is mixed with it, or the same one
   * @param meanQueue NaN for an arm
   * @param meanCost per user of the class
   * @param distribution the stationary law of the state
   * @param served the part of that law which is served
   */
  public record ClassBound(
      OptionalInt threshold,
      OptionalInt lowerThreshold,
      double servedFraction,
      double meanQueue,
      double meanCost,
      double[] distribution,
      double[] served) {}

  /**
   * Whether a scenario of queues meets the conditions of the paper's proof that the Whittle policy
   * reaches the bound. The bound holds regardless. Arms meet none.
   *
   * @param uniformArrivals every class is the paper's queue
   * @param largeBuffer the buffer is twice every rate or more, and does what Assumption 1 is for
   * @param enoughChannels Assumption 2; for other arrivals, that the bound starves nobody
   * @param notes what each failed condition means for the result, in plain words
   */
  public record Conditions(
      boolean uniformArrivals, boolean largeBuffer, boolean enoughChannels, List<String> notes) {}
}
