package whittle.internal.selection;

/** Chooses a slot's served users among those of a roster, who are not counted by cell. */
@FunctionalInterface
public interface RosterSelector {
  /**
   * Returns how many are served.
   *
   * @param states by user
   * @param served holds the last slot's choice, and receives 1 or 0 for each user
   */
  int select(int[] states, byte[] served);

  /** Returns how many users tied at the last cut-off, if chance decided among them; or else 0. */
  default int tied() {
    return 0;
  }
}
