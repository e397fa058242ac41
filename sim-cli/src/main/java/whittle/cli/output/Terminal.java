package whittle.cli.output;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import java.util.function.ObjDoubleConsumer;
import whittle.cli.text.Texts;

/**
 * Results go to {@code out}; warnings, errors and progress go to {@code err}.
 *
 * @param interactive whether a person is watching {@code err}, so that progress is worth drawing
 * @param warnings who takes them in place of {@code err}
 */
public record Terminal(
    OutputStream out, PrintStream err, boolean interactive, Optional<Consumer<String>> warnings) {
  public static final String HEAP_IS_FULL =
      "the heap is full; give a larger one, as in JAVA_OPTS=-Xmx8g";

  private static final int WIDTH = 78;
  private static final String CLEAR_LINE = "\r" + " ".repeat(WIDTH) + "\r";

  public Terminal(OutputStream out, PrintStream err, boolean interactive) {
    this(out, err, interactive, Optional.empty());
  }

  /** Standard output could not be written. */
  public static final class OutputFailed extends UncheckedIOException {
    private static final long serialVersionUID = 1L;

    OutputFailed(IOException cause) {
      super(cause);
    }
  }

  public void print(String text) {
    print(writer -> writer.write(text));
  }

  /** Prints text as it is made, so that a long result needs no room of its own. */
  public void print(OutputDirectory.Content content) {
    try {
      Writer writer = new BufferedWriter(new OutputStreamWriter(out, StandardCharsets.UTF_8));
      content.writeTo(writer);
      writer.flush();
    } catch (IOException failure) {
      throw new OutputFailed(failure);
    }
  }

  public void warn(String message) {
    warnings.orElse(text -> error("warning: " + text)).accept(message);
  }

  /** Writes one line to standard error. */
  public void error(String message) {
    err.print((interactive ? CLEAR_LINE : "") + "whittle: " + Texts.printable(message) + "\n");
    err.flush();
  }

  /**
   * Returns a listener for passes that come and go within other work. Only a long one gets a bar.
   */
  public ObjDoubleConsumer<String> passes() {
    if (!interactive) {
      return (task, fraction) -> {};
    }
    Map<String, ProgressLine> open = new HashMap<>();
    return (task, fraction) -> {
      synchronized (open) {
        if (fraction < 1) {
          open.computeIfAbsent(task, name -> new ProgressLine(name, err)).accept(fraction);
        } else if (Optional.ofNullable(open.remove(task))
            .filter(ProgressLine::wasDrawn)
            .isPresent()) {
          err.print(CLEAR_LINE);
          err.flush();
        }
      }
    };
  }

  /** Does the work under a bar that shows the time left, and then wipes the bar. */
  public <T> T withProgress(String task, Function<DoubleConsumer, T> work) {
    if (!interactive) {
      return work.apply(fraction -> {});
    }
    try {
      ProgressLine line = new ProgressLine(task, err);
      line.draw(0);
      return work.apply(line);
    } finally {
      err.print(CLEAR_LINE);
      err.flush();
    }
  }
}
