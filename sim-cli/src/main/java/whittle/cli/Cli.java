package whittle.cli;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ParameterException;
import whittle.cli.command.Command;
import whittle.cli.input.BadInput;
import whittle.cli.input.Inputs;
import whittle.cli.input.Key;
import whittle.cli.input.Settings;
import whittle.cli.input.Value;
import whittle.cli.output.Result;
import whittle.cli.output.Terminal;
import whittle.model.InputException;

/** Runs one command line, and turns however it ends into an exit code and at most one message. */
final class Cli {
  private static final int DONE = 0;
  private static final int FAILED = 1;
  private static final int BAD_INPUT = 2;
  private static final int PIPE_FILE_TYPE = 1;

  private final Terminal terminal;

  Cli(Terminal terminal) {
    this.terminal = terminal;
  }

  int run(String... args) {
    try {
      Grammar.Request request = new Grammar(args.length == 0 ? "" : args[0]).parse(args);
      if (request instanceof Grammar.Invocation invocation) {
        return execute(invocation.command(), invocation.flags());
      }
      terminal.print(((Grammar.Text) request).text());
      return DONE;
    } catch (BadInput | ParameterException bad) {
      return end(BAD_INPUT, bad.getMessage());
    } catch (Terminal.OutputFailed failure) {
      return readerLeft(failure)
          ? DONE
          : end(FAILED, "standard output cannot be written: " + failure.getMessage());
    } catch (UncheckedIOException | ArithmeticException failure) {
      return end(FAILED, failure.getMessage());
    } catch (OutOfMemoryError full) {
      return end(FAILED, Terminal.HEAP_IS_FULL);
    }
  }

  private int execute(Command command, Map<Key, Value> flags) {
    Settings settings = new Settings(flags, terminal::warn);
    Result.Format format = settings.get(Key.FORMAT, "table").choice(Result.Format.class);
    try {
      Result result = command.run(new Inputs(settings, terminal.passes()), terminal);
      terminal.print(out -> result.write(format, out));
      result.warnings().forEach(terminal::warn);
      return result.held() ? DONE : FAILED;
    } catch (InputException refusal) {
      throw settings.blame(refusal);
    }
  }

  private int end(int code, @Nullable String message) {
    terminal.error(String.valueOf(message));
    return code;
  }

  /** A closed pipe is no failure. The system words it in the user's language, so ask the stream. */
  private static boolean readerLeft(Terminal.OutputFailed failure) {
    if (String.valueOf(failure.getMessage()).toLowerCase(Locale.ROOT).contains("pipe")) {
      return true;
    }
    try {
      int fileType = (int) Files.getAttribute(Path.of("/dev/stdout"), "unix:mode") >>> 12;
      return fileType == PIPE_FILE_TYPE;
    } catch (IOException | UnsupportedOperationException notUnix) {
      return false;
    }
  }
}
