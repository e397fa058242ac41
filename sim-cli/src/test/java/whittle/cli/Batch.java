package whittle.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Runs many command lines in one other JVM, which has its own heap and working directory. */
final class Batch {
  private Batch() {}

  /** A line may end in "> FILE". */
  static List<Whittle> run(String jvmFlags, Path directory, List<String> lines) throws Exception {
    ProcessBuilder jvm =
        Whittle.java(jvmFlags, Batch.class.getName()).directory(directory.toFile());
    jvm.command().addAll(lines);
    String ends = Whittle.await(jvm.start()).succeeded().out();
    return List.of(new ObjectMapper().readValue(ends, Whittle[].class));
  }

  public static void main(String[] lines) throws IOException {
    List<Whittle> ends = new ArrayList<>();
    for (String line : lines) {
      String[] parts = line.split(" > ");
      Whittle end = Whittle.run(parts[0]);
      if (parts.length > 1) {
        Files.writeString(Path.of(parts[1]), end.out(), UTF_8);
      }
      ends.add(end);
    }
    new ObjectMapper().writeValue(System.out, ends);
  }
}
