package whittle.cli;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Help.Ansi;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.UnmatchedArgumentException;
import whittle.cli.command.Command;
import whittle.cli.input.BadInput;
import whittle.cli.input.Key;
import whittle.cli.input.Value;
import whittle.cli.output.Json;

/** The commands and their flags, for parsing, help and completion. Values stay text here. */
final class Grammar {
  private static final String COMPLETION = "completion";
  private static final int HELP_WIDTH = 100;

  private final CommandLine root;

  /** What a command line asks for. */
  sealed interface Request {}

  /** Help, the version or the completion script. */
  record Text(String text) implements Request {}

  /** A command to run. */
  record Invocation(Command command, Map<Key, Value> flags) implements Request {}

  /** Describing every command takes long against a short one, so a known name gets just its own. */
  Grammar(String first) {
    List<Command> named =
        Command.ALL.stream().filter(command -> command.usage().name().equals(first)).toList();
    CommandSpec top =
        spec(
                "Simulates delay-aware scheduling of N queues over M channels.%nBring your own"
                    + " policy (--policy java:FILE), model (--arm FILE) or users (--population"
                    + " FILE).%nThe package whittle-sim does all this from Python.",
                "converge")
            .name("whittle");
    top.usageMessage()
        .footer(
            "%nExample:%n  whittle converge%n",
            "Limits: 64 classes, or a population of 1e6 different users; rate 1,000; buffer 30,000"
                + " (2,000 unless arrivals are uniform); 2e9 users in the users engine and 1e12 in"
                + " counts; 1e12 slots; 1e6 replications; a horizon of 2,500; 1,024 threads.",
            "Exit codes: 0 done; 1 the run failed or a validation did not hold; 2 bad input.");
    for (Command command : named.isEmpty() ? Command.ALL : named) {
      Command.Usage usage = command.usage();
      CommandSpec spec = spec(usage.summary(), usage.example());
      usage.keys().forEach(key -> spec.addOption(option(key)));
      usage
          .operand()
          .ifPresent(
              operand ->
                  spec.addPositional(
                      PositionalParamSpec.builder()
                          .index("0")
                          .required(true)
                          .arity("1")
                          .type(String.class)
                          .paramLabel(operand.label())
                          .description(operand.help())
                          .build()));
      top.addSubcommand(usage.name(), spec);
    }
    top.addSubcommand(
        COMPLETION,
        spec("Print a completion script for bash and zsh.", "completion > whittle.bash"));
    root =
        new CommandLine(top)
            .setExpandAtFiles(false)
            .setUsageHelpWidth(HELP_WIDTH)
            .setUsageHelpLongOptionsMaxWidth(26)
            .setSeparator("=");
  }

  Request parse(String... args) {
    ParseResult top = parseArgs(args);
    ParseResult chosen = top.hasSubcommand() ? top.subcommand() : top;
    if (top.isVersionHelpRequested() || chosen.isVersionHelpRequested()) {
      return new Text("whittle " + Json.VERSION + "\n");
    }
    if (top.isUsageHelpRequested() || chosen.isUsageHelpRequested()) {
      return new Text(chosen.commandSpec().commandLine().getUsageMessage(Ansi.OFF));
    }
    if (!top.hasSubcommand()) {
      throw new BadInput(
          "no command",
          "use one of " + String.join(", ", root.getSubcommands().keySet()) + ", or --help");
    }
    for (Command command : Command.ALL) {
      if (command.usage().name().equals(chosen.commandSpec().name())) {
        return new Invocation(command, flags(command.usage(), chosen));
      }
    }
    return new Text(AutoComplete.bash("whittle", root));
  }

  private ParseResult parseArgs(String... args) {
    try {
      return root.parseArgs(args);
    } catch (UnmatchedArgumentException unknown) {
      CommandSpec spec = unknown.getCommandLine().getCommandSpec();
      String word = unknown.getUnmatched().get(0);
      var known = word.startsWith("-") ? spec.optionsMap().keySet() : spec.subcommands().keySet();
      String hint =
          BadInput.nearest(word, known)
              .map(near -> "did you mean " + near + "? ")
              .orElse(!known.isEmpty() ? "" : "lists take commas and no spaces. ");
      throw new BadInput(
          BadInput.quote(word),
          "not known here"
              + (hint.isEmpty() ? ". " : "; " + hint)
              + "See "
              + spec.qualifiedName()
              + " --help");
    }
  }

  private static Map<Key, Value> flags(Command.Usage usage, ParseResult parsed) {
    Map<Key, Value> flags = new EnumMap<>(Key.class);
    for (Key key : usage.keys()) {
      OptionSpec option = parsed.matchedOption(key.flag());
      if (option != null) {
        List<String> parts =
            key.label().isEmpty()
                ? List.of(String.valueOf(option.<Object>getValue()))
                : option.originalStringValues();
        flags.put(key, Value.ofFlag(key.flag(), parts));
      }
    }
    usage
        .operand()
        .ifPresent(
            operand ->
                flags.put(
                    operand.key(),
                    Value.ofFlag(
                        operand.label(), parsed.matchedPositional(0).originalStringValues())));
    return flags;
  }

  private static CommandSpec spec(String summary, String example) {
    CommandSpec spec = CommandSpec.create().mixinStandardHelpOptions(true);
    spec.usageMessage()
        .description(summary)
        .abbreviateSynopsis(true)
        .sortOptions(false)
        .footer("%nExample:%n  whittle " + example);
    return spec;
  }

  private static OptionSpec option(Key key) {
    OptionSpec.Builder option =
        OptionSpec.builder(key.flag()).description(key.help().replace("%", "%%"));
    if (key.label().isEmpty()) {
      return option.type(boolean.class).build();
    }
    if (key.label().contains("|")) {
      option.completionCandidates(Arrays.asList(key.label().split("\\|", -1)));
    }
    return option
        .paramLabel(key.label())
        .type(key.repeats() ? String[].class : String.class)
        .build();
  }
}
