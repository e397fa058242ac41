package whittle.bench.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import whittle.cli.output.Row;
import whittle.cli.text.Texts;

/** The time of a slot for each kind of scenario and policy, from a few users to very many. */
final class SlotTimes {
  /** So many users take seconds a slot under some policies, so they get one fork. */
  static final long LARGEST = 100 * Case.MILLION;

  private static final List<Long> SIZES = List.of(20L, 1_000L, Case.MILLION, LARGEST);

  private static final List<Case> RANKED =
      Stream.concat(
              Stream.of(
                      "reference",
                      "16-class",
                      "overloaded",
                      "two-byte",
                      "poisson",
                      "fading",
                      "trace",
                      "ten-state")
                  .map(scenario -> Case.slot().with("scenario", scenario)),
              Stream.of(Case.slot().with("policy", "random")))
          .toList();

  private static final List<Case> SCORED =
      Stream.concat(
              Stream.of("fair", "round-robin", "id", "ftva", "oldest-first")
                  .map(policy -> Case.slot().with("policy", policy)),
              Stream.of(Case.slot().with("scenario", "fading").with("policy", "proportional-fair")))
          .toList();

  private SlotTimes() {}

  static List<Case> cases() {
    return Stream.of(onUsers(), onCounts())
        .flatMap(List::stream)
        .flatMap(kind -> sizes(kind).map(users -> kind.with("users", users)))
        .toList();
  }

  /** Returns the users engine's nanoseconds per user and slot. */
  static List<Row> usersRows(SavedRun run) {
    return rows(run, onUsers(), users -> 1e3 / (double) users);
  }

  /** Returns the counts engine's microseconds per slot. */
  static List<Row> countsRows(SavedRun run) {
    return rows(run, onCounts(), users -> 1);
  }

  private static List<Case> onUsers() {
    return Stream.concat(RANKED.stream(), SCORED.stream()).toList();
  }

  private static List<Case> onCounts() {
    return RANKED.stream().map(kind -> kind.with("engine", "counts")).toList();
  }

  /** The packets of oldest-first's users would not fit a fork's heap at the largest size. */
  private static Stream<Long> sizes(Case kind) {
    return SIZES.stream()
        .filter(
            users ->
                users < LARGEST
                    || !(kind.params().containsValue("counts")
                        || kind.params().containsValue("oldest-first")));
  }

  /** Leaves out a kind unless the run has all its sizes. */
  private static List<Row> rows(SavedRun run, List<Case> kinds, ToDoubleFunction<Long> scale) {
    Map<Case, Score> scores = run.scores();
    List<Row> rows = new ArrayList<>();
    for (Case kind : kinds) {
      Row row =
          new Row()
              .with("scenario", kind.params().getOrDefault("scenario", ""))
              .with("policy", kind.params().getOrDefault("policy", ""));
      if (sizes(kind).allMatch(users -> scores.containsKey(kind.with("users", users)))) {
        sizes(kind)
            .forEach(
                users ->
                    row.with(
                        "N = " + Texts.count(users),
                        Texts.interval(
                            Objects.requireNonNull(scores.get(kind.with("users", users)))
                                .times(scale.applyAsDouble(users)))));
        rows.add(row);
      }
    }
    return rows;
  }
}
