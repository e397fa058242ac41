package whittle.internal.selection;

import org.apache.commons.rng.UniformRandomProvider;
import whittle.internal.arm.Cells;
import whittle.internal.rules.ClassRanges;

/**
 * Counts the users of a roster by cell for an {@link Allocator}. It then takes each user of a cell
 * with chance (still wanted) / (still to come): Knuth's selection sampling.
 */
final class RosterCounts implements RosterSelector {
  private final Allocator allocator;
  private final UniformRandomProvider random;
  private final double channels;
  private final int[] classes;
  private final Occupancy present;
  private final Occupancy wanted;
  private int tied;

  RosterCounts(Allocator allocator, Discipline.Inputs inputs) {
    this.allocator = allocator;
    random = inputs.random();
    channels = (double) inputs.population().channels();
    classes = ClassRanges.byUser(inputs.population());
    present = Occupancy.empty(inputs.population().scenario());
    wanted = present.copy();
  }

  @Override
  public int select(int[] states, byte[] served) {
    present.count(classes, states);
    allocator.allocate(present, channels, wanted);
    int count = 0;
    tied = 0;
    for (int user = 0; user < states.length; user++) {
      Cells toCome = present.cells(classes[user]);
      Cells places = wanted.cells(classes[user]);
      int coming = (int) toCome.get(states[user]);
      int left = (int) places.get(states[user]);
      boolean sure = left == 0 || left == coming;
      int taken = (sure ? left > 0 : random.nextInt(coming) < left) ? 1 : 0;
      tied = sure ? tied : Math.max(tied, coming);
      toCome.add(states[user], -1);
      places.add(states[user], -taken);
      served[user] = (byte) taken;
      count += taken;
    }
    return count;
  }

  @Override
  public int tied() {
    return tied;
  }
}
