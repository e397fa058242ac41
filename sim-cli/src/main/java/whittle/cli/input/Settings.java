package whittle.cli.input;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import whittle.model.InputException;

/** The flags, over the scenario file that they may name. */
public final class Settings {
  private final Map<Key, Value> values = new EnumMap<>(Key.class);
  private final Consumer<String> warnings;

  /** Reads the scenario file, if there is one. Warnings tell of lines that files' readers skip. */
  public Settings(Map<Key, Value> flags, Consumer<String> warnings) {
    this.warnings = warnings;
    Value file = flags.get(Key.SCENARIO);
    if (file != null) {
      overlay(ScenarioFile.read(file.path(), warnings));
    }
    overlay(flags);
  }

  /** Alpha and channels say the same thing, so a layer that has either replaces both. */
  private void overlay(Map<Key, Value> layer) {
    Value channels = layer.get(Key.CHANNELS);
    if (channels != null && layer.containsKey(Key.ALPHA)) {
      throw channels.refuse("give either alpha or channels, not both");
    }
    if (channels != null || layer.containsKey(Key.ALPHA)) {
      values.remove(Key.ALPHA);
      values.remove(Key.CHANNELS);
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

  public Consumer<String> warnings() {
    return warnings;
  }

  /** Restates the library's complaint with the flag, or the file and line, that it came from. */
  public BadInput blame(InputException refusal) {
    String origin =
        Key.find(Key.class, refusal.parameter())
            .flatMap(this::find)
            .map(Value::origin)
            .orElse("--" + refusal.parameter());
    return new BadInput(origin, refusal.problem());
  }
}
