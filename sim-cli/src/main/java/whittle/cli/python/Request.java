package whittle.cli.python;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import whittle.cli.command.Command;
import whittle.cli.input.BadInput;
import whittle.cli.input.Folder;
import whittle.cli.input.Key;
import whittle.cli.input.Value;
import whittle.cli.output.Json;
import whittle.cli.output.OutputDirectory;

/**
 * A call's keywords. Its arrays and tables follow it as files, so that the readers of files check
 * them. Those are kept in a temporary directory until it is closed, or the process ends.
 */
final class Request implements AutoCloseable {
  private static final Set<Request> OPEN = ConcurrentHashMap.newKeySet();

  static {
    Runtime.getRuntime().addShutdownHook(new Thread(() -> OPEN.forEach(Request::close)));
  }

  private final JsonNode json;
  private final Map<String, Path> files = new ConcurrentHashMap<>();
  private final Map<String, String> aliases = new HashMap<>();
  private volatile @Nullable Path directory;

  Request(Pipe pipe, Pipe.Frame frame) {
    try {
      json = Json.parse(pipe.readAll(frame));
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
  }

  JsonNode json() {
    return json;
  }

  /** Reads the files that follow, all of them even if one cannot be kept. */
  void receiveFiles(Pipe pipe) {
    IOException failure = null;
    for (JsonNode name : json.path("files")) {
      Pipe.Frame frame = pipe.next();
      OutputStream file = OutputStream.nullOutputStream();
      try {
        file = create(name.asText());
      } catch (IOException unwritable) {
        failure = unwritable;
      }
      try (OutputStream out = file) {
        pipe.copy(frame, out);
      } catch (IOException unwritable) {
        failure = unwritable;
      }
    }
    if (failure != null) {
      throw new UncheckedIOException(
          "a temporary file cannot be written ("
              + OutputDirectory.reason(failure)
              + "); set TMPDIR to a directory with room",
          failure);
    }
  }

  private OutputStream create(String name) throws IOException {
    Path place = directory;
    if (place == null) {
      OPEN.add(this);
      place = Files.createTempDirectory(Path.of(json.path("temporary").asText()), "whittle");
      directory = place;
      alias(place + place.getFileSystem().getSeparator(), "");
    }
    files.put(name, place.resolve(name));
    return Files.newOutputStream(place.resolve(name));
  }

  /** Returns the keywords as flags, with files relative to Python's working directory. */
  Map<Key, Value> flags(List<Key> keys, Optional<Command.Operand> operand) {
    Map<String, Key> known = Catalog.byKeyword(keys);
    operand.ifPresent(word -> known.put(Catalog.OPERAND, word.key()));
    Folder folder = Folder.of(workingDirectory(), files);
    Map<Key, Value> flags = new EnumMap<>(Key.class);
    for (Map.Entry<String, JsonNode> given : json.path("flags").properties()) {
      String name = given.getKey();
      Key key = known.get(name);
      if (key == null) {
        throw new BadInput(
            name,
            "not known here; "
                + BadInput.nearest(name, known.keySet())
                    .map(near -> "did you mean " + near + "?")
                    .orElse("use one of " + String.join(", ", known.keySet())));
      }
      List<String> parts = given.getValue().valueStream().map(JsonNode::asText).toList();
      flags.put(
          key,
          new Value(parts, name.equals(Catalog.OPERAND) ? name : key.flag(), List.of(), folder));
    }
    return flags;
  }

  private Path workingDirectory() {
    try {
      return Path.of(json.path("directory").asText());
    } catch (InvalidPathException unspellable) {
      throw new BadInput("the working directory", "Java cannot spell its name; use a UTF-8 locale");
    }
  }

  /** Has messages say one thing in place of another. */
  void alias(String ours, String theirs) {
    aliases.put(ours, theirs);
  }

  /** Returns a message in the caller's words. */
  String restate(String message) {
    String text = message;
    for (Map.Entry<String, String> alias : aliases.entrySet()) {
      text = text.replace(alias.getKey(), alias.getValue());
    }
    return text;
  }

  @Override
  public void close() {
    files.values().forEach(file -> file.toFile().delete());
    Optional.ofNullable(directory).ifPresent(place -> place.toFile().delete());
    OPEN.remove(this);
  }
}
