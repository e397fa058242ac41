package whittle.cli.trace;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import whittle.cli.input.Key;
import whittle.cli.input.Recording;
import whittle.cli.input.Settings;
import whittle.cli.input.Value;
import whittle.cli.output.OutputDirectory;
import whittle.internal.guard.Require;

/**
 * A recording as whole packets per slot.
 *
 * @param meanBefore the recording's own, before any rounding
 * @param levels the slots that have each value
 * @param beginning the first few slots
 */
public record CleanTrace(
    double meanBefore, SortedMap<Integer, Long> levels, List<Integer> beginning) {
  private static final int SHOWN = 20;

  /** Reads the recording once, and writes the column whole or not at all. */
  public static CleanTrace of(Settings settings) {
    Recording recording = new Recording(settings);
    Optional<Long> most =
        settings
            .find(Key.LEVELS)
            .map(value -> Require.within("levels", value.whole(), 1, Levels.MOST));
    Optional<Path> out = settings.find(Key.OUT_FILE).map(value -> target(value, recording.file()));
    Path directory =
        out.map(file -> file.resolveSibling(""))
            .orElseGet(() -> Path.of(System.getProperty("java.io.tmpdir")));
    try (Spool spool = new Spool(directory)) {
      Levels levels = new Levels();
      double[] packets = {0};
      recording.read(
          (each, slots) -> {
            spool.add(each, slots);
            packets[0] += each * (double) slots;
            most.ifPresent(count -> levels.add((float) each, slots));
          });
      most.ifPresent(count -> levels.choose(count.intValue()));
      SortedMap<Integer, Long> counts = new TreeMap<>();
      List<Integer> beginning = new ArrayList<>();
      OutputDirectory.Content column =
          text -> {
            text.write("packets\n");
            spool.replay(
                (each, slots) -> {
                  if (slots > 0) {
                    int level = most.isPresent() ? levels.of(each) : Math.round(each);
                    counts.merge(level, (long) slots, Long::sum);
                    beginning.addAll(
                        Collections.nCopies(Math.min(slots, SHOWN - beginning.size()), level));
                    String line = level + "\n";
                    for (int slot = 0; slot < slots; slot++) {
                      text.write(line);
                    }
                  }
                });
          };
      if (out.isPresent()) {
        new OutputDirectory(directory).write(String.valueOf(out.get().getFileName()), column);
      } else {
        column.writeTo(Writer.nullWriter());
      }
      return new CleanTrace(packets[0] / (double) slots(counts), counts, beginning);
    } catch (IOException failure) {
      throw new UncheckedIOException(
          directory + " cannot be written (" + OutputDirectory.reason(failure) + ")", failure);
    }
  }

  private static Path target(Value out, Path recording) {
    Path file = out.path().toAbsolutePath();
    try {
      if (Files.exists(file)) {
        if (!Files.isRegularFile(file)) {
          throw out.refuse("it is a directory or a device; give a file, such as clean.csv");
        }
        if (Files.exists(recording) && Files.isSameFile(file, recording)) {
          throw out.refuse("it is the recording, which would be lost; give another file");
        }
        file = file.toRealPath();
      }
    } catch (IOException failure) {
      throw out.refuse("it cannot be written (" + OutputDirectory.reason(failure) + ")");
    }
    OutputDirectory.prepare(out.with(file.resolveSibling("").toAbsolutePath().toString()));
    return file;
  }

  public long slots() {
    return slots(levels);
  }

  private static long slots(Map<Integer, Long> levels) {
    return levels.values().stream().mapToLong(slots -> slots).sum();
  }

  public double mean() {
    return levels.entrySet().stream()
            .mapToDouble(each -> (double) each.getKey() * each.getValue())
            .sum()
        / (double) slots();
  }
}
