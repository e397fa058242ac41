package whittle.cli.python;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.commons.lang3.exception.ExceptionUtils;
import whittle.cli.command.Command;
import whittle.cli.figure.Chart;
import whittle.cli.figure.Drawn;
import whittle.cli.input.BadInput;
import whittle.cli.input.Inputs;
import whittle.cli.input.Key;
import whittle.cli.input.Settings;
import whittle.cli.input.Value;
import whittle.cli.output.Json;
import whittle.cli.output.Result;
import whittle.cli.output.Row;
import whittle.cli.output.Terminal;
import whittle.model.InputException;

/** The Python package's child process, which serves requests over its standard input and output. */
public final class Server {
  /** An agent or a wrapper may print before this. */
  private static final String GREETING = "whittle is ready\n";

  private static final long NANOS_BETWEEN_LOOKS = 200_000_000;

  private final Pipe pipe;
  private final Environments environments;

  private Server(Pipe pipe) {
    this.pipe = pipe;
    environments = new Environments(pipe);
  }

  /** Takes the number of Python's process. */
  public static void main(String[] args) throws IOException {
    Locale.setDefault(Locale.ROOT);
    endWith(Long.parseLong(args[0]));
    OutputStream out = new FileOutputStream(FileDescriptor.out);
    Pipe pipe = new Pipe(new FileInputStream(FileDescriptor.in), out, () -> System.exit(0));
    PrintStream printed = new PrintStream(pipe.stream(Kind.PRINTED), true, UTF_8);
    out.write(GREETING.getBytes(UTF_8));
    System.setOut(printed);
    System.setErr(printed);
    Server server = new Server(pipe);
    while (true) {
      server.serve(pipe.next());
    }
  }

  /** Nothing reads during a run, so the end of the input would not tell that Python was killed. */
  private static void endWith(long python) {
    if (!descendsFrom(python)) {
      return;
    }
    Thread watch =
        new Thread(
            () -> {
              while (descendsFrom(python)) {
                LockSupport.parkNanos(NANOS_BETWEEN_LOOKS);
              }
              System.exit(0);
            });
    watch.setDaemon(true);
    watch.start();
  }

  private static boolean descendsFrom(long ancestor) {
    try {
      return Stream.iterate(
              ProcessHandle.current().parent(), Optional::isPresent, each -> each.get().parent())
          .anyMatch(each -> each.orElseThrow().pid() == ancestor);
    } catch (OutOfMemoryError forNow) {
      return true;
    }
  }

  private void serve(Pipe.Frame frame) {
    switch (frame.kind()) {
      case STEP -> answer(pipe, UnaryOperator.identity(), () -> environments.step(frame));
      case RESET -> answer(pipe, UnaryOperator.identity(), () -> environments.reset(frame));
      default -> {
        Request request = new Request(pipe, frame);
        answer(pipe, request::restate, () -> fulfil(frame, request));
      }
    }
  }

  private Object[] fulfil(Pipe.Frame frame, Request request) {
    try (request) {
      request.receiveFiles(pipe);
      request.json().path("closed").forEach(handle -> environments.close(handle.asInt()));
      Consumer<String> warnings = text -> pipe.say(Kind.WARNING, request.restate(text));
      return frame.kind() == Kind.OPEN
          ? environments.open(frame.handle(), request, warnings)
          : run(request, warnings);
    }
  }

  /** Ends a request with the arrays that the work returns, or with why there are none. */
  static void answer(Pipe pipe, UnaryOperator<String> restate, Supplier<Object[]> work) {
    try {
      pipe.send(Kind.DONE, 0, work.get());
    } catch (BadInput | InputException bad) {
      pipe.say(Kind.REFUSED, restate.apply(String.valueOf(bad.getMessage())));
    } catch (UncheckedIOException | ArithmeticException failure) {
      pipe.say(Kind.FAILED, restate.apply(String.valueOf(failure.getMessage())));
    } catch (OutOfMemoryError full) {
      pipe.say(Kind.FAILED, Terminal.HEAP_IS_FULL);
    } catch (RuntimeException | StackOverflowError fault) {
      pipe.say(Kind.FAILED, ExceptionUtils.getStackTrace(fault));
    }
  }

  private Object[] run(Request request, Consumer<String> warnings) {
    String name = request.json().path("command").asText();
    Command command =
        Command.ALL.stream()
            .filter(each -> each.usage().name().equals(name))
            .findAny()
            .orElseThrow();
    Map<Key, Value> flags = request.flags(command.usage().keys(), command.usage().operand());
    if (!request.json().path("policies").isEmpty()) {
      // Python answers one question at a time, and its policies may share a generator or a list.
      flags.putIfAbsent(Key.THREADS, Value.ofFlag(Key.THREADS.flag(), List.of("1")));
    }
    Terminal terminal =
        new Terminal(
            pipe.stream(Kind.TEXT),
            new PrintStream(pipe.stream(Kind.PROGRESS), false, UTF_8),
            request.json().path("progress").asBoolean(),
            Optional.of(warnings));
    Settings settings = new Settings(flags, warnings);
    Result.Format format = settings.get(Key.FORMAT, "table").choice(Result.Format.class);
    try (PythonPolicies policies = new PythonPolicies(pipe, this::serve)) {
      Result result =
          command.run(new Inputs(settings, terminal.passes(), policies.of(request)), terminal);
      terminal.print(out -> result.write(format, out));
      Json.compact(result.json(), pipe.stream(Kind.JSON));
      Json.compact(rows(result.csv()), pipe.stream(Kind.ROWS));
      Json.compact(charts(result), pipe.stream(Kind.CHARTS));
      result.warnings().forEach(warnings);
      return new Object[] {new byte[] {(byte) (result.held() ? 1 : 0)}};
    } catch (InputException refusal) {
      throw settings.blame(refusal);
    }
  }

  private static ObjectNode rows(List<Row> rows) {
    ObjectNode json = Json.object();
    json.set("columns", Json.of(rows.isEmpty() ? List.of() : rows.get(0).columns()));
    return json.putPOJO(
        "data",
        Json.lazily(
            rows.size(), row -> Json.array().addAll(rows.get(row).json().valueStream().toList())));
  }

  private static ArrayNode charts(Result result) {
    List<Chart> charts = result instanceof Drawn drawn ? drawn.charts() : List.of();
    return Json.array().addAll(charts.stream().filter(Chart::hasPoints).map(Chart::json).toList());
  }
}
