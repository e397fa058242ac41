package whittle.cli.study;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import whittle.cli.output.Json;
import whittle.cli.output.Spread;
import whittle.internal.measure.Measurements;
import whittle.internal.run.Run;
import whittle.stats.Estimate;

/** Each user's figures in the tasks of a population, from which the report finds their spread. */
final class StoredUsers {
  /** A task of more users would take tens of megabytes, so it keeps only the totals. */
  private static final int MOST = 100_000;

  private static final String FIELD = "users";

  private StoredUsers() {}

  /** Adds a long run's users to its task, if it has any, and returns the task. */
  static ObjectNode add(ObjectNode task, Run run) {
    int users = (int) Math.min(run.plan().population().users(), MOST + 1);
    run.users()
        .filter(any -> users <= MOST)
        .ifPresent(
            figures -> {
              ObjectNode node = task.putObject(FIELD);
              boolean queues = run.plan().population().scenario().hasQueues();
              for (int user = 0; user < users; user++) {
                Measurements.Averages own = figures.averages(user);
                node.withArrayProperty("cost")
                    .add(figures.constants().weight(user) * own.waiting());
                if (queues) {
                  node.withArrayProperty("waiting").add(own.waiting());
                  node.withArrayProperty("accepted").add(own.accepted());
                  node.withArrayProperty("dropped").add(own.dropped());
                }
              }
            });
    return task;
  }

  /** Likewise for episodes. */
  static ObjectNode add(ObjectNode task, List<Estimate> costs) {
    if (!costs.isEmpty() && costs.size() <= MOST) {
      task.putObject(FIELD)
          .set("cost", Json.of(costs.stream().mapToDouble(Estimate::mean).toArray()));
    }
    return task;
  }

  /**
   * Takes the users out of a point's tasks, and returns their spreads; with no numbers unless it
   * has them all.
   */
  static List<Spread> take(Grid grid, List<JsonNode> tasks) {
    if (!grid.hasPopulation()) {
      return List.of();
    }
    List<JsonNode> stored =
        tasks.stream()
            .flatMap(task -> Stream.ofNullable(((ObjectNode) task).remove(FIELD)))
            .toList();
    int users = stored.size() == grid.replications() ? stored.get(0).path("cost").size() : 0;
    List<String> names =
        grid.hasEpisodes()
            ? List.of("cost")
            : grid.hasQueues()
                ? List.of("mean_cost", "mean_delay", "drop_rate")
                : List.of("mean_cost");
    return Spread.of(
        names,
        users,
        user -> {
          ToDoubleFunction<String> mean =
              name ->
                  stored.stream().mapToDouble(each -> each.path(name).path(user).asDouble()).sum()
                      / stored.size();
          double accepted = mean.applyAsDouble("accepted");
          double dropped = mean.applyAsDouble("dropped");
          return new double[] {
            mean.applyAsDouble("cost"),
            Math.max(1, mean.applyAsDouble("waiting") / accepted),
            dropped / (dropped + accepted)
          };
        });
  }
}
