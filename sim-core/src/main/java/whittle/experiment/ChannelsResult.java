package whittle.experiment;

import java.util.List;
import java.util.OptionalInt;
import java.util.OptionalLong;
import whittle.stats.Estimate;

/**
 * How many channels a policy needs to meet some targets.
 *
 * @param verdict that of a channel for every user. Unless it is met, there is no answer
 * @param low no fewer will do, as far as their neighbours show
 * @param high the fewest that were shown to do; above {@code low} where the runs could not decide
 * @param runs the longest at each number of channels that was tried, in order
 */
public record ChannelsResult(
    Verdict verdict, OptionalLong low, OptionalLong high, List<Trial> runs) {
  /** What a run shows of the targets. */
  public enum Verdict {
    /** Every target holds, beyond its error. */
    MET,
    /** Some target fails, beyond its error. */
    MISSED,
    /** The errors are too large, or the run has not settled. */
    UNDECIDED
  }

  /**
   * One run.
   *
   * @param slots measured in all its replications
   * @param readings one for each target
   */
  public record Trial(
      long channels, long slots, Verdict verdict, List<Doubt> doubts, List<Reading> readings) {}

  /**
   * The worst figure of a run for one target.
   *
   * @param worst the class that has it, or a roster's user; empty for the cost
   * @param value with its 95% interval; infinite for a delay if no packet got through
   */
  public record Reading(Target target, OptionalInt worst, Estimate value) {}

  /** Returns the answer, which is the safe end. */
  public OptionalLong channels() {
    return high;
  }
}
