package whittle.cli.command;

import java.util.List;
import java.util.Optional;
import whittle.cli.input.Inputs;
import whittle.cli.input.Key;
import whittle.cli.input.Value;
import whittle.cli.output.Result;
import whittle.cli.output.Terminal;
import whittle.cli.study.StudyDirectory;
import whittle.cli.study.StudyReport;

/** Writes a study's table and report from what its directory holds. */
final class ReportCommand implements Command {
  @Override
  public Usage usage() {
    return new Usage(
        "report",
        "Write results.csv and report.html for a study's directory, and say what is missing.",
        "report study",
        List.of(Key.FORMAT),
        Optional.of(new Operand(Key.OUT, "DIR", "A directory that sweep wrote.")));
  }

  @Override
  public Result run(Inputs inputs, Terminal terminal) {
    Value directory = inputs.settings().require(Key.OUT);
    return new StudyReport(StudyDirectory.open(directory, terminal::warn)).write();
  }
}
