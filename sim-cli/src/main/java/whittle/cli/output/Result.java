package whittle.cli.output;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.Writer;
import java.util.List;

/** A command's result, in each form that it can be printed in. */
public interface Result {
  /** The forms. */
  enum Format {
    TABLE,
    JSON,
    CSV
  }

  String table();

  JsonNode json();

  List<Row> csv();

  /** Returns what the reader should know before using the numbers. */
  default List<String> warnings() {
    return List.of();
  }

  /** Returns false if a validation did not hold, which makes the exit code 1. */
  default boolean held() {
    return true;
  }

  default void write(Format format, Writer out) throws IOException {
    switch (format) {
      case TABLE -> out.write(table());
      case JSON -> Json.pretty(json(), out);
      case CSV -> Tables.csv(csv(), out);
    }
  }
}
