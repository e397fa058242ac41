package whittle.model;

import java.math.BigDecimal;

/** One class of a {@link Scenario}. Shares and weights are decimals so that ties stay exact. */
public final class UserClass {
  private final int rate;
  private final BigDecimal share;
  private final BigDecimal weight;
  private final ArrivalLaw arrivals;

  UserClass(int rate, BigDecimal share, BigDecimal weight, ArrivalLaw arrivals) {
    this.rate = rate;
    this.share = share;
    this.weight = weight;
    this.arrivals = arrivals;
  }

  /** Returns the most packets that a served user sends in one slot. */
  public int rate() {
    return rate;
  }

  /** Returns the class's size relative to the others, as given; shares need not sum to 1. */
  public BigDecimal share() {
    return share;
  }

  /** Returns the cost of holding one packet for one slot. */
  public BigDecimal weight() {
    return weight;
  }

  /** Returns the law of the packets that reach one user in one slot. */
  public ArrivalLaw arrivals() {
    return arrivals;
  }
}
