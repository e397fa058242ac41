package whittle.internal.arm;

/** What an arm has to do with packets. The defaults are those of an arm that has none. */
public interface Packets {
  /** Returns whether the arm holds packets, and its cost is their number. */
  default boolean hasPackets() {
    return false;
  }

  /** Returns the queue length, or else the state's number. */
  default int level(int state) {
    return state;
  }

  /** Returns the most packets that the channel could carry in this state. */
  default int rate(int state) {
    return 0;
  }

  /** Returns the packets that a user sends if served. */
  default int sent(int state) {
    return 0;
  }

  /** Returns the packets that an outcome drops. Later outcomes drop no fewer. */
  default int dropped(int post, int outcome) {
    return 0;
  }

  /** Returns the mean packets per slot that are dropped beyond what {@link #dropped} counts. */
  default double foldedPackets() {
    return 0;
  }

  /** Returns the mean packets offered per slot, or NaN. */
  default double offered() {
    return Double.NaN;
  }

  /**
   * Returns the fraction of slots that a user must be served, at its best rate, to carry them; or
   * else 1.
   */
  default double load() {
    return 1;
  }
}
