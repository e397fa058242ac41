package whittle.experiment;

import whittle.internal.engine.Accounts;
import whittle.internal.selection.Occupancy;

/** The engine behind a {@link Stepper}, which has checked every argument. */
interface Stepped extends AutoCloseable {
  /** Goes back to slot 0 and the simulation's start. */
  void reset(long seed);

  void reset(long seed, int[] states);

  /** Within a class, the lowest states come first. */
  void reset(long seed, Occupancy users);

  Occupancy occupancy();

  /** Runs a slot, and returns its accounts. */
  Accounts step();

  void readStates(int[] into);

  /** Writes each user's cost in the last slot. */
  void readCosts(double[] into);

  void readServed(byte[] into);

  @Override
  void close();
}
