package whittle.cli.study;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import whittle.cli.output.Json;

/**
 * A study as it is stored: enough to name every task, and to report without the study's own files.
 *
 * <p>Points are numbered with the last axis varying fastest, and tasks by point and then
 * replication. Those numbers order the output and nothing else: a point's key and seed come from
 * its values.
 */
public final class Grid {
  static final List<String> AXES = List.of("policy", "ties", "start", "buffer", "alpha", "users");

  /** A seed of 48 bits has at most 15 digits, so it survives a spreadsheet. */
  private static final int SEED_DIGITS = 12;

  private final JsonNode json;
  private final String fixedDigest;

  /** Takes the title, the replications, the fixed inputs and the axes; see docs/files.md. */
  Grid(JsonNode json) {
    this.json = json;
    this.fixedDigest = Digest.of(json.path("fixed"));
  }

  /** One combination of the axes' values. */
  final class Point {
    private final int[] positions = new int[AXES.size()];

    private Point(int number) {
      int left = number;
      for (int axis = AXES.size() - 1; axis >= 0; axis--) {
        positions[axis] = left % length(AXES.get(axis));
        left /= length(AXES.get(axis));
      }
    }

    /** Returns the value's place in the axis's list. */
    int position(String axis) {
      return positions[AXES.indexOf(axis)];
    }

    /** Returns the value as the user would type it. */
    String text(String axis) {
      JsonNode value = value(axis);
      return value.isObject() ? value.path("name").asText() : value.asText();
    }

    /** Returns the values that decide results: a policy table counts by its content. */
    ObjectNode identity() {
      ObjectNode identity = Json.object().put("fixed", fixedDigest);
      AXES.forEach(
          axis ->
              identity.set(axis, value(axis).isObject() ? value(axis).path("id") : value(axis)));
      return identity;
    }

    String key() {
      return Digest.of(identity());
    }

    long seed() {
      return Long.parseLong(key().substring(0, SEED_DIGITS), 16);
    }

    /** Returns the values of those of these axes that have more than one. */
    String describe(List<String> axes) {
      List<String> parts = new ArrayList<>();
      axes.stream()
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

  int classes() {
    return fixed().path("rates").size();
  }

  int replications() {
    return json.path("replications").asInt();
  }

  int length(String axis) {
    return json.path("axes").path(axis).size();
  }

  int points() {
    return AXES.stream().mapToInt(this::length).reduce(1, Math::multiplyExact);
  }

  public int tasks() {
    return points() * replications();
  }

  Point point(int number) {
    return new Point(number);
  }
}
