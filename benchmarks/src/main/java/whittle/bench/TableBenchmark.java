package whittle.bench;

import java.io.BufferedOutputStream;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ObjDoubleConsumer;
import org.openjdk.jmh.annotations.AuxCounters;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import whittle.cli.command.Command;
import whittle.cli.input.Inputs;
import whittle.cli.input.Key;
import whittle.cli.input.Settings;
import whittle.cli.input.Value;
import whittle.cli.output.Terminal;

/**
 * 500 slots of a table of two-state users on one thread, from reading its file to the printed
 * result.
 */
@State(Scope.Thread)
public class TableBenchmark extends Harness {
  @Param("1000000")
  public int users;

  private Path file;

  /** The most heap that was in use, after a full collection at the end of each pass. */
  @AuxCounters(AuxCounters.Type.EVENTS)
  @State(Scope.Thread)
  public static class Heap {
    public double megabytes;

    void note() {
      ManagementFactory.getMemoryMXBean().gc();
      megabytes =
          Math.max(
              megabytes,
              (double) ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed()
                  / (1 << 20));
    }
  }

  @Setup
  public void prepare() throws IOException {
    file = Files.createTempFile("users", ".csv");
    write(Math.min(users, 20_000));
    // A call is too long to be repeated, so a short one has the code compiled.
    run((task, fraction) -> {});
    write(users);
  }

  private void write(int rows) throws IOException {
    double[][] chances = Rosters.twoState(rows);
    try (BufferedWriter out = Files.newBufferedWriter(file)) {
      out.write("id,arm,state\n");
      for (int user = 0; user < rows; user++) {
        double[] own = chances[user];
        out.write(
            String.format(
                Locale.ROOT,
                "p%d,two-state:%.5f:%.5f:%.5f:%.5f,%d%n",
                user,
                own[0],
                own[2],
                own[1],
                own[3],
                user % 2));
      }
    }
  }

  @TearDown
  public void delete() throws IOException {
    Files.delete(file);
  }

  @Benchmark
  public String time() {
    return run((task, fraction) -> {});
  }

  /** Its time includes the collections, and means nothing. */
  @Benchmark
  public String memory(Heap heap) {
    return run(
        (task, fraction) -> {
          if (fraction == 1) {
            heap.note();
          }
        });
  }

  private String run(ObjDoubleConsumer<String> passes) {
    Map<Key, Value> flags = new EnumMap<>(Key.class);
    Map.of(Key.POPULATION, file.toString(), Key.ALPHA, "0.2", Key.SLOTS, "500", Key.THREADS, "1")
        .forEach((key, text) -> flags.put(key, Value.ofFlag(key.flag(), List.of(text))));
    // The bar of the slots reaches 100% while the engine is still held.
    OutputStream bar =
        new OutputStream() {
          @Override
          public void write(int character) {}

          @Override
          public void write(byte[] text, int from, int length) {
            passes.accept(
                "slots",
                new String(text, from, length, StandardCharsets.UTF_8).contains("100%") ? 1 : 0);
          }
        };
    Terminal terminal =
        new Terminal(
            OutputStream.nullOutputStream(),
            new PrintStream(new BufferedOutputStream(bar), false, StandardCharsets.UTF_8),
            true);
    Command simulate =
        Command.ALL.stream()
            .filter(each -> each.usage().name().equals("simulate"))
            .findFirst()
            .orElseThrow();
    return simulate.run(new Inputs(new Settings(flags, warning -> {}), passes), terminal).table();
  }
}
