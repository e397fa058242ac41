package whittle.bench;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** A whole command from a checkout's script, from the start of its process to the end. */
@State(Scope.Thread)
@Warmup(iterations = 0)
@Measurement(iterations = 1, time = 2, timeUnit = TimeUnit.SECONDS)
public class ProcessBenchmark extends Harness {
  @Param("bound")
  public String command;

  /** The environment variable that names the checkout; scripts/bench sets this one. */
  @Param("WHITTLE_ROOT")
  public String checkout;

  @Benchmark
  public int run() throws IOException, InterruptedException {
    List<String> line =
        new ArrayList<>(List.of(System.getenv().getOrDefault(checkout, ".") + "/scripts/whittle"));
    line.addAll(List.of(command.split(" ")));
    int code =
        new ProcessBuilder(line)
            .redirectErrorStream(true)
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .start()
            .waitFor();
    if (code != 0) {
      throw new IllegalStateException(line + " ended with " + code);
    }
    return code;
  }
}
