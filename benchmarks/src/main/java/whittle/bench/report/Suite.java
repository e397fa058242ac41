package whittle.bench.report;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.LongStream;

/** Which cases a run measures. The two sides of each target run next to each other. */
final class Suite {
  static final List<Long> SIZES =
      LongStream.iterate(1_000, users -> users * 10).limit(6).boxed().toList();
  static final List<String> SELECTORS = List.of("counting", "quickselect", "heap", "radix", "sort");

  private Suite() {}

  /** Returns the cases that the targets need. */
  static List<Case> targets() {
    Set<Case> cases = new LinkedHashSet<>();
    for (Target target : Target.ALL) {
      cases.addAll(target.above());
      cases.add(target.below());
    }
    // Short calls, in which JMH's own allocation is lost, show that these allocate nothing.
    cases.add(Case.slot().with("policy", "fair").with("users", 1_000));
    cases.add(Case.slot().with("engine", "scalar").with("users", 1_000));
    cases.add(Case.scheduler("counting").with("users", 1_000));
    return List.copyOf(cases);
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
    for (String scenario : Target.SCENARIOS) {
      List.of("scalar", "counts")
          .forEach(engine -> cases.add(slot.with("scenario", scenario).with("engine", engine)));
    }
    cases.add(slot.with("policy", "random"));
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
