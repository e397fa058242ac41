package whittle.cli.study;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.CharConversionException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import whittle.cli.input.BadInput;
import whittle.cli.output.Json;
import whittle.cli.output.OutputDirectory;

/** The envelope of every file in a study's directory: a format version and a checksum. */
final class StoredFile {
  private static final int FORMAT_VERSION = 3;
  private static final long LARGEST = 256L << 20;

  private StoredFile() {}

  static String wrap(JsonNode content) {
    ObjectNode envelope =
        Json.object().put("format_version", FORMAT_VERSION).put("version", Json.VERSION);
    return Json.pretty(envelope.put("checksum", Json.digest(content)).set("content", content));
  }

  /** Returns the content of a file that exists, or nothing if it is damaged. */
  static Optional<JsonNode> read(Path file) {
    try {
      JsonNode envelope =
          Json.parse(Files.size(file) > LARGEST ? new byte[0] : Files.readAllBytes(file));
      int version = envelope.path("format_version").asInt();
      if (version > FORMAT_VERSION) {
        throw new BadInput(
            file.toString(),
            "format version "
                + version
                + " is newer than this program's "
                + FORMAT_VERSION
                + "; use a later whittle");
      }
      JsonNode content = envelope.path("content");
      boolean whole =
          version > 0
              && content.isObject()
              && Json.digest(content).equals(envelope.path("checksum").asText());
      return whole ? Optional.of(content) : Optional.empty();
    } catch (JacksonException | CharConversionException damaged) {
      return Optional.empty();
    } catch (IOException failure) {
      throw new UncheckedIOException(
          file + " cannot be read (" + OutputDirectory.reason(failure) + ")", failure);
    }
  }
}
