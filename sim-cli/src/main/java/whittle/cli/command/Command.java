package whittle.cli.command;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import whittle.cli.input.Inputs;
import whittle.cli.input.Key;
import whittle.cli.output.Result;
import whittle.cli.output.Terminal;

/** One of whittle's commands. */
public interface Command {
  List<Command> ALL =
      List.of(
          new ConvergeCommand(),
          new SimulateCommand(),
          new GapCommand(),
          new IndexCommand(),
          new BoundCommand(),
          new FluidCommand(),
          new OptimalCommand(),
          new ScheduleCommand(),
          new ChannelsCommand(),
          new TraceCommand(),
          new SweepCommand(),
          new ReportCommand(),
          new ReproduceCommand());

  /** A command's name, help and flags. */
  record Usage(
      String name, String summary, String example, List<Key> keys, Optional<Operand> operand) {
    /** Returns the usage of a command that takes the common flags and these. */
    static Usage of(String name, String summary, String example, List<Key> keys, Key... more) {
      List<Key> all = Stream.of(Key.COMMON, keys, List.of(more)).flatMap(List::stream).toList();
      return new Usage(name, summary, example, all, Optional.empty());
    }

    /** Returns this usage without some of the common flags. */
    Usage without(Key... dropped) {
      return new Usage(
          name,
          summary,
          example,
          keys.stream().filter(key -> !List.of(dropped).contains(key)).toList(),
          operand);
    }

    /** Returns this usage with the flags of an episode. */
    Usage withEpisodes() {
      List<Key> all = Stream.concat(keys.stream(), Key.EPISODE.stream()).toList();
      return new Usage(name, summary, example, all, operand);
    }
  }

  /** A required word after the command's name, which stands for a key. */
  record Operand(Key key, String label, String help) {}

  Usage usage();

  Result run(Inputs inputs, Terminal terminal);
}
