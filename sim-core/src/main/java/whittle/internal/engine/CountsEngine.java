package whittle.internal.engine;

import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import whittle.internal.arm.Cells;
import whittle.internal.arm.ClassModel;
import whittle.internal.arm.Dynamics;
import whittle.internal.random.DiscreteLaw;
import whittle.internal.random.Streams;
import whittle.internal.rules.RowLaws;
import whittle.internal.selection.Allocator;
import whittle.internal.selection.Occupancy;

/**
 * Advances the number of users in each cell by multinomial draws. Users of a cell are alike under a
 * rank policy, so this has exactly the law of moving them one by one, at a cost that does not grow
 * with N.
 */
public final class CountsEngine implements Engine {
  private final Dynamics[] arms;
  private final Luck plain;
  private final double channels;
  private final UniformRandomProvider random;
  private final Allocator allocator;
  private final Occupancy present;
  private final Occupancy served;
  private final Cells[] rows;
  private final long[] counts;
  private final int[] targets;

  /** Where a slot's outcomes come from. */
  @FunctionalInterface
  public interface Luck {
    /** Returns the law by which so many users of a row are about to move. */
    DiscreteLaw of(int userClass, int row, double users);
  }

  public CountsEngine(Setup setup, long seed) {
    RowLaws[] laws = setup.laws().toArray(RowLaws[]::new);
    arms = setup.models().stream().map(ClassModel::arm).toArray(Dynamics[]::new);
    plain = (userClass, row, users) -> laws[userClass].of(row);
    channels = (double) setup.population().channels();
    random = new Streams(seed).next();
    allocator = Allocator.atRandom(setup.ranks(), random);
    present = setup.start().copy();
    served = setup.emptyOccupancy();
    rows = Arrays.stream(arms).map(arm -> new Cells(arm.rows())).toArray(Cells[]::new);
    counts = new long[Arrays.stream(arms).mapToInt(Dynamics::mostOutcomes).max().orElseThrow()];
    targets = new int[counts.length];
  }

  @Override
  public Occupancy occupancy() {
    return present;
  }

  /** Chooses M users for the present state, and returns their cells. Nobody moves. */
  public Occupancy choose() {
    allocator.allocate(present, channels, served);
    return served;
  }

  @Override
  public void step(Ledger ledger) {
    step(ledger, plain);
  }

  /** Runs a slot of the real policy in which users move by other laws. */
  public void step(Ledger ledger, Luck luck) {
    ledger.schedule(present, choose());
    for (int k = 0; k < arms.length; k++) {
      rows[k].decide(arms[k], present.cells(k), served.cells(k));
      ledger.drop(k, move(k, luck));
    }
  }

  /** Refills one class from its rows, and returns the packets dropped. */
  private double move(int k, Luck luck) {
    Dynamics arm = arms[k];
    Cells from = rows[k];
    Cells next = present.cells(k);
    next.clear();
    double dropped = 0;
    for (int row = from.bottom(); row <= from.top(); row++) {
      double users = from.get(row);
      if (users > 0) {
        int outcomes = arm.chances(row).length;
        luck.of(k, row, users).sampleCounts(random, (long) users, counts);
        arm.targets(row, targets);
        next.addEach(targets, counts, outcomes);
        for (int i = outcomes - 1; i >= 0 && arm.dropped(row, i) > 0; i--) {
          dropped += (double) counts[i] * arm.dropped(row, i);
        }
      }
    }
    next.trim();
    return dropped;
  }

  @Override
  public void close() {}
}
