package whittle.cli.study;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import whittle.cli.input.ArmFile;
import whittle.cli.input.BadInput;
import whittle.cli.input.PolicySource;
import whittle.cli.input.PopulationFile;
import whittle.cli.input.Value;
import whittle.cli.output.Json;
import whittle.cli.output.OutputDirectory;

/**
 * Where a study is kept. A task's file is named by its inputs and replaced only by a rename, and
 * two processes that run one task write the same bytes. So they need no lock, which cluster file
 * systems may not have.
 */
public final class StudyDirectory {
  static final String RESULTS = "results.csv";
  static final String REPORT = "report.html";
  private static final String MANIFEST = "study.json";

  private final OutputDirectory out;
  private final Grid grid;
  private final Consumer<String> warnings;
  private final Set<String> damaged = ConcurrentHashMap.newKeySet();

  private StudyDirectory(OutputDirectory out, Grid grid, Consumer<String> warnings) {
    this.out = out;
    this.grid = grid;
    this.warnings = warnings;
  }

  public static boolean holdsStudy(Path directory) {
    return Files.exists(directory.resolve(MANIFEST));
  }

  /** Takes a directory for this grid, unless it holds results of other inputs. */
  public static StudyDirectory claim(OutputDirectory out, Grid grid, Consumer<String> warnings) {
    Path root = out.root();
    boolean hasOutput = Files.exists(root.resolve(RESULTS)) || Files.exists(root.resolve(REPORT));
    if (hasOutput && !holdsStudy(root)) {
      throw new BadInput(
          root.toString(),
          "it has a "
              + RESULTS
              + " or "
              + REPORT
              + " but no "
              + MANIFEST
              + ", and they would be overwritten; move them or use another --out");
    }
    if (!out.writeIfAbsent(MANIFEST, StoredFile.wrap(grid.json()))) {
      Optional<JsonNode> stored = StoredFile.read(root.resolve(MANIFEST));
      stored.ifPresent(json -> requireSameInputs(root, json.path("fixed"), grid.fixed()));
      if (stored.isEmpty()) {
        warnings.accept(root.resolve(MANIFEST) + " is damaged, and is written again");
        keepCopy(root.resolve(MANIFEST));
      }
      if (stored.filter(json -> Json.digest(json).equals(Json.digest(grid.json()))).isEmpty()) {
        out.write(MANIFEST, StoredFile.wrap(grid.json()));
      }
    }
    return new StudyDirectory(out, grid, warnings);
  }

  /** Opens a directory that a sweep has claimed. */
  public static StudyDirectory open(Value option, Consumer<String> warnings) {
    Path manifest = option.path().resolve(MANIFEST);
    if (!holdsStudy(option.path())) {
      throw option.refuse("it has no " + MANIFEST + "; give a directory that sweep wrote");
    }
    JsonNode json =
        StoredFile.read(manifest)
            .orElseThrow(
                () ->
                    new BadInput(
                        manifest.toString(),
                        "the file is damaged; run the same sweep again to mend it"));
    return new StudyDirectory(OutputDirectory.prepare(option), new Grid(json), warnings);
  }

  private static void requireSameInputs(Path root, JsonNode stored, JsonNode wanted) {
    Set<String> names = new TreeSet<>();
    stored.fieldNames().forEachRemaining(names::add);
    wanted.fieldNames().forEachRemaining(names::add);
    for (String name : names) {
      String before = stored.has(name) ? Json.compact(stored.path(name)) : "unset";
      String now = wanted.has(name) ? Json.compact(wanted.path(name)) : "unset";
      if (!before.equals(now)) {
        throw new BadInput(
            root.toString(),
            "it holds a study with "
                + name
                + " "
                + BadInput.quote(before.replace("\"", ""))
                + ", not "
                + BadInput.quote(now.replace("\"", ""))
                + "; only lists, replications and the title may change, so use another --out");
      }
    }
  }

  /**
   * Keeps an arm's numbers or name under their digest, so that the directory says what was
   * simulated.
   */
  public void keep(ArmFile arm) {
    if (arm.standard()) {
      keep("arms/" + arm.digest() + ".txt", text -> text.write(arm.title() + "\n"));
    } else {
      keep("arms/" + arm.digest() + ".json", arm::writeTo);
    }
  }

  /** Keeps a policy's source likewise. Nothing reads it again, so a report never runs it. */
  public void keep(PolicySource source) {
    keep("policies/" + source.digest() + ".java", text -> text.write(source.text()));
  }

  /** Keeps a population's file likewise, with the files that it names. */
  public void keep(PopulationFile population) {
    Path kept = out.root().resolve("populations").resolve(population.digest());
    if (Files.exists(kept)) {
      return;
    }
    try {
      // Made aside and renamed, so that it is whole or not there, however many shards try.
      Path aside = Files.createDirectories(kept.resolveSibling("." + UUID.randomUUID() + ".tmp"));
      try {
        population.copyTo(aside);
        Files.move(aside, kept, StandardCopyOption.ATOMIC_MOVE);
      } finally {
        try (Stream<Path> left = Files.exists(aside) ? Files.walk(aside) : Stream.empty()) {
          left.sorted(Comparator.reverseOrder()).forEach(file -> file.toFile().delete());
        }
      }
    } catch (IOException failure) {
      if (!Files.exists(kept)) {
        throw new UncheckedIOException(
            kept + " cannot be written (" + OutputDirectory.reason(failure) + ")", failure);
      }
    }
  }

  private void keep(String name, OutputDirectory.Content content) {
    if (!Files.exists(out.root().resolve(name))) {
      out.write(name, content);
    }
  }

  OutputDirectory out() {
    return out;
  }

  Grid grid() {
    return grid;
  }

  /** Returns a task's result, unless it is missing or damaged. Damage is reported once. */
  Optional<JsonNode> load(Grid.Point point, int replication) {
    String name = name(point, replication);
    Path file = out.root().resolve(name);
    if (!Files.exists(file)) {
      return Optional.empty();
    }
    Optional<JsonNode> task =
        StoredFile.read(file)
            .filter(
                json ->
                    Json.digest(json.path("point")).equals(point.key())
                        && json.path("replication").asInt(-1) == replication);
    if (task.isEmpty() && damaged.add(name)) {
      warnings.accept(file + " is damaged or belongs to another task; sweep computes it again");
    }
    return task;
  }

  void store(Grid.Point point, int replication, ObjectNode task) {
    String name = name(point, replication);
    if (damaged.contains(name)) {
      keepCopy(out.root().resolve(name));
    }
    ObjectNode json = Json.object().put("replication", replication);
    json.set("point", point.identity());
    out.write(name, StoredFile.wrap(json.setAll(task)));
  }

  /** Returns the names of the files under tasks, from the directories' listings alone. */
  Set<String> taskFiles() {
    Set<String> names = new HashSet<>();
    for (int prefix = 0; prefix < 1 << Byte.SIZE; prefix++) {
      String[] listed =
          out.root().resolve("tasks/" + HexFormat.of().toHexDigits((byte) prefix)).toFile().list();
      names.addAll(listed == null ? List.of() : Arrays.asList(listed));
    }
    return names;
  }

  static String fileName(Grid.Point point, int replication) {
    return point.key() + "-" + replication + ".json";
  }

  private static String name(Grid.Point point, int replication) {
    String file = fileName(point, replication);
    return "tasks/" + file.substring(0, 2) + "/" + file;
  }

  private static void keepCopy(Path file) {
    try {
      Files.write(file.resolveSibling(file.getFileName() + ".damaged"), Files.readAllBytes(file));
    } catch (IOException failure) {
      throw new UncheckedIOException(
          file + " cannot be set aside (" + OutputDirectory.reason(failure) + ")", failure);
    }
  }
}
