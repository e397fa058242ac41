package whittle.cli;

import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.Locale;
import java.util.stream.Stream;
import whittle.cli.output.Terminal;

/**
 * Runs a few short commands, so that the launcher's class-data archive gets the classes they load.
 */
public final class Training {
  private Training() {}

  public static void main(String[] args) {
    Locale.setDefault(Locale.ROOT);
    Cli cli =
        new Cli(
            new Terminal(
                OutputStream.nullOutputStream(),
                new PrintStream(OutputStream.nullOutputStream(), false, StandardCharsets.UTF_8),
                true));
    Stream.of(
            "bound",
            "index --format csv",
            "fluid --format json",
            "simulate --users 1e5 --slots 100",
            "converge --users 100,1e5 --slots 100 --replications 2",
            "simulate --users 100 --slots 100 --kernel vector --arrivals poisson:2")
        .forEach(line -> cli.run(line.split(" ")));
  }
}
