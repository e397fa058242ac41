package whittle.bench.report;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** Which cases a run measures. The two sides of each target run next to each other. */
final class Suite {
  static final List<Long> SIZES =
      LongStream.iterate(1_000, users -> users * 10).limit(6).boxed().toList();
  static final List<String> SELECTORS = List.of("counting", "quickselect", "heap", "radix", "sort");

  private Suite() {}

  static final List<Long> LATENCY_SIZES =
      List.of(1_000L, 10_000L, 100_000L, 1_000_000L, 3_000_000L, 10_000_000L);

  /** Returns the cases that these ratios need. */
  static List<Case> of(List<Target> targets) {
    return targets.stream()
        .flatMap(target -> Stream.of(target.above(), target.below()))
        .distinct()
        .toList();
  }

  /** Returns the cases of every ratio and table. */
  static List<Case> targets() {
    return Stream.of(
            of(Target.ALL),
            LATENCY_SIZES.stream().map(Case::latency).toList(),
            GapTimes.CASES,
            SlotTimes.cases())
        .flatMap(List::stream)
        .distinct()
        .toList();
  }

  /** Returns the cases that get a fork in every round. */
  static List<Case> repeated() {
    List<Case> ratios = of(Target.ALL);
    return targets().stream()
        .filter(each -> ratios.contains(each) || each.users() != SlotTimes.LARGEST)
        .toList();
  }

  static List<Case> full() {
    List<Case> cases = new ArrayList<>(targets());
    Case slot = Case.slot();
    for (long users : SIZES) {
      List.of(
              slot,
              slot.with("threads", 2),
              slot.with("engine", "scalar"),
              slot.with("engine", "counts"),
              Case.baseline())
          .forEach(each -> cases.add(each.with("users", users)));
      // The other three take seconds a call at the largest size.
      SELECTORS.stream()
          .limit(users > 10 * Case.MILLION ? 2 : SELECTORS.size())
          .forEach(method -> cases.add(Case.scheduler(method).with("users", users)));
    }
    Target.SCENARIOS.forEach(
        scenario -> cases.add(slot.with("scenario", scenario).with("engine", "scalar")));
    List.of("bound", "simulate", "simulate --users 1e5 --slots 1000", "converge")
        .forEach(command -> cases.add(Case.process(command)));
    cases.add(slot.with("policy", "max-weight"));
    cases.add(slot.with("engine", "scalar").with("threads", 2));
    List.of("vector", "scalar", "splittable", "commons-rng")
        .forEach(method -> cases.add(Case.arrivals(method)));
    for (String method : List.of("index", "bound")) {
      List.of(50, 1_000, 30_000)
          .forEach(buffer -> cases.add(Case.theory(method, "uniform", buffer)));
      List.of(50, 1_000).forEach(buffer -> cases.add(Case.theory(method, "poisson", buffer)));
    }
    return cases.stream().distinct().toList();
  }
}
