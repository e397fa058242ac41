package whittle.cli.input;

import java.util.Optional;
import whittle.cli.text.Texts;
import whittle.internal.limits.Limits;
import whittle.model.InputException;

/** Gathers timed rows into slots. Amounts are summed, and a rate holds until the next row. */
public final class Slots {
  /** So many rows of one digit stay within the limit on a trace's size. */
  private static final long MOST = 500_000_000;

  private final long length;
  private final boolean ofRates;
  private final Sink sink;
  private long slot;
  private double sum;
  private long rows;
  private long repeats;
  private long time;
  private long interval;
  private double rate;

  /** Takes the slots in order. */
  @FunctionalInterface
  public interface Sink {
    /** Takes so many slots that each have these packets, which need not be whole. */
    void add(double packets, long slots);
  }

  Slots(long length, boolean ofRates, Sink sink) {
    this.length = length;
    this.ofRates = ofRates;
    this.sink = sink;
  }

  long rows() {
    return rows;
  }

  /** Takes a row's packets, or its packets per slot, at a time since the first row. */
  void add(long at, double packets) {
    if (ofRates ? at < time : Math.floorDiv(at, length) < slot) {
      throw new InputException(
          "time", "the time goes back; sort the rows by time, or keep one user's by --where");
    }
    repeats += rows++ > 0 && at == time ? 1 : 0;
    interval = at > time ? at - time : interval;
    advance(at);
    rate = ofRates ? packets : 0;
    sum += ofRates ? 0 : packets;
  }

  /** Ends the last slot, and returns what is doubtful about the rows. */
  Optional<String> finish() {
    // The last rate holds as long as the one before it did, unless that was a gap in the recording.
    long held = ofRates && interval > 0 ? Math.min(interval, time / (rows - repeats - 1)) : 1;
    advance(Math.max(slot + 1, (time + held + length / 2) / length) * length);
    return ofRates && repeats > 0
        ? Optional.of(
            Texts.count(repeats)
                + " row(s) have the time of the row before, whose rate then holds for no time. If"
                + " they are other users' rows, add --where")
        : Optional.empty();
  }

  private void advance(long to) {
    long reached = to / length;
    if (reached > MOST) {
      throw new InputException(
          "slot",
          "the trace would have over 500,000,000 slots, which is the limit; check --time-unit, or"
              + " use a longer --slot");
    }
    if (reached > slot) {
      emit(sum + rate * share((slot + 1) * length - time), 1);
      emit(rate, reached - slot - 1);
      slot = reached;
      time = slot * length;
      sum = 0;
    }
    sum += rate * share(to - time);
    time = to;
  }

  private double share(long span) {
    return (double) span / (double) length;
  }

  private void emit(double packets, long slots) {
    if (!(packets <= Limits.PACKETS_PER_SLOT)) {
      throw new InputException(
          "unit", "a slot has over 1,000,000 packets, which is the limit; check --unit and --slot");
    }
    if (slots > 0) {
      sink.add(packets, slots);
    }
  }
}
