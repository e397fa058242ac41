package whittle.cli.output;

import java.io.PrintStream;
import java.util.Locale;
import java.util.function.DoubleConsumer;

/** One line of a terminal that shows how far a job has come. Any thread may update it. */
final class ProgressLine implements DoubleConsumer {
  private static final int BAR = 40;
  private static final long NANOS_BETWEEN_DRAWINGS = 250_000_000;

  private final String task;
  private final PrintStream err;
  private final long began = System.nanoTime();
  private long drawn = began;

  ProgressLine(String task, PrintStream err) {
    this.task = task;
    this.err = err;
  }

  synchronized boolean wasDrawn() {
    return drawn != began;
  }

  @Override
  public synchronized void accept(double fraction) {
    if (fraction >= 1 || System.nanoTime() - drawn >= NANOS_BETWEEN_DRAWINGS) {
      draw(Math.min(fraction, 1));
    }
  }

  synchronized void draw(double fraction) {
    drawn = System.nanoTime();
    int filled = (int) (BAR * fraction);
    long seconds = (long) ((double) (drawn - began) / 1e9 * (1 - fraction) / fraction);
    err.printf(
        Locale.ROOT,
        "\r%s %3d%% [%s%s] %-16s",
        task,
        (int) (100 * fraction),
        "=".repeat(filled),
        " ".repeat(BAR - filled),
        fraction > 0 ? String.format(Locale.ROOT, "%d:%02d left", seconds / 60, seconds % 60) : "");
    err.flush();
  }
}
