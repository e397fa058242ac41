package whittle.cli.output;

import java.util.stream.IntStream;

/** Shortens a table that has a row for each slot. */
public final class SlotRows {
  private static final int FIRST_SLOTS = 10;
  private static final int ALL_UP_TO = 20;

  private SlotRows() {}

  /** Returns the first slots, then ever sparser ones, then the last; or all of a few. */
  public static IntStream shown(int slots) {
    return IntStream.range(0, slots)
        .filter(
            slot ->
                slots <= ALL_UP_TO
                    || slot <= FIRST_SLOTS
                    || Integer.bitCount(slot) == 1
                    || slot == slots - 1);
  }
}
