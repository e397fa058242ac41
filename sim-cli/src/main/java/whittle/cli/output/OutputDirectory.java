package whittle.cli.output;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.UUID;
import whittle.cli.input.BadInput;
import whittle.cli.input.Value;

/** A directory whose files are replaced whole or not at all, whatever stops the program. */
public record OutputDirectory(Path root) {
  /** Produces a file's text. */
  @FunctionalInterface
  public interface Content {
    void writeTo(Writer out) throws IOException;
  }

  /** Creates the directory and proves that it can be written, before any work is spent. */
  public static OutputDirectory prepare(Value option) {
    Path root = option.path();
    try {
      if (!Files.isDirectory(root)) {
        Files.createDirectories(root);
      }
      Files.delete(Files.createFile(temporary(root.resolve("probe"))));
    } catch (IOException failure) {
      throw new BadInput(
          option.origin(),
          BadInput.quote(root.toString())
              + " cannot be written ("
              + reason(failure)
              + "); give a writable directory");
    }
    return new OutputDirectory(root);
  }

  public void write(String name, String text) {
    write(name, out -> out.write(text));
  }

  /** Writes beside the file, forces that to disk, and renames it into place. */
  public void write(String name, Content content) {
    write(name, content, true);
  }

  /** Writes a file unless it exists, even if another process has only just made it. */
  public boolean writeIfAbsent(String name, String text) {
    return !Files.exists(root.resolve(name)) && write(name, out -> out.write(text), false);
  }

  private boolean write(String name, Content content, boolean replace) {
    Path file = root.resolve(name);
    Path temporary = temporary(file);
    try {
      if (name.contains("/")) {
        Files.createDirectories(file.resolveSibling(""));
      }
      try (FileChannel channel = FileChannel.open(temporary, CREATE_NEW, WRITE)) {
        Writer out =
            new BufferedWriter(new OutputStreamWriter(Channels.newOutputStream(channel), UTF_8));
        content.writeTo(out);
        out.flush();
        channel.force(true);
      }
      if (!replace && linked(file, temporary)) {
        return true;
      }
      if (!replace && Files.exists(file)) {
        return false;
      }
      Files.move(temporary, file, StandardCopyOption.ATOMIC_MOVE);
      return true;
    } catch (IOException failure) {
      throw new UncheckedIOException(
          file + " cannot be written (" + reason(failure) + ")", failure);
    } finally {
      temporary.toFile().delete();
    }
  }

  /** A link, unlike a rename, fails if its name is taken. Some file systems have none. */
  private static boolean linked(Path link, Path existing) {
    try {
      Files.createLink(link, existing);
      return true;
    } catch (IOException | UnsupportedOperationException refused) {
      return false;
    }
  }

  private static Path temporary(Path file) {
    return file.resolveSibling("." + UUID.randomUUID() + ".tmp");
  }

  /** Returns the cause of a failure in a few words. */
  public static String reason(IOException failure) {
    if (failure instanceof FileAlreadyExistsException) {
      return "a file is in the way";
    }
    if (failure instanceof FileSystemException known) {
      String usual =
          failure instanceof AccessDeniedException ? "permission denied" : "no such place";
      return known.getReason() == null ? usual : known.getReason();
    }
    return String.valueOf(failure.getMessage());
  }
}
