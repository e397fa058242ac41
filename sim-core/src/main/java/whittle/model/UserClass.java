package whittle.model;

import java.math.BigDecimal;
import java.util.Optional;
import whittle.internal.markov.Link;

/**
 * One class of a {@link Scenario}: a queue, or an {@link Arm}. Shares and weights are decimals so
 * that ties stay exact.
 */
public final class UserClass {
  private final BigDecimal share;
  private final BigDecimal weight;
  private final Traffic traffic;
  private final Optional<Arm> arm;

  /** What reaches and leaves a queue. */
  record Traffic(int rate, ArrivalLaw arrivals, Fading fading, Bursts bursts) {
    static final Traffic NONE = new Traffic(0, ArrivalLaw.uniform(), Fading.none(), Bursts.none());
  }

  UserClass(BigDecimal share, BigDecimal weight, Traffic traffic, Optional<Arm> arm) {
    this.share = share;
    this.weight = weight;
    this.traffic = traffic;
    this.arm = arm;
  }

  UserClass withWeight(BigDecimal other) {
    return new UserClass(share, other, traffic, arm);
  }

  Traffic traffic() {
    return traffic;
  }

  int states(int buffer) {
    return arm.map(Arm::states).orElseGet(() -> (buffer + 1) * link().phases());
  }

  /** Returns a queue's channel and source. */
  Link link() {
    return new Link(
        fading().rates(rate()), fading()::transition, bursts().goingOff(), bursts().comingOn());
  }

  UserClass withShare(BigDecimal other) {
    return new UserClass(other, weight, traffic, arm);
  }

  /** Returns the most packets that a served user sends in one slot without fading; 0 for an arm. */
  public int rate() {
    return traffic.rate();
  }

  /** Returns the class's size relative to the others, as given; shares need not sum to 1. */
  public BigDecimal share() {
    return share;
  }

  /** Returns the cost of holding one packet for one slot, or what multiplies an arm's costs. */
  public BigDecimal weight() {
    return weight;
  }

  /** Returns the law of the packets that reach a queue in a slot in which its source is on. */
  public ArrivalLaw arrivals() {
    return traffic.arrivals();
  }

  /** Returns how a queue's rate changes. */
  public Fading fading() {
    return traffic.fading();
  }

  /** Returns how a queue's source goes off and on. */
  public Bursts bursts() {
    return traffic.bursts();
  }

  /** Returns the class's arm, unless it is a queue. */
  public Optional<Arm> arm() {
    return arm;
  }
}
