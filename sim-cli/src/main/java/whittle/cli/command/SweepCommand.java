package whittle.cli.command;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import whittle.cli.figure.Chart;
import whittle.cli.figure.Drawn;
import whittle.cli.input.Inputs;
import whittle.cli.input.Key;
import whittle.cli.input.Value;
import whittle.cli.output.Json;
import whittle.cli.output.OutputDirectory;
import whittle.cli.output.Result;
import whittle.cli.output.Row;
import whittle.cli.output.Terminal;
import whittle.cli.study.Shard;
import whittle.cli.study.Study;
import whittle.cli.study.StudyDirectory;
import whittle.cli.study.StudyReport;
import whittle.cli.study.Sweep;
import whittle.cli.text.Texts;

/** Runs what is missing of a study, or of one shard of it. */
final class SweepCommand implements Command {
  @Override
  public Usage usage() {
    List<Key> keys =
        Stream.of(
                List.of(Key.OUT, Key.SHARD, Key.PENDING, Key.COPY_TO, Key.TITLE),
                Key.COMMON,
                Key.RUNNING,
                List.of(Key.DELAYS, Key.DELAY_USERS),
                Key.EPISODE)
            .flatMap(List::stream)
            .filter(key -> key != Key.SCENARIO)
            .toList();
    return new Usage(
        "sweep",
        "Run a study's grid of simulations into a directory; the same command resumes it.",
        "sweep study.toml --out study",
        keys,
        Optional.of(
            new Operand(
                Key.SCENARIO,
                "STUDY.toml",
                "A scenario file in which users, alpha, buffer, policy, ties and start may be"
                    + " lists, and start, arrivals, fading and bursts lists of lists.")));
  }

  @Override
  public Result run(Inputs inputs, Terminal terminal) {
    Value out = inputs.settings().require(Key.OUT);
    Shard shard = Shard.parse(inputs.settings().get(Key.SHARD, "0/1"));
    Optional<Integer> pending = inputs.settings().find(Key.PENDING).map(Shard::count);
    // Shards may run on machines with more heap than the one that lists them.
    Study study = new Study(inputs, pending.isEmpty());
    StudyDirectory directory =
        StudyDirectory.claim(OutputDirectory.prepare(out), study.grid(), terminal::warn);
    inputs.arms().forEach(directory::keep);
    study.sources().forEach(directory::keep);
    study.population().ifPresent(directory::keep);
    inputs
        .settings()
        .find(Key.COPY_TO)
        .ifPresent(copy -> inputs.settings().copyTo(OutputDirectory.prepare(copy).root()));
    Sweep sweep = new Sweep(study, directory);
    if (pending.isPresent()) {
      return new Pending(sweep.shardsWithWork(pending.get()));
    }
    int ran = terminal.withProgress("sweep", progress -> sweep.run(shard, progress));
    int missing = sweep.missingTasks();
    List<String> warnings = List.of();
    List<Chart> charts = List.of();
    if (missing == 0) {
      // Only the report reads other shards' files, so only it can find one of them damaged.
      StudyReport report = new StudyReport(directory).write();
      warnings = report.warnings();
      charts = report.charts();
      missing = report.missingTasks();
    }
    return new Summary(out.path().toString(), study.grid().tasks(), ran, missing, warnings, charts);
  }

  private record Pending(List<Integer> shards) implements Result {
    @Override
    public String table() {
      return shards.stream().map(String::valueOf).collect(Collectors.joining(",", "", "\n"));
    }

    @Override
    public JsonNode json() {
      return Json.document("sweep").set("pending", Json.of(shards));
    }

    @Override
    public List<Row> csv() {
      return shards.stream().map(shard -> new Row().with("shard", shard)).toList();
    }
  }

  private record Summary(
      String out, int tasks, int ran, int missing, List<String> warnings, List<Chart> charts)
      implements Result, Drawn {
    @Override
    public String table() {
      return "Ran "
          + ran
          + " of the study's "
          + tasks
          + " tasks. "
          + (missing == 0
              ? "Wrote results.csv and report.html in " + Texts.printable(out)
              : missing + " are left to other shards")
          + ".\n";
    }

    @Override
    public JsonNode json() {
      return Json.document("sweep").setAll(csv().get(0).json());
    }

    @Override
    public List<Row> csv() {
      return List.of(
          new Row()
              .with("out", out)
              .with("tasks", tasks)
              .with("ran", ran)
              .with("missing", missing));
    }
  }
}
