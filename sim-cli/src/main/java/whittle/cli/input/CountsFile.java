package whittle.cli.input;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.Consumer;
import whittle.internal.limits.Limits;
import whittle.model.ArrivalLaw;

/** Streams a CSV column of packets per slot into its empirical law. */
final class CountsFile {

  private long[] slotsByPackets = new long[1];

  private CountsFile() {}

  static ArrivalLaw read(Column column, Consumer<String> warnings) {
    CountsFile counts = new CountsFile();
    return column.read(
        Column.Content.PACKETS, warnings, counts::add, () -> counts.law(column.file()));
  }

  private void add(int packets) {
    if (packets >= slotsByPackets.length) {
      slotsByPackets =
          Arrays.copyOf(slotsByPackets, Math.min(2 * packets, Limits.PACKETS_PER_SLOT) + 1);
    }
    slotsByPackets[packets]++;
  }

  private ArrivalLaw law(Path file) {
    double slots = (double) Arrays.stream(slotsByPackets).sum();
    int length = slotsByPackets.length;
    while (slotsByPackets[length - 1] == 0) {
      length--;
    }
    if (length == 1) {
      throw new BadInput(file.toString(), "every count is 0; some slots must have packets");
    }
    return ArrivalLaw.pmf(
        Arrays.stream(slotsByPackets, 0, length)
            .mapToDouble(count -> (double) count / slots)
            .toArray());
  }
}
