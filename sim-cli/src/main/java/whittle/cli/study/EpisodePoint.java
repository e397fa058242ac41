package whittle.cli.study;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import whittle.cli.input.Key;
import whittle.cli.output.Json;
import whittle.cli.output.Row;
import whittle.cli.output.Spread;
import whittle.cli.text.Texts;
import whittle.experiment.Episode;
import whittle.experiment.EpisodeResult;
import whittle.experiment.Simulation;
import whittle.model.Population;
import whittle.stats.Estimate;

/**
 * A grid point of a study of episodes, which are all one task.
 *
 * @param task as it is stored, or a missing node
 */
record EpisodePoint(Grid grid, Grid.Point point, JsonNode task, List<Spread> spreads)
    implements ReportedPoint {
  /** Runs a task, and returns its stored form. */
  static ObjectNode run(Episode episode, Population population, Simulation options) {
    EpisodeResult result = episode.simulate(population, options);
    ObjectNode json =
        new Row()
            .with("seed", options.seed())
            .with("channels", population.channels())
            .with("engine", Key.spell(result.engine()))
            .with("episodes", result.replications())
            .with("bound", result.bound().bound())
            .with("precise", result.metPrecision())
            .with("load", Task.load(population))
            .json();
    json.set("cost", Json.estimate(result.cost()));
    result.gap().ifPresent(gap -> json.set("gap", Json.estimate(gap)));
    json.putArray("classes").addAll(result.classCosts().stream().map(Json::estimate).toList());
    List<String> cautions = new ArrayList<>(result.bound().warnings());
    cautions.addAll(episode.cautions(population.scenario(), options.policy(), options.ties()));
    return StoredUsers.add(json.set("cautions", Json.of(cautions)), result.userCosts());
  }

  @Override
  public int missing() {
    return task.isMissingNode() ? 1 : 0;
  }

  @Override
  public Optional<Estimate> cost() {
    return estimate(task.path("cost"));
  }

  @Override
  public Optional<Estimate> gap() {
    return estimate(task.path("gap"));
  }

  private static Optional<Estimate> estimate(JsonNode node) {
    return Optional.of(node).filter(JsonNode::isObject).map(Json::estimate);
  }

  @Override
  public double bound() {
    return task.path("bound").asDouble(Double.NaN);
  }

  @Override
  public double load() {
    return task.path("load").asDouble(Double.NaN);
  }

  @Override
  public Row row() {
    Row row =
        inputs()
            .with("channels", ifStored(task.path("channels").asLong()))
            .with("engine", ifStored(task.path("engine").asText()))
            .with("seed", point.seed())
            .with("horizon", grid.fixed().path("horizon").asInt())
            .with("discount", grid.fixed().path("discount").asDouble())
            .with("replications", task.path("episodes").asInt())
            .with("bound", bound())
            .withEstimate("cost", cost())
            .withEstimate("gap", gap())
            .with("gap_resolved", ifStored(gap().isPresent()))
            .withAll(traffic());
    for (int k = 0; k < grid.classes(); k++) {
      Estimate own = estimate(task.path("classes").path(k)).orElse(Texts.NO_ESTIMATE);
      row.with("class_cost_" + (k + 1), own.mean()).withEnds("class_cost", "_" + (k + 1), own);
    }
    return row.withAll(Spread.columns(spreads));
  }

  @Override
  public Row shortRow() {
    return shortInputs(ifStored(task.path("channels").asLong()))
        .with("gap", missing() > 0 ? "-" : Texts.gap(gap()))
        .with("episodes", task.path("episodes").asLong())
        .with("note", missing() > 0 ? "missing" : "");
  }

  private Object ifStored(Object value) {
    return missing() > 0 ? Double.NaN : value;
  }

  @Override
  public List<String> cautions() {
    return task.path("cautions").valueStream().map(JsonNode::asText).toList();
  }

  @Override
  public boolean precise() {
    return task.path("precise").asBoolean(true);
  }
}
