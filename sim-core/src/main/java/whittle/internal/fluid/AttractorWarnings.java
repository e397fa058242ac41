package whittle.internal.fluid;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import whittle.internal.fluid.Attractors.Attractor;

/** Puts what a search for {@link Attractors} found into words. */
public final class AttractorWarnings {
  /** With more attractors than this, none stands for the system, and only their range is given. */
  public static final int MOST_NAMED = 3;

  private AttractorWarnings() {}

  /** Returns a warning if there are several attractors. */
  public static Optional<String> ifSeveral(Attractors search) {
    return Optional.of(search.all())
        .filter(ends -> ends.size() > 1)
        .map(
            ends ->
                "The fluid path has several attractors: "
                    + list(search, ends)
                    + ". A run stays near one until chance takes it to another, so its figures may"
                    + " hold only for a time.");
  }

  /**
   * Returns a warning if there is one besides the bound's fixed point, which is known to attract.
   */
  public static Optional<String> ifAnother(Attractors search) {
    return Optional.of(search.all().stream().filter(end -> !search.isThePoint(end)).toList())
        .filter(ends -> !ends.isEmpty())
        .map(
            ends ->
                "The fluid path does not always return to the bound's fixed point: "
                    + list(search, ends)
                    + ". The system has another attractor, and this gap holds only until it gets"
                    + " there.");
  }

  private static String list(Attractors search, List<Attractor> ends) {
    return ends.size() <= MOST_NAMED
        ? ends.stream().map(end -> describe(search, end)).collect(Collectors.joining("; "))
        : describe(search, ends.get(0))
            + "; "
            + describe(search, ends.get(ends.size() - 1))
            + "; and from other starts it ends between the two";
  }

  private static String describe(Attractors search, Attractor end) {
    return "from "
        + end.from()
        + " it "
        + ending(end)
        + (search.isAboveTheBound(end)
            ? ", with a gap of " + digits(end.excess())
            : ", with no gap");
  }

  /** Returns what a path does in the end. */
  public static String ending(Attractor end) {
    return end.period() == 1
        ? "settles"
        : end.period() == 0 ? "keeps wandering" : "is stuck in a cycle of period " + end.period();
  }

  public static String digits(double value) {
    return String.format(Locale.ROOT, value < 0.01 || value >= 1e4 ? "%.3e" : "%.4g", value)
        .replaceAll("e\\+?(-?)0*(\\d)", "e$1$2");
  }
}
