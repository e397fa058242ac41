package whittle.spi;

import java.util.OptionalInt;
import java.util.random.RandomGenerator;
import whittle.model.Population;

/**
 * What a policy is told when its replication begins. Tables are by class and state, both from 0.
 * Each call makes a new array, so ask once, and keep it. Only the library implements this.
 */
public interface Context {
  /** Returns the users and channels, and through them the scenario. */
  Population population();

  /** Returns each user's class. */
  int[] classes();

  /** Returns the replication's seeded random source. */
  RandomGenerator random();

  /**
   * Returns the price of a channel at the long run's bound. The next three are about that bound
   * too.
   */
  double price();

  /** Returns each class's stationary law at the bound. */
  double[][] distribution();

  /** Returns the share of each state's users whom the bound serves, or a half where it has none. */
  double[][] serviceChances();

  /** Returns the regret of idling less that of serving, at that price: lp-priority's number. */
  double[][] advantages();

  /** Returns the slots of an episode; nothing in the long run. */
  OptionalInt horizon();

  /** Returns an episode's discount; 1 in the long run. */
  double discount();

  /**
   * Returns the price in one slot of an episode's bound. In the long run, this and the next three
   * give the same for every slot.
   */
  double price(long slot);

  /** Returns each class's law in that slot of the bound's plan. */
  double[][] distribution(long slot);

  /**
   * Returns the share of each state's users whom the plan serves then, or a half where it has none.
   */
  double[][] serviceChances(long slot);

  /**
   * Returns the advantages in that slot; 0 for a marginal state, and for one that is out of reach.
   */
  double[][] advantages(long slot);
}
