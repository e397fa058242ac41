package whittle.bench.report;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import whittle.bench.PlainSimulator;
import whittle.cli.output.Row;
import whittle.cli.text.Texts;
import whittle.experiment.Simulation;
import whittle.internal.engine.Setup;
import whittle.internal.selection.Discipline;
import whittle.internal.series.BatchMeans;
import whittle.internal.tail.Tail;
import whittle.model.Population;
import whittle.model.Scenario;
import whittle.model.Start;
import whittle.model.Ties;
import whittle.policy.Policy;
import whittle.stats.Estimate;

/**
 * How long each method takes to find the reference gap at N = 20,000 with a standard error of 5%.
 */
final class GapTimes {
  static final String FIELD = "slots_for_5_percent";

  private static final long USERS = 20_000;
  private static final double ERROR = 0.05;
  private static final int PLAIN_SLOTS = 20_000;
  private static final int REGRET_SLOTS = 1_000_000;
  private static final int PATHS = 20_000;

  private static final List<String> METHODS =
      List.of(
          "plain baseline, cost less bound (extrapolated from its variance)",
          "users engine, mean regret",
          "counts engine, mean regret",
          "tilted sampling");
  static final List<Case> CASES =
      Stream.of(
              Case.baseline(),
              Case.slot(),
              Case.slot().with("engine", "counts"),
              Case.tail("slot", USERS))
          .map(each -> each.with("users", USERS))
          .toList();

  private GapTimes() {}

  /** Returns the slots that each method needs, from the variance of one seeded run of it. */
  static List<Double> slots() {
    Population population = Scenario.builder().build().population(USERS);
    Estimate tilted =
        Simulation.builder()
            .paths(PATHS)
            .build()
            .gap(population.scenario(), USERS)
            .rows()
            .get(0)
            .log10()
            .orElseThrow();
    double gap = Math.pow(10, tilted.mean());
    PlainSimulator plain =
        new PlainSimulator(
            Setup.of(population, Discipline.of(Policy.WHITTLE, Ties.RANDOM), Start.FIXED_POINT));
    BatchMeans costs = new BatchMeans();
    IntStream.range(0, PLAIN_SLOTS).forEach(slot -> costs.add(plain.getAsDouble() / USERS));
    double regret =
        needed(
            REGRET_SLOTS,
            Simulation.builder()
                    .slots(REGRET_SLOTS)
                    .build()
                    .run(population)
                    .gap()
                    .orElseThrow()
                    .stderr()
                / gap);
    // A path also takes one plain slot, to its next start.
    int perPath =
        1
            + new Tail(population.scenario(), Discipline.of(Policy.WHITTLE, Ties.RANDOM))
                .sides(USERS, 1).stream().mapToInt(side -> side.tilts().size()).sum();
    return List.of(
        needed(PLAIN_SLOTS, costs.estimate().stderr() / gap),
        regret,
        regret,
        perPath * needed(PATHS, tilted.stderr() * Math.log(10)));
  }

  private static double needed(double done, double relativeError) {
    return done * Math.pow(relativeError / ERROR, 2);
  }

  static List<Row> rows(SavedRun run) {
    JsonNode slots = run.about().path(FIELD);
    return IntStream.range(0, slots.size())
        .boxed()
        .flatMap(
            i ->
                run.score(CASES.get(i)).stream()
                    .map(
                        score ->
                            new Row()
                                .with("method", METHODS.get(i))
                                .with("slots", Texts.number(slots.get(i).asDouble(), 2))
                                .with(
                                    "seconds",
                                    Texts.number(
                                        slots.get(i).asDouble() * score.micros() / 1e6, 2))))
        .toList();
  }
}
