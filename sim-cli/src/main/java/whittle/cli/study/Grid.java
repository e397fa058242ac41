package whittle.cli.study;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import whittle.cli.input.Key;
import whittle.cli.output.Json;
import whittle.cli.output.Measure;

/**
 * A study as it is stored: enough to name every task, and to report without the study's own files.
 *
 * <p>Points are numbered with the last axis varying fastest, and tasks by point and then
 * replication. Those numbers order the output and nothing else: a point's key and seed come from
 * its values.
 */
public final class Grid {
  static final List<String> AXES = List.of("policy", "ties", "start", "buffer", "alpha", "users");

  /** These are axes only in a study that sweeps them, so that other studies keep their keys. */
  static final List<String> TRAFFIC = Key.TRAFFIC.stream().map(Key::spell).toList();

  /** A point's episodes are all one task, so their number is part of what names it. */
  static final String EPISODES = "episodes";

  /** A seed of 48 bits has at most 15 digits, so it survives a spreadsheet. */
  private static final int SEED_DIGITS = 12;

  private final JsonNode json;
  private final String fixedDigest;
  private final List<String> axes;

  /** Takes the title, the replications, the fixed inputs and the axes; see docs/files.md. */
  Grid(JsonNode json) {
    this.json = json;
    this.axes =
        Stream.concat(AXES.stream(), TRAFFIC.stream().filter(json.path("axes")::has)).toList();
    this.fixedDigest = Json.digest(json.path("fixed"));
  }

  /** One combination of the axes' values. */
  final class Point {
    private final int[] positions = new int[axes.size()];

    private Point(int number) {
      int left = number;
      for (int axis = axes.size() - 1; axis >= 0; axis--) {
        positions[axis] = left % length(axes.get(axis));
        left /= length(axes.get(axis));
      }
    }

    /** Returns the value's place in the axis's list. */
    int position(String axis) {
      return positions[axes.indexOf(axis)];
    }

    /** Returns the value as the user would type it. */
    String text(String axis) {
      JsonNode value = value(axis);
      return value.isObject() ? value.path("name").asText() : value.asText();
    }

    /** Returns the values that decide results: a policy from a file counts by its content. */
    ObjectNode identity() {
      ObjectNode identity = Json.object().put("fixed", fixedDigest);
      axes.forEach(
          axis ->
              identity.set(axis, value(axis).isObject() ? value(axis).path("id") : value(axis)));
      if (hasEpisodes()) {
        identity.set(EPISODES, json.path(EPISODES));
      }
      return identity;
    }

    String key() {
      return Json.digest(identity());
    }

    long seed() {
      return Long.parseLong(key().substring(0, SEED_DIGITS), 16);
    }

    /** Returns the values of those of these axes that have more than one. */
    String describe(List<String> among) {
      List<String> parts = new ArrayList<>();
      among.stream()
          .filter(axis -> length(axis) > 1)
          .forEach(axis -> parts.add((axis.equals("policy") ? "" : axis + " ") + text(axis)));
      return String.join(", ", parts);
    }

    private JsonNode value(String axis) {
      return json.path("axes").path(axis).path(position(axis));
    }
  }

  JsonNode json() {
    return json;
  }

  String title() {
    return json.path("title").asText();
  }

  JsonNode fixed() {
    return json.path("fixed");
  }

  /** A population's users are all one class here. */
  int classes() {
    return hasPopulation() ? 1 : fixed().path("shares").size();
  }

  boolean hasPopulation() {
    return fixed().has("population");
  }

  List<String> axes() {
    return axes;
  }

  /** Returns those of arrivals, fading and bursts that are swept. */
  List<String> swept() {
    return axes.subList(AXES.size(), axes.size());
  }

  boolean hasEpisodes() {
    return json.has(EPISODES);
  }

  boolean hasQueues() {
    return !fixed().has("arm") && !fixed().path("population").path("of").asText().equals("arms");
  }

  /** Returns the most users per class whose packets are followed; 0 for none. */
  int delayUsers() {
    return fixed().path("delay_users").asInt();
  }

  Measure measure() {
    return json.path("rewards").asBoolean() ? Measure.REWARD : Measure.COST;
  }

  /** Returns the tasks of one point. */
  int replications() {
    return json.path("replications").asInt();
  }

  int length(String axis) {
    return json.path("axes").path(axis).size();
  }

  int points() {
    return axes.stream().mapToInt(this::length).reduce(1, Math::multiplyExact);
  }

  public int tasks() {
    return points() * replications();
  }

  Point point(int number) {
    return new Point(number);
  }
}
