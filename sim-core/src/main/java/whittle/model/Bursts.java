package whittle.model;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import whittle.internal.limits.Limits;

/** A source that goes off and on. Packets arrive only while it is on. Immutable. */
public final class Bursts {
  private static final String PARAMETER = "bursts";
  private static final Bursts NONE = new Bursts("none", 0, 1, Optional.empty());

  private final String name;
  private final double goingOff;
  private final double comingOn;
  private final Optional<ArrivalLaw> whileOn;

  private Bursts(String name, double goingOff, double comingOn, Optional<ArrivalLaw> whileOn) {
    this.name = name;
    this.goingOff = goingOff;
    this.comingOn = comingOn;
    this.whileOn = whileOn;
  }

  /** Returns the source that is always on. */
  public static Bursts none() {
    return NONE;
  }

  /** Returns the source with these chances per slot. While on, it has the class's arrival law. */
  public static Bursts onOff(double goingOff, double comingOn) {
    OnOff.chain(PARAMETER, "the source", goingOff, comingOn);
    return new Bursts(OnOff.spell(goingOff, comingOn), goingOff, comingOn, Optional.empty());
  }

  /** Returns an empty fit, to be given a trace of packets per slot. */
  public static Fit fit() {
    return new Fit();
  }

  /** Returns the chance per slot of going off. */
  public double goingOff() {
    return goingOff;
  }

  /** Returns the chance per slot of coming on. */
  public double comingOn() {
    return comingOn;
  }

  /** Returns a fitted source's own law, which replaces that of its class. */
  public Optional<ArrivalLaw> whileOn() {
    return whileOn;
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Bursts bursts
        && name.equals(bursts.name)
        && whileOn.equals(bursts.whileOn);
  }

  @Override
  public int hashCode() {
    return name.hashCode();
  }

  /** Returns the chain as the command line spells it. */
  @Override
  public String toString() {
    return name;
  }

  /** Counts a trace, slot by slot. A slot with packets is on. */
  public static final class Fit {
    private long[] slotsByPackets = new long[1];
    private long endings;
    private boolean firstIsOn;
    private boolean lastIsOn;
    private long slots;

    private Fit() {}

    /** Takes the next slot's packets. */
    public Fit add(int packets) {
      Checks.within(PARAMETER, packets, 0, Limits.PACKETS_PER_SLOT);
      if (packets >= slotsByPackets.length) {
        slotsByPackets =
            Arrays.copyOf(slotsByPackets, Math.min(2 * packets, Limits.PACKETS_PER_SLOT) + 1);
      }
      slotsByPackets[packets]++;
      endings += lastIsOn && packets == 0 ? 1 : 0;
      lastIsOn = packets > 0;
      firstIsOn |= slots++ == 0 && lastIsOn;
      return this;
    }

    /** Returns the source. The last slot leads to the first, so the mean is that of the trace. */
    public Bursts build() {
      ArrivalLaw law = frequencies(0);
      double bursts = (double) (endings + (lastIsOn && !firstIsOn ? 1 : 0));
      double off = (double) slotsByPackets[0];
      Bursts chain = onOff(bursts / ((double) slots - off), off == 0 ? 1 : bursts / off);
      return new Bursts(chain.name, chain.goingOff, chain.comingOn, Optional.of(law));
    }

    /** Returns the law of all the trace's slots, whatever their order. */
    public ArrivalLaw withoutBursts() {
      return frequencies(slotsByPackets[0]);
    }

    private ArrivalLaw frequencies(long emptySlots) {
      int length = slotsByPackets.length;
      while (length > 1 && slotsByPackets[length - 1] == 0) {
        length--;
      }
      if (length == 1) {
        throw new InputException(PARAMETER, "every count is 0; some slots must have packets");
      }
      double total = (double) (slots - slotsByPackets[0] + emptySlots);
      return ArrivalLaw.pmf(
          IntStream.range(0, length)
              .mapToDouble(i -> (double) (i == 0 ? emptySlots : slotsByPackets[i]) / total)
              .toArray());
    }
  }
}
