package whittle.internal.selection;

import java.util.Arrays;
import java.util.function.Function;
import whittle.model.Scenario;
import whittle.spi.Context;
import whittle.spi.CountsPolicy;

/** Asks one instance of a counts policy, slot after slot. */
final class PolicyAllocator implements Allocator {
  private final Referee referee;
  private final CountsPolicy policy;
  private final long[][] countRows;
  private final long[][] answerRows;

  // What the policy is given. It may replace their rows, so those are put back for each slot.
  private final long[][] counts;
  private final long[][] answer;

  private long slot;
  private int slotsPerCall = 1;

  PolicyAllocator(String name, Function<Context, CountsPolicy> start, Context context) {
    Scenario scenario = context.population().scenario();
    referee = new Referee("policy", name, scenario);
    policy = referee.start(() -> start.apply(context));
    Occupancy shape = Occupancy.empty(scenario);
    countRows = shape.newTable();
    answerRows = shape.newTable();
    counts = countRows.clone();
    answer = answerRows.clone();
  }

  @Override
  public void allocate(Occupancy present, double channels, Occupancy served) {
    present.copyTo(countRows);
    for (int k = 0; k < answer.length; k++) {
      Arrays.fill(answerRows[k], 0);
      counts[k] = countRows[k];
      answer[k] = answerRows[k];
    }
    try {
      policy.serve(slot, (long) channels, counts, answer);
    } catch (Throwable thrown) {
      throw referee.threw(slot, thrown);
    }
    referee.readCounts(slot, answer, present, (long) channels, served);
    slot += slotsPerCall;
  }

  @Override
  public void stayAt(int at) {
    slot = at;
    slotsPerCall = 0;
  }
}
