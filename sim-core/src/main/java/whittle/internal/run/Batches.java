package whittle.internal.run;

import java.util.ArrayList;
import java.util.List;
import java.util.function.LongConsumer;
import java.util.function.LongFunction;
import java.util.stream.IntStream;
import whittle.internal.engine.DelayCounts;

/** Takes a replication through its measured slots, in 16 batches. */
final class Batches {
  private static final int PROGRESS_STEPS = 512;
  private static final int COUNT = 16;

  private Batches() {}

  /**
   * Returns each class's delays in each batch.
   *
   * @param run runs so many more slots
   * @param end hears a batch's slots once they have been run, and returns its delays by class
   */
  static List<List<DelayCounts>> run(
      long slots, LongConsumer run, LongFunction<List<DelayCounts>> end) {
    List<List<DelayCounts>> delays = new ArrayList<>();
    long steps = Math.max(1, Math.min(PROGRESS_STEPS, slots / COUNT) / COUNT) * COUNT;
    for (long step = 1, done = 0, ended = 0; step <= steps; step++) {
      long more = slots * step / steps - done;
      run.accept(more);
      done += more;
      if (step % (steps / COUNT) == 0) {
        delays.add(end.apply(done - ended));
        ended = done;
      }
    }
    return IntStream.range(0, delays.get(0).size())
        .mapToObj(k -> delays.stream().map(batch -> batch.get(k)).toList())
        .toList();
  }
}
