package whittle.cli.input;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import whittle.model.InputException;

/** The flags, over the scenario file that they may name. */
public final class Settings {
  private final Map<Key, Value> values = new EnumMap<>(Key.class);
  private final Consumer<String> warnings;
  private final Folder folder;

  /** Reads the scenario file, if there is one. Warnings tell of lines that files' readers skip. */
  public Settings(Map<Key, Value> flags, Consumer<String> warnings) {
    Set<String> told = ConcurrentHashMap.newKeySet();
    this.warnings =
        warning -> {
          if (told.add(warning)) {
            warnings.accept(warning);
          }
        };
    Value file = flags.get(Key.SCENARIO);
    folder = new Folder(file == null ? Path.of("") : file.path().resolveSibling(""));
    if (file != null) {
      overlay(ScenarioFile.read(file.path(), folder, warnings));
    }
    overlay(flags);
  }

  /**
   * Alpha and channels say the same thing, so a layer that has either replaces both. So with arms
   * and queues, and with a population and what it replaces.
   */
  private void overlay(Map<Key, Value> layer) {
    Value channels = layer.get(Key.CHANNELS);
    if (channels != null && layer.containsKey(Key.ALPHA)) {
      throw channels.refuse("give either alpha or channels, not both");
    }
    if (channels != null || layer.containsKey(Key.ALPHA)) {
      values.remove(Key.ALPHA);
      values.remove(Key.CHANNELS);
    }
    if (layer.containsKey(Key.ARM)) {
      values.keySet().removeAll(Key.OF_QUEUES);
    }
    if (layer.containsKey(Key.POPULATION)) {
      values.keySet().removeAll(List.of(Key.USERS, Key.SHARES));
    }
    values.putAll(layer);
  }

  public Optional<Value> find(Key key) {
    return Optional.ofNullable(values.get(key));
  }

  /** Returns the value, or the default as if it had been typed. */
  public Value get(Key key, String otherwise) {
    return find(key).orElseGet(() -> Value.ofFlag(key.flag(), List.of(otherwise)));
  }

  public Value require(Key key) {
    return find(key)
        .orElseThrow(
            () -> new BadInput(key.flag(), "missing; give " + key.flag() + " " + key.label()));
  }

  public boolean isOn(Key key) {
    return get(key, "false").isTrue();
  }

  /** Copies the scenario file as study.toml, with the files that have been read through it. */
  public void copyTo(Path directory) {
    try {
      Files.copy(require(Key.SCENARIO).path(), directory.resolve("study.toml"));
      folder.copyTo(directory);
    } catch (FileAlreadyExistsException taken) {
      throw require(Key.COPY_TO).refuse("it holds a study already; give a new directory");
    } catch (IOException failure) {
      throw new UncheckedIOException(
          directory + " cannot be written (" + failure.getMessage() + ")", failure);
    }
  }

  /** Returns where warnings go. Each is told once. */
  public Consumer<String> warnings() {
    return warnings;
  }

  /** Restates the library's complaint with the flag, or the file and line, that it came from. */
  public BadInput blame(InputException refusal) {
    boolean ofPopulation =
        refusal.parameter().equals("users")
            && find(Key.USERS).isEmpty()
            && find(Key.POPULATION).isPresent();
    String origin =
        Key.find(Key.class, ofPopulation ? "population" : refusal.parameter())
            .flatMap(this::find)
            .map(Value::origin)
            .orElse("--" + refusal.parameter());
    return new BadInput(origin, refusal.problem());
  }
}
