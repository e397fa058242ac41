package whittle.cli.input;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;

/** Takes the keys of a file of arrays as a reader comes to them, whatever the format. */
interface ArrayParts {
  /** Reads JSON, TOML or NumPy's .npz into these parts, whatever the file is called. */
  default void read(Path file, Consumer<String> warnings) {
    try {
      if (NpzReader.isArchive(file)) {
        NpzReader.read(file, this);
      } else {
        ArmReader.read(file, this, warnings);
      }
    } catch (IOException | UncheckedIOException failure) {
      throw TextFile.unreadable(file, failure);
    }
  }

  /** Returns what to tell someone whose file is of another format. */
  String howToSave();

  int mostAxes();

  /** Returns the most entries that an axis may have. */
  int longestAxis();

  /** Takes a key in upper case, as do the others. */
  boolean isKey(String key);

  boolean isText(String key);

  /** Notes a key before its value is read, and returns it in upper case. */
  String declare(String given, String place);

  /**
   * Refuses an array that is beyond the limits or the heap, given its longest axis and its numbers
   * so far.
   */
  void requireRoom(String key, String place, long longest, long numbers);

  void put(String key, NumberArray array);

  void put(String key, List<String> words);
}
