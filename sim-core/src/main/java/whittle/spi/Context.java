package whittle.spi;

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

  /** Returns the price of a channel at the bound. */
  double price();

  /** Returns each class's stationary law at the bound. */
  double[][] distribution();

  /** Returns the share of each state's users whom the bound serves, or a half where it has none. */
  double[][] serviceChances();

  /** Returns the regret of idling less that of serving, at that price: lp-priority's number. */
  double[][] advantages();
}
