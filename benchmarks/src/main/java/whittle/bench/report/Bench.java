package whittle.bench.report;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.openjdk.jmh.runner.NoBenchmarksException;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.CommandLineOptionException;
import org.openjdk.jmh.runner.options.CommandLineOptions;
import whittle.cli.input.BadInput;
import whittle.cli.input.Value;
import whittle.cli.output.OutputDirectory;
import whittle.cli.output.Row;
import whittle.cli.output.Tables;
import whittle.model.InputException;

/** The program behind scripts/bench. */
public final class Bench {
  private static final String USAGE =
      """
      Usage: scripts/bench [--quick | --targets | --headlines | --ratio WORD] [--out DIR] [JMH arguments]
             scripts/bench --policy POLICY [-p users=N] [-p scenario=NAME|FILE.toml] [--quick]
             scripts/bench --compare BEFORE_DIR AFTER_DIR

        (no flag)    every case, into results/bench/PROCESSOR-jdkNN: over an hour
        --targets    only the cases of the ratios and tables, into the same place: about an hour
        --headlines  only the main ratios, into the same place: three minutes
        --quick      the ratios and tables in one short fork, into results/bench/scratch: about 15
        --ratio      only the ratios with this word in their names, into results/bench/scratch;
                     repeat it for more, and narrow an interval with many rounds: -f 80
        --policy     one policy's cost per slot beside whittle's, such as java:FILE, in under a
                     minute, into results/bench/scratch; repeat it for more
        --compare    flag the cases that differ beyond their errors; exit 1 if any is slower

      JMH arguments pass through (-h lists them), and send the report to results/bench/scratch.
      Naming benchmarks or parameters replaces the suite:
        scripts/bench SlotBenchmark -p users=10000,1000000 -p engine=vector,scalar
      """;

  private Bench() {}

  public static void main(String[] args) throws IOException {
    System.exit(run(List.of(args)));
  }

  static int run(List<String> args) throws IOException {
    try {
      if (args.contains("--help")) {
        System.out.print(USAGE);
        return 0;
      }
      return args.contains("--compare") ? compare(args) : measure(args);
    } catch (BadInput | InputException | CommandLineOptionException bad) {
      System.err.println("bench: " + bad.getMessage());
      return 2;
    } catch (NoBenchmarksException none) {
      System.err.println("bench: no benchmark matches; -l lists them");
      return 2;
    } catch (RunnerException failure) {
      System.err.println("bench: " + failure.getMessage() + "; -v NORMAL shows more");
      return 1;
    }
  }

  private static int compare(List<String> args) {
    if (args.size() != 3 || !args.get(0).equals("--compare")) {
      throw new BadInput("--compare", "give two directories, and nothing else");
    }
    SavedRun before = SavedRun.read(Path.of(args.get(1)));
    SavedRun after = SavedRun.read(Path.of(args.get(2)));
    List<Row> rows = Comparison.of(before, after);
    if (rows.isEmpty()) {
      throw new BadInput("--compare", "the two runs have no case in common");
    }
    System.out.print(Tables.text(rows));
    for (String field : List.of("cpu", SavedRun.VECTORS_FIELD, "jdk")) {
      if (before.about().has(field)
          && after.about().has(field)
          && !before.about().get(field).equals(after.about().get(field))) {
        System.err.println("bench: warning: the runs differ in their " + field);
      }
    }
    return rows.stream().anyMatch(row -> row.values().contains(Comparison.SLOWER)) ? 1 : 0;
  }

  private static int measure(List<String> args)
      throws IOException, CommandLineOptionException, RunnerException {
    List<String> rest = new ArrayList<>(args);
    Optional<String> out = takeOut(rest);
    String command = command(rest);
    boolean quick = rest.remove("--quick");
    boolean targets = rest.remove("--targets");
    boolean headlines = rest.remove("--headlines");
    List<Target> named =
        take(rest, "--ratio", "a word").stream()
            .flatMap(word -> Target.named(word).stream())
            .toList();
    List<String> policies = take(rest, "--policy", "a policy");
    CommandLineOptions given = new CommandLineOptions(rest.toArray(String[]::new));
    if (!named.isEmpty() && (targets || headlines || Measurer.isCustom(given))) {
      throw picksTheCases("--ratio");
    }
    if (!policies.isEmpty() && (targets || headlines || !named.isEmpty())) {
      throw picksTheCases("--policy");
    }
    if (given.shouldHelp()
        || given.shouldList()
        || given.shouldListWithParams()
        || given.shouldListProfilers()) {
      org.openjdk.jmh.Main.main(rest.toArray(String[]::new));
      return 0;
    }
    Optional<PolicyTimes> own =
        policies.isEmpty() ? Optional.empty() : Optional.of(new PolicyTimes(policies, given));
    String usual =
        quick || own.isPresent() || !named.isEmpty() || !rest.isEmpty()
            ? "scratch"
            : Processor.here().folder(Runtime.version().feature());
    String place =
        out.orElse(
            Path.of(System.getenv().getOrDefault("WHITTLE_ROOT", "."), "results", "bench", usual)
                .toString());
    OutputDirectory directory = OutputDirectory.prepare(Value.ofFlag("--out", List.of(place)));
    List<Target> picked = headlines ? Target.HEADLINES : named;
    List<Case> cases;
    if (picked.isEmpty()) {
      cases = quick || targets ? Suite.targets() : Suite.full();
    } else {
      cases = Suite.of(picked);
    }
    Measurer measurer = new Measurer(given, quick, command);
    SavedRun run =
        own.isPresent() ? measurer.run(own.get().cases(), own.get().cases()) : measurer.run(cases);
    run.write(directory);
    Report report = new Report(run);
    report.write(directory);
    System.out.print(
        Tables.text(own.map(times -> times.rows(run)).orElseGet(report::targets))
            + "See "
            + directory.root().resolve("report.md")
            + "\n");
    return 0;
  }

  /** Returns the command as it would be typed again in a shell. */
  static String command(List<String> args) {
    return args.stream()
        .map(arg -> arg.matches("[\\w./:=,+-]+") ? arg : "'" + arg.replace("'", "'\\''") + "'")
        .reduce("scripts/bench", (line, word) -> line + " " + word);
  }

  /** Removes --out and returns its value. An empty one, as from an unset variable, is none. */
  static Optional<String> takeOut(List<String> args) {
    List<String> places = take(args, "--out", "a directory");
    if (places.size() > 1) {
      throw new BadInput("--out", "give one directory");
    }
    return places.stream().filter(place -> !place.isEmpty()).findAny();
  }

  /** Removes each use of a flag from the arguments, and returns its values. */
  private static List<String> take(List<String> args, String flag, String what) {
    List<String> values = new ArrayList<>();
    for (int at = args.indexOf(flag); at >= 0; at = args.indexOf(flag)) {
      args.remove(at);
      if (at == args.size()) {
        throw new BadInput(flag, "give " + what);
      }
      values.add(args.remove(at));
    }
    return values;
  }

  static BadInput picksTheCases(String flag) {
    return new BadInput(flag, "it picks the cases, so leave out what else does");
  }
}
