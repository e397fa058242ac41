package whittle.bench.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import whittle.stats.Estimate;

/**
 * A speed that the project holds itself to, as a ratio of two times within one run.
 *
 * @param above the cases of the numerator, of which the fastest counts
 * @param scale converts the ratio of times per call, where it should be one per user
 */
record Target(String name, List<Case> above, Case below, double scale, Limit limit, double value) {
  /** Which way the value binds. */
  enum Limit {
    AT_LEAST,
    AT_MOST,
    /** For two cases that may be the very same work, so that noise must not decide. */
    NOT_CLEARLY_BELOW
  }

  static final Case YARDSTICK = new Case("slot.c", new TreeMap<>()).with("users", Case.MILLION);
  static final List<String> SCENARIOS =
      List.of("small-buffer", "overloaded", "16-class", "two-byte");
  static final List<Target> ALL =
      Stream.concat(againstBaselines().stream(), scaling().stream()).toList();

  private static List<Target> againstBaselines() {
    Case slot = Case.slot();
    Case plain = Case.baseline();
    List<Target> all = new ArrayList<>();
    all.add(faster("users slot over the plain baseline", plain, slot, 50));
    all.add(
        new Target(
            "users slot's time over the C yardstick's",
            List.of(slot),
            YARDSTICK,
            1,
            Limit.AT_MOST,
            3.5));
    all.add(
        faster(
            "max-weight over the plain baseline",
            plain.with("policy", "max-weight"),
            slot.with("policy", "max-weight"),
            15));
    SCENARIOS.forEach(
        name ->
            all.add(
                faster(
                    name + " over the plain baseline",
                    plain.with("scenario", name),
                    slot.with("scenario", name),
                    15)));
    all.add(
        faster(
            "Poisson arrivals over the plain baseline",
            plain,
            slot.with("scenario", "poisson"),
            8));
    all.add(
        faster("scalar kernel over the plain baseline", plain, slot.with("engine", "scalar"), 4));
    all.add(
        faster(
            "fair over a slot that sorts",
            plain.with("policy", "fair"),
            slot.with("policy", "fair"),
            3));
    all.add(
        new Target(
            "scheduler over the best of sort, radix, heap and quickselect",
            Stream.of("sort", "radix", "heap", "quickselect").map(Case::scheduler).toList(),
            Case.scheduler("counting"),
            1,
            Limit.AT_LEAST,
            3));
    return all;
  }

  private static List<Target> scaling() {
    Case slot = Case.slot();
    Case counts = slot.with("engine", "counts");
    List<Target> all = new ArrayList<>();
    Case large = slot.with("users", 10 * Case.MILLION);
    all.add(faster("two threads over one, N = 1e7", large, large.with("threads", 2), 1.7));
    for (int power : new int[] {3, 5}) {
      Case small = slot.with("users", (long) Math.pow(10, power));
      all.add(
          new Target(
              "two threads over one, N = 1e" + power,
              List.of(small),
              small.with("threads", 2),
              1,
              Limit.NOT_CLEARLY_BELOW,
              1));
    }
    all.add(
        new Target(
            "time per user, N = 1e8 over 1e6",
            List.of(slot.with("users", 100 * Case.MILLION)),
            slot,
            0.01,
            Limit.AT_MOST,
            1.3));
    all.add(faster("counts slot over users slot", slot, counts, 20));
    all.add(
        new Target(
            "counts slot's time, N = 1e12 over 1e6",
            List.of(counts.with("users", Case.MILLION * Case.MILLION)),
            counts,
            1,
            Limit.AT_MOST,
            2));
    return all;
  }

  static Target faster(String name, Case slow, Case fast, double factor) {
    return new Target(name, List.of(slow), fast, 1, Limit.AT_LEAST, factor);
  }

  /** Returns the ratio, if the run has all its cases. The two relative errors add in squares. */
  Optional<Estimate> ratio(SavedRun run) {
    List<Score> tops = above.stream().map(run::score).flatMap(Optional::stream).toList();
    if (tops.size() < above.size()) {
      return Optional.empty();
    }
    Score top = tops.stream().min(Comparator.comparingDouble(Score::micros)).orElseThrow();
    return run.score(below)
        .map(
            bottom -> {
              double ratio = scale * top.micros() / bottom.micros();
              return Score.interval(
                  ratio,
                  ratio * Math.hypot(top.error() / top.micros(), bottom.error() / bottom.micros()));
            });
  }

  boolean isMet(Estimate ratio) {
    return switch (limit) {
      case AT_LEAST -> ratio.mean() >= value;
      case AT_MOST -> ratio.mean() <= value;
      case NOT_CLEARLY_BELOW -> ratio.mean() >= value || ratio.high() >= value;
    };
  }
}
