package whittle.cli.command;

import java.util.List;
import java.util.Optional;
import whittle.cli.input.Inputs;
import whittle.cli.input.Key;
import whittle.cli.input.Value;
import whittle.cli.output.OutputDirectory;
import whittle.cli.output.Result;
import whittle.cli.output.Terminal;
import whittle.cli.paper.Reproduction;
import whittle.cli.study.StudyDirectory;
import whittle.experiment.EngineType;
import whittle.experiment.Simulation;

/** Regenerates the paper's numerical section. */
final class ReproduceCommand implements Command {
  @Override
  public Usage usage() {
    return new Usage(
        "reproduce",
        "Regenerate the paper's figures, and test each of its numerical claims.",
        "reproduce --out paper --quick",
        List.of(Key.OUT, Key.QUICK, Key.SEED, Key.KERNEL, Key.THREADS, Key.FORMAT),
        Optional.empty());
  }

  @Override
  public Result run(Inputs inputs, Terminal terminal) {
    Value out = inputs.settings().require(Key.OUT);
    Simulation options = inputs.fixedOptions(EngineType.AUTO).build();
    if (StudyDirectory.holdsStudy(out.path())) {
      throw out.refuse(
          "it holds a study, whose report would be overwritten; use another directory");
    }
    OutputDirectory directory = OutputDirectory.prepare(out);
    boolean quick = inputs.settings().isOn(Key.QUICK);
    return terminal.withProgress(
        "reproduce", progress -> Reproduction.run(options, quick, directory, progress));
  }
}
