package whittle.internal.engine.roster;

import java.util.List;
import whittle.internal.arm.UserCells;
import whittle.internal.lists.LazyList;
import whittle.internal.planning.Relaxation;
import whittle.internal.theory.Regret;

/** One slot's regrets, by the cells of a roster. */
public final class CellRegrets {
  /** Beside the bits 1 and 2, which say that idling and that service have regret. */
  private static final int STRANDED = 4;

  final double price;

  /** These are read in every slot, and are an eighth of the sizes. */
  final byte[] flags;

  /** The regret of the action that has one. */
  final double[] sizes;

  CellRegrets(UserCells cells, Relaxation relaxation, int slot) {
    price = relaxation.price(slot);
    flags = new byte[cells.cells()];
    sizes = new double[flags.length];
    List<Regret> regrets = relaxation.regrets(slot);
    LazyList.forEach(
        regrets,
        "regret",
        k -> {
          Regret own = regrets.get(k);
          for (int state = 0, cell = cells.firstOfClass()[k];
              state < own.ifIdle().length;
              state++, cell++) {
            double advantage = own.advantage(state);
            sizes[cell] = Math.abs(advantage);
            flags[cell] =
                (byte)
                    ((advantage > 0 ? 1 : advantage < 0 ? 2 : 0)
                        | (own.stranded()[state] > 0 ? STRANDED : 0));
          }
        });
  }

  /** Returns whether a user there can no longer reach the bound's states. */
  public boolean isStranded(int cell) {
    return (flags[cell] & STRANDED) != 0;
  }
}
