package whittle.internal.planning;

import java.util.List;
import java.util.OptionalInt;
import whittle.internal.theory.Regret;

/**
 * The relaxed problem that a run is measured against, slot by slot: the long run's, in which all
 * slots are alike, or an episode's. Tables are by class and state, and new in each call.
 */
public interface Relaxation {
  /** Returns an episode's slots; nothing in the long run. */
  OptionalInt horizon();

  double discount();

  /** Returns the long run's optimum, which in an episode is found only if it is asked for. */
  LongRun longRun();

  /** Returns the price of a channel. */
  double price(long slot);

  /** Returns each class's regrets at the prices. */
  List<Regret> regrets(long slot);

  /** Returns each class's law of the state. */
  double[][] distribution(long slot);

  /** Returns the share of each state's users who are served, or a half where there are none. */
  double[][] serviceChances(long slot);
}
