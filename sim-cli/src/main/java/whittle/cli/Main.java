package whittle.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintStream;
import java.lang.reflect.Constructor;
import java.util.Locale;
import whittle.cli.output.Terminal;

/** The process: its streams, its locale and its exit code. */
public final class Main {
  private Main() {}

  public static void main(String[] args) {
    Locale.setDefault(Locale.ROOT);
    PrintStream err = new PrintStream(new FileOutputStream(standardError()), true, UTF_8);
    System.setErr(err);
    // Results do not go through this stream, so what a user's policy prints cannot spoil them.
    System.setOut(err);
    Terminal terminal =
        new Terminal(
            new FileOutputStream(FileDescriptor.out), err, Boolean.getBoolean("whittle.progress"));
    System.exit(new Cli(terminal).run(args));
  }

  /**
   * No option silences the JVM's warning about incubator modules, so the launcher filters the JVM's
   * standard error, and hands the real one over as another descriptor. Writing there directly keeps
   * our messages in order and ahead of the exit.
   */
  private static FileDescriptor standardError() {
    Integer number = Integer.getInteger("whittle.stderr");
    if (number == null) {
      return FileDescriptor.err;
    }
    try {
      Constructor<FileDescriptor> byNumber = FileDescriptor.class.getDeclaredConstructor(int.class);
      return byNumber.trySetAccessible() ? byNumber.newInstance(number) : FileDescriptor.err;
    } catch (ReflectiveOperationException otherJvm) {
      return FileDescriptor.err;
    }
  }
}
