package whittle.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** A command, written after a dollar sign, and the lines under it. */
record Transcript(String command, List<String> lines) {
  static List<Transcript> parse(List<String> text) {
    List<Transcript> all = new ArrayList<>();
    for (String line : text) {
      if (line.startsWith("$ ")) {
        all.add(new Transcript(line.substring(2), new ArrayList<>()));
      } else if (!all.isEmpty() && !line.isBlank()) {
        all.get(all.size() - 1).lines.add(line);
      }
    }
    return all;
  }

  static List<Transcript> contract(String name) throws IOException {
    return parse(Files.readAllLines(Path.of("src/test/resources/contract", name)));
  }

  @Override
  public String toString() {
    return command;
  }
}
