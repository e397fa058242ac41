package whittle.cli.input;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.ObjDoubleConsumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import whittle.cli.text.Digest;
import whittle.internal.limits.Limits;
import whittle.model.InputException;
import whittle.model.Roster;
import whittle.model.UserClass;

/** A population as its file gives it, with the flags that stand for its missing columns. */
public final class PopulationFile {
  static final String JUST_ONE =
      "with a population, give one value here; its file has each user's own";

  private static final List<Key> FOR_COLUMNS =
      List.of(Key.RATES, Key.WEIGHTS, Key.ARRIVALS, Key.FADING, Key.BURSTS, Key.ARM);

  /**
   * Titles, comments and a header may take so many lines beyond the limit before it is surely
   * passed.
   */
  private static final int SPARE_LINES = 100;

  private static final int HEAD = 4_096;

  /** As JSON does, perhaps under a title; and as an id in braces does not. */
  private static final Pattern OPENS_AN_OBJECT =
      Pattern.compile("(?m)^\\h*\\{\\h*($|[\"'#/]|\\w+\\h*[:=])");

  private final Path file;
  private final Folder folder;
  private final Settings settings;
  private final Roster roster;
  private @Nullable String digest;

  /** Reads a table, JSON or NumPy's .npz, whatever the file is called. */
  PopulationFile(Settings settings, Optional<Integer> buffer, ObjDoubleConsumer<String> progress) {
    Value given = settings.require(Key.POPULATION);
    if (settings.find(Key.SHARES).isPresent()) {
      throw settings
          .require(Key.SHARES)
          .refuse("a population has its own users; give a row's size in its count column");
    }
    this.settings = settings;
    file = given.path();
    folder = given.base().beside(given.text());
    Roster.Builder builder = Roster.builder().atMost(settings.isOn(Key.AT_MOST)).progress(progress);
    settings.find(Key.THREADS).ifPresent(threads -> builder.threads(threads.smallWhole()));
    buffer.ifPresent(builder::buffer);
    boolean arms = true;
    if (holdsArrays(builder)) {
      PopulationArrays arrays = new PopulationArrays(file);
      arrays.read(file, settings.warnings());
      arrays.addTo(builder, weight(settings));
    } else {
      arms = PopulationTable.read(file, settings, folder, builder);
    }
    for (Key key : arms ? Key.OF_QUEUES : Set.of(Key.ARM)) {
      if (key != Key.WEIGHTS && settings.find(key).isPresent()) {
        throw new BadInput(
            settings.require(key).origin(),
            "the population's users are "
                + (arms ? "arms, and this describes queues" : "queues")
                + "; leave it out");
      }
    }
    try {
      roster = builder.build();
    } catch (InputException refusal) {
      throw blame(file.toString(), refusal);
    }
  }

  /** A table's rows are counted on the way, so that too many are refused before any is read. */
  private boolean holdsArrays(Roster.Builder builder) {
    try {
      if (NpzReader.isArchive(file)) {
        return true;
      }
      // A pipe can be read only once.
      if (!Files.isRegularFile(file)) {
        return false;
      }
      try (BufferedReader text =
          TextFile.open(file, ArmParts.MEGABYTES, new PopulationArrays(file).howToSave())) {
        char[] head = new char[HEAD];
        text.mark(HEAD);
        int length = Math.max(0, text.read(head));
        text.reset();
        if (OPENS_AN_OBJECT.matcher(new String(head, 0, length)).find()) {
          return true;
        }
        long rows =
            text.lines()
                .filter(
                    line ->
                        !line.startsWith("#") && line.chars().anyMatch(Character::isLetterOrDigit))
                .limit(Limits.ROWS + SPARE_LINES + 1)
                .count();
        if (rows > Limits.ROWS + SPARE_LINES) {
          throw new BadInput(
              file.toString(),
              "it has more than 1,000,000 rows, which is the limit; give equal users one row, with"
                  + " a count");
        }
        builder.expect(rows - 1);
        return false;
      }
    } catch (IOException | UncheckedIOException failure) {
      throw TextFile.unreadable(file, failure);
    }
  }

  /** Returns a flag that stands for a column, which must then be one value. */
  static Optional<Value> single(Settings settings, Key key) {
    Optional<Value> given = settings.find(key);
    if (given.isPresent() && given.get().items().size() > 1) {
      throw given.get().refuse(JUST_ONE);
    }
    return given;
  }

  static BigDecimal weight(Settings settings) {
    return single(settings, Key.WEIGHTS).map(Value::decimal).orElse(BigDecimal.ONE);
  }

  /** Restates the library's complaint about one user, in the file's words. */
  static BadInput blame(String place, InputException refusal) {
    String column = refusal.parameter().equals("rates") ? "rate" : refusal.parameter();
    return new BadInput(
        place, (column.equals("population") ? "" : column + ": ") + refusal.problem());
  }

  public Roster roster() {
    return roster;
  }

  /** Returns the flags that were given for its columns, by their names. */
  public Map<String, String> flags() {
    Map<String, String> flags = new LinkedHashMap<>();
    FOR_COLUMNS.forEach(
        key ->
            settings
                .find(key)
                .ifPresent(value -> flags.put(Key.spell(key), String.join(",", value.parts()))));
    return flags;
  }

  /**
   * Returns 128 bits, in hexadecimal, that depend on the users and their order, and not on how they
   * were saved.
   */
  public synchronized String digest() {
    if (digest == null) {
      MessageDigest hash = Digest.sha256();
      Consumer<String> add =
          text -> hash.update((text.length() + ":" + text).getBytes(StandardCharsets.UTF_8));
      for (int row = 0; row < roster.rows(); row++) {
        int user = roster.firstUser(row);
        add.accept(roster.rowId(row));
        add.accept(
            roster.firstUser(row + 1)
                + " "
                + roster.userClass(user)
                + " "
                + roster.state(user).orElse(-1)
                + " "
                + roster.queue(user).orElse(-1));
      }
      for (UserClass each : roster.population(1).scenario().classes()) {
        add.accept(
            each.weight().toPlainString()
                + " "
                + each.arm()
                    .map(arm -> new ArmFile(arm, "", List.of(), false).digest())
                    .orElseGet(
                        () ->
                            each.rate()
                                + " "
                                + each.arrivals()
                                + " "
                                + each.fading()
                                + " "
                                + each.bursts()));
      }
      digest = Digest.finish(hash);
    }
    return digest;
  }

  /**
   * Copies the file into a directory, with the files that it names, so that the copy reads alike.
   */
  public void copyTo(Path directory) throws IOException {
    if (Files.isRegularFile(file)) {
      String name = settings.require(Key.POPULATION).text();
      Files.copy(
          file,
          directory.resolve(
              "population" + name.replaceFirst("(?s)^.*?((\\.\\w{1,4}){0,2})$", "$1")));
    }
    if (folder.isUsed()) {
      folder.copyTo(directory);
    }
  }
}
