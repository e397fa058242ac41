package whittle.cli.input;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;

/**
 * Finds the files that settings name, relative to the scenario file or the working directory.
 *
 * <p>A study can be copied with every file that it names. The copies lie beside it under digests of
 * their names as typed, so the study's text, and with it its labels and keys, stays as it is.
 */
public final class Folder {
  private static final String COPIES = ".whittle-inputs";

  private final Path base;
  private final Set<String> named = ConcurrentHashMap.newKeySet();

  private final Function<String, Path> finder;

  Folder(Path base) {
    this(base, base::resolve);
  }

  private Folder(Path base, Function<String, Path> finder) {
    this.base = base;
    this.finder = finder;
  }

  /** Returns a directory in which some names stand for files that lie elsewhere. */
  public static Folder of(Path base, Map<String, Path> elsewhere) {
    return new Folder(base, name -> elsewhere.getOrDefault(name, base.resolve(name)));
  }

  /**
   * Returns the folder of a file that names others. What it finds is copied with this one's files.
   */
  Folder beside(String file) {
    return new Folder(
        resolve(file).resolveSibling(""),
        name -> resolve(Path.of(file).resolveSibling(name).toString()));
  }

  boolean isUsed() {
    return !named.isEmpty();
  }

  Path resolve(String name) {
    Path file = finder.apply(name);
    named.add(name);
    return Files.isDirectory(base.resolve(COPIES)) && Files.exists(copyOf(name, base))
        ? copyOf(name, base)
        : file;
  }

  /** Copies each file that has been asked for, for a scenario file in another directory. */
  void copyTo(Path directory) throws IOException {
    Files.createDirectories(directory.resolve(COPIES));
    for (String name : named) {
      if (Files.isRegularFile(resolve(name))) {
        Files.copy(resolve(name), copyOf(name, directory));
      }
    }
  }

  private static Path copyOf(String name, Path directory) {
    return directory
        .resolve(COPIES)
        .resolve(UUID.nameUUIDFromBytes(name.getBytes(StandardCharsets.UTF_8)).toString());
  }
}
