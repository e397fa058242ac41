package whittle.internal.selection;

import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import whittle.internal.arm.Cells;
import whittle.internal.kernel.Kernel;
import whittle.internal.kernel.Kernels;
import whittle.internal.kernel.ServiceMask;
import whittle.internal.theory.Memo;
import whittle.model.Population;
import whittle.model.Scenario;
import whittle.model.Ties;

/**
 * Serves whom a caller with a loop of its own says, in one replication at a time. The caller hands
 * over a choice before each step, and a wrong one is refused before anybody moves.
 */
public final class ManualDiscipline implements Discipline {
  private final Ties ties;
  private final Referee referee;
  private long slot;

  // The choice in hand: just one of these is there.
  private long @Nullable [][] counts;
  private byte @Nullable [] mask;
  private double @Nullable [] scores;
  private double floor;

  public ManualDiscipline(Scenario scenario, Ties ties) {
    this.ties = ties;
    this.referee = new Referee("step", "the choice", scenario);
  }

  /** Hands over how many of each cell are served in a slot. */
  public void next(long slot, long[][] served) {
    forget(slot);
    counts = served;
  }

  /** Hands over a 1 for each user who is served, and a 0 for the others. */
  public void next(long slot, byte[] served) {
    forget(slot);
    mask = served;
  }

  /** Hands over each user's score. */
  public void next(long slot, double[] given, double idleAtOrBelow) {
    forget(slot);
    scores = given;
    floor = referee.floor(slot, idleAtOrBelow);
  }

  private void forget(long now) {
    slot = now;
    counts = null;
    mask = null;
    scores = null;
  }

  @Override
  public String name() {
    return "stepping";
  }

  @Override
  public Ties ties() {
    return ties;
  }

  @Override
  public String nature() {
    return "leaves each choice to the caller";
  }

  @Override
  public boolean runsOnCounts() {
    return true;
  }

  @Override
  public Allocator allocator(Inputs inputs) {
    return (present, channels, served) ->
        referee.readCounts(slot, Objects.requireNonNull(counts), present, (long) channels, served);
  }

  @Override
  public int bytesPerUser() {
    return UserChoice.BYTES_PER_USER;
  }

  @Override
  public Selector selector(Inputs inputs, List<Chunk> chunks, Kernels kernels) {
    return new Either(
        Discipline.super.selector(inputs, chunks, kernels),
        new UserChoice(inputs, ties, chunks, kernels));
  }

  @Override
  public Function<Inputs, RosterSelector> rosterSelectors(Population population) {
    RosterScores.TieRanks tieRanks = RosterScores.TieRanks.of(population.scenario(), ties);
    return inputs -> {
      // Counting by cell takes much room, so it waits until a caller chooses that way.
      Supplier<RosterSelector> byCell =
          Memo.once(() -> new RosterCounts(allocator(inputs), inputs));
      RosterScores byUser = new RosterScores(tieRanks, inputs);
      return (states, served) -> {
        if (mask != null) {
          long count = referee.ones(slot, mask);
          referee.requireChannels(slot, count, population.channels());
          System.arraycopy(mask, 0, served, 0, mask.length);
          return (int) count;
        }
        if (scores == null) {
          return byCell.get().select(states, served);
        }
        int count = byUser.takeHighest(scores, floor, states, served);
        if (count < 0) {
          throw referee.notFinite(slot, scores);
        }
        return count;
      };
    };
  }

  @Override
  public long rosterBytes(Population population) {
    return RosterScores.BYTES_PER_USER * population.users();
  }

  /** Chooses by cell or by user, as the choice in hand does. */
  private final class Either implements Selector {
    private final Selector byCell;
    private final UserChoice byUser;

    Either(Selector byCell, UserChoice byUser) {
      this.byCell = byCell;
      this.byUser = byUser;
    }

    @Override
    public void select(Occupancy present, long channels, Occupancy served) {
      if (counts != null) {
        byCell.select(present, channels, served);
        return;
      }
      if (mask != null) {
        referee.requireChannels(slot, referee.ones(slot, mask), channels);
        System.arraycopy(mask, 0, byUser.chosen, 0, mask.length);
      } else if (scores != null && !byUser.takeHighest(scores, (int) channels, floor)) {
        throw referee.notFinite(slot, scores);
      }
      byUser.count(served);
    }

    @Override
    public MaskWriter maskWriter() {
      MaskWriter cells = byCell.maskWriter();
      return new MaskWriter() {
        @Override
        public void begin(Chunk first, Cells before) {
          (counts != null ? cells : byUser).begin(first, before);
        }

        @Override
        public void write(Chunk chunk, Kernel kernel, ServiceMask into) {
          (counts != null ? cells : byUser).write(chunk, kernel, into);
        }
      };
    }
  }
}
