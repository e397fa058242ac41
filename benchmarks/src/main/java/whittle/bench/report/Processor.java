package whittle.bench.report;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;

/** The machine's processor, as Linux describes it. */
record Processor(String model, String family, String number, String flags) {
  static Processor here() throws IOException {
    Path file = Path.of("/proc/cpuinfo");
    List<String> lines = Files.isReadable(file) ? Files.readAllLines(file) : List.of();
    return new Processor(
        field(lines, "model name"),
        field(lines, "cpu family"),
        field(lines, "model"),
        field(lines, "flags"));
  }

  String description() {
    return model
        + " (family "
        + family
        + ", model "
        + number
        + ")"
        + (flags.contains("avx512bw") ? ", AVX-512" : flags.contains("avx2") ? ", AVX2" : "");
  }

  /**
   * Returns the folder for its results on one JDK. Virtual machines give many processors one name,
   * so the numbers are in it too.
   */
  String folder(int jdk) {
    return String.join("-", model, family, number, "jdk" + jdk)
        .toLowerCase(Locale.ROOT)
        .replaceAll("\\((r|tm)\\)", "")
        .replaceAll("[^a-z0-9]+", "-");
  }

  private static String field(List<String> lines, String name) {
    return lines.stream()
        .map(line -> line.split("\\s*:\\s*", 2))
        .filter(parts -> parts.length == 2 && parts[0].equals(name))
        .map(parts -> parts[1])
        .findFirst()
        .orElse("unknown");
  }
}
