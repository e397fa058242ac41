package whittle.internal.rules;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import whittle.internal.planning.EpisodePlan;
import whittle.internal.planning.EpisodeProblem;
import whittle.internal.theory.Memo;
import whittle.spi.Context;
import whittle.spi.CountsPolicy;

/**
 * What lp-priority is in an episode: the fluid-priority policy of Zhang and Frazier. Cells go by
 * their advantage in that slot, but a marginal one first gets only what the plan gives it.
 */
final class FluidPriorityRule implements CountsRule {
  /** A planned number of users may fall short of a whole one by this share, through rounding. */
  private static final double ROUNDING = 1e-9;

  private static final double MOST_ROUNDING = 1e-3;

  /** Advantages that are equal but for rounding must tie. */
  private static final MathContext DIGITS = new MathContext(9);

  private final String name;
  private final Supplier<List<Turn[]>> turnsBySlot;

  /**
   * A cell's turn at the channels that are left.
   *
   * @param most the fraction of all users that it may have served by then
   */
  private record Turn(int userClass, int state, double most) {}

  private record Cell(int userClass, int state, double advantage) {}

  FluidPriorityRule(String name, EpisodeProblem episode) {
    this.name = name;
    turnsBySlot =
        Memo.once(
            () ->
                IntStream.range(0, episode.slots())
                    .mapToObj(slot -> turns(episode, slot))
                    .toList());
  }

  private static Turn[] turns(EpisodeProblem episode, int slot) {
    EpisodePlan plan = episode.plan();
    List<Cell> cells = new ArrayList<>();
    for (int k = 0; k < plan.regrets(slot).size(); k++) {
      for (int state : plan.reachable(slot, k)) {
        double advantage = plan.regrets(slot).get(k).advantage(state);
        cells.add(new Cell(k, state, new BigDecimal(advantage, DIGITS).doubleValue()));
      }
    }
    cells.sort(Comparator.comparingDouble(cell -> -cell.advantage));
    List<Turn> first = new ArrayList<>();
    List<Turn> later = new ArrayList<>();
    for (Cell cell : cells) {
      int k = cell.userClass;
      Turn whole = new Turn(k, cell.state, 1);
      if (cell.advantage > 0) {
        first.add(whole);
        continue;
      }
      if (cell.advantage == 0) {
        double planned = plan.mass(slot, k, cell.state) * plan.chance(slot, k, cell.state);
        first.add(new Turn(k, cell.state, planned));
      }
      if (!episode.atMost() || plan.gain(slot, k, cell.state) > 0) {
        later.add(whole);
      }
    }
    return Stream.concat(first.stream(), later.stream()).toArray(Turn[]::new);
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public boolean memoryless() {
    return true;
  }

  @Override
  public CountsPolicy start(Context context) {
    List<Turn[]> turns = turnsBySlot.get();
    double users = (double) context.population().users();
    return (slot, channels, counts, served) -> {
      long left = channels;
      for (Turn turn : turns.get((int) slot)) {
        long present = counts[turn.userClass][turn.state];
        if (present > 0 && left > 0) {
          double planned = users * turn.most;
          long allowed = (long) (planned + Math.min(ROUNDING * planned, MOST_ROUNDING));
          long more =
              Math.min(left, Math.min(present, allowed) - served[turn.userClass][turn.state]);
          served[turn.userClass][turn.state] += more;
          left -= more;
        }
      }
    };
  }
}
