package whittle.bench.report;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;
import org.openjdk.jmh.runner.options.Options;
import whittle.bench.Workload;
import whittle.cli.input.BadInput;
import whittle.cli.input.Value;
import whittle.cli.output.Row;
import whittle.cli.text.Texts;
import whittle.experiment.EngineType;
import whittle.experiment.Simulation;
import whittle.model.Population;
import whittle.model.Start;
import whittle.policy.Policy;

/** The cost per slot of some policies beside that of whittle, on each engine that runs them. */
final class PolicyTimes {
  private static final List<String> PARAMS = List.of("scenario", "users", "engine", "threads");

  private final List<Case> cases = new ArrayList<>();

  /** Checks the policies, and the JMH parameters that may change the case, before anything runs. */
  PolicyTimes(List<String> policies, Options given) {
    if (!given.getIncludes().isEmpty() || given.getParameter("policy").hasValue()) {
      throw Bench.picksTheCases("--policy");
    }
    Case base = Case.slot();
    for (String name : PARAMS) {
      Collection<String> values = given.getParameter(name).orElse(List.of());
      if (values.size() > 1) {
        throw new BadInput("-p " + name, "give one value beside --policy");
      }
      for (String value : values) {
        base =
            base.with(
                name,
                name.matches("users|threads")
                    ? Value.ofFlag("-p " + name, List.of(value)).whole()
                    : value);
      }
    }
    Population population =
        Workload.scenario(base.params().getOrDefault("scenario", ""))
            .population((long) base.users());
    for (String name : policies) {
      Policy policy = Workload.policy(name, population.scenario());
      boolean both = !policy.usesHistory() && !given.getParameter("engine").hasValue();
      for (Case engine : both ? List.of(base, base.with("engine", "counts")) : List.of(base)) {
        // A few slots show a wrong answer in one line, where a fork would fail with a stack trace.
        Simulation.builder()
            .policy(policy)
            .engine(engine.params().containsValue("counts") ? EngineType.COUNTS : EngineType.USERS)
            .start(Start.FIXED_POINT)
            .warmup(0)
            .slots(2)
            .build()
            .run(population);
        Stream.of(engine, engine.with("policy", name))
            .filter(each -> !cases.contains(each))
            .forEachOrdered(cases::add);
      }
    }
  }

  List<Case> cases() {
    return cases;
  }

  List<Row> rows(SavedRun run) {
    return cases.stream()
        .map(
            each -> {
              Score score = run.score(each).orElseThrow();
              Case whittle = each.with("policy", "whittle");
              return new Row()
                  .with("policy", each.params().getOrDefault("policy", ""))
                  .with("engine", each.params().containsValue("counts") ? "counts" : "users")
                  .with("us per slot", Texts.interval(score.times(1)))
                  .with("ns per user", Texts.number(1e3 * score.micros() / each.users(), 3))
                  .with(
                      "time over whittle's",
                      each.equals(whittle)
                          ? "-"
                          : Report.ratio(score.over(run.score(whittle).orElseThrow(), 1)))
                  .with("bytes per slot, with JMH's", Texts.number(score.bytes(), 2));
            })
        .toList();
  }
}
