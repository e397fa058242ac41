package whittle.cli.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.core.util.Separators;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectWriter;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.DoubleNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import whittle.cli.text.Digest;
import whittle.cli.text.Texts;
import whittle.stats.Estimate;

/** Strict JSON whose bytes do not depend on the JDK, the locale or the operating system. */
public final class Json {
  /** The program's version. */
  public static final String VERSION = readVersion();

  /** The version of the commands' JSON output. */
  private static final int FORMAT_VERSION = 1;

  private static final JsonMapper MAPPER =
      JsonMapper.builder()
          .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
          .enable(StreamWriteFeature.WRITE_BIGDECIMAL_AS_PLAIN)
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
          .build();

  private Json() {}

  public static ObjectNode object() {
    return MAPPER.createObjectNode();
  }

  /** Returns the fields that every command's output begins with. */
  public static ObjectNode document(String command) {
    return object()
        .put("format_version", FORMAT_VERSION)
        .put("version", VERSION)
        .put("command", command);
  }

  /** Returns the number, or null if it is not finite. */
  public static JsonNode number(double value) {
    return Double.isFinite(value) ? DoubleNode.valueOf(value) : NullNode.getInstance();
  }

  /** Reads what {@link #number} wrote. */
  public static double number(JsonNode node) {
    return node.isNull() ? Double.NaN : node.doubleValue();
  }

  /** Returns the JSON form of arrays, lists, strings and finite numbers. */
  public static JsonNode of(Object value) {
    return MAPPER.valueToTree(value);
  }

  public static ArrayNode array() {
    return MAPPER.createArrayNode();
  }

  public static ObjectNode estimate(Estimate estimate) {
    ObjectNode node = object();
    node.set("mean", number(estimate.mean()));
    node.set("stderr", number(estimate.stderr()));
    node.set("low", number(estimate.low()));
    node.set("high", number(estimate.high()));
    return node;
  }

  /** Returns the estimate's fields, all null if there is none. */
  public static ObjectNode estimate(Optional<Estimate> estimate) {
    return estimate(estimate.orElse(Texts.NO_ESTIMATE));
  }

  /** Reads what {@link #estimate(Estimate)} wrote. */
  public static Estimate estimate(JsonNode node) {
    return new Estimate(
        number(node.path("mean")),
        number(node.path("stderr")),
        number(node.path("low")),
        number(node.path("high")));
  }

  public static ObjectNode gap(Optional<Estimate> gap) {
    return estimate(gap).put("resolved", gap.isPresent());
  }

  public static JsonNode parse(byte[] bytes) throws IOException {
    return MAPPER.readTree(bytes);
  }

  public static String compact(JsonNode node) {
    return write(MAPPER.writer(), node);
  }

  /** Writes the compact text as it is made, and closes the stream. */
  public static void compact(JsonNode node, OutputStream out) {
    try {
      MAPPER.writeValue(out, node);
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  /** Returns an array whose rows are made one at a time, as it is written. */
  public static Iterable<ObjectNode> lazily(List<Row> rows) {
    return () -> rows.stream().map(Row::json).iterator();
  }

  /** Likewise for any elements. */
  public static Iterable<JsonNode> lazily(int size, IntFunction<JsonNode> elements) {
    return () -> IntStream.range(0, size).mapToObj(elements).iterator();
  }

  public static String pretty(JsonNode node) {
    return write(prettyWriter(), node) + "\n";
  }

  public static void pretty(JsonNode node, Writer out) throws IOException {
    prettyWriter().without(StreamWriteFeature.AUTO_CLOSE_TARGET).writeValue(out, node);
    out.write('\n');
  }

  private static ObjectWriter prettyWriter() {
    DefaultPrettyPrinter layout =
        new DefaultPrettyPrinter(
                Separators.createDefaultInstance()
                    .withObjectFieldValueSpacing(Separators.Spacing.AFTER))
            .withObjectIndenter(new DefaultIndenter("  ", "\n"));
    return MAPPER.writer(layout);
  }

  private static String write(ObjectWriter writer, JsonNode node) {
    try {
      return writer.writeValueAsString(node);
    } catch (JsonProcessingException impossible) {
      throw new UncheckedIOException(impossible);
    }
  }

  private static String readVersion() {
    try (InputStream text = Objects.requireNonNull(Json.class.getResourceAsStream("version.txt"))) {
      return new String(text.readAllBytes(), UTF_8).strip();
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  /** Returns the digest of the compact text. Stored studies depend on it. */
  public static String digest(JsonNode node) {
    return Digest.of(compact(node));
  }
}
