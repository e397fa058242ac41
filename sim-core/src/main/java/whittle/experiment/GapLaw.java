package whittle.experiment;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import whittle.stats.Estimate;

/**
 * How a policy's gap behaves as N grows.
 *
 * @param exponent c, where the gap falls like exp(-cN)
 * @param constant the limit of the gap times the square root of N
 * @param floor the limit of the gap
 * @param reason why the law is not exponential, or is unknown; otherwise empty
 */
public record GapLaw(
    Kind kind,
    OptionalDouble exponent,
    Optional<Estimate> constant,
    OptionalDouble floor,
    String reason,
    List<String> warnings) {
  /** The laws. */
  public enum Kind {
    /** The gap falls exponentially. */
    EXPONENTIAL,
    /** It falls like the inverse square root of N. */
    SQUARE_ROOT,
    /** It does not vanish. */
    FLOOR,
    /** It is zero at every N. */
    ZERO,
    /** None of these could be shown. */
    UNKNOWN
  }

  /** Returns a law that has no number. */
  public static GapLaw of(Kind kind, String reason) {
    return new GapLaw(
        kind, OptionalDouble.empty(), Optional.empty(), OptionalDouble.empty(), reason, List.of());
  }
}
