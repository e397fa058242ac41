package whittle.model;

import java.math.BigDecimal;
import java.util.Optional;
import whittle.internal.limits.Decimals;
import whittle.internal.limits.Limits;

/** One row of a {@link Roster}: a queue or an arm, with its name and its start. Immutable. */
public final class User {
  static final int UNSET = -1;

  final UserClass kind;
  final String id;
  final int count;
  final Place place;

  /**
   * Where the user starts; each part may be unset.
   *
   * @param on 1 or 0
   */
  record Place(int state, int queue, int rate, int on) {
    static final Place NONE = new Place(UNSET, UNSET, UNSET, UNSET);
  }

  private User(UserClass kind, String id, int count, Place place) {
    this.kind = kind;
    this.id = id;
    this.count = count;
    this.place = place;
  }

  private User(UserClass.Traffic traffic, Optional<Arm> arm) {
    this(new UserClass(BigDecimal.ONE, BigDecimal.ONE, traffic, arm), "", 1, Place.NONE);
  }

  /** Returns a user who is an arm. */
  public static User of(Arm arm) {
    return new User(UserClass.Traffic.NONE, Optional.of(arm));
  }

  /** Returns a queue with no fading or bursts. */
  public static User of(int rate, ArrivalLaw arrivals) {
    return of(rate, arrivals, Fading.none(), Bursts.none());
  }

  /** Returns a queue. A source that was fitted to a trace brings its own arrivals. */
  public static User of(int rate, ArrivalLaw arrivals, Fading fading, Bursts bursts) {
    Checks.within("rate", rate, 1, Limits.RATE);
    return new User(
        new UserClass.Traffic(rate, bursts.whileOn().orElse(arrivals), fading, bursts),
        Optional.empty());
  }

  /** Returns this user under a name, which is any text. The default is the row's number from 1. */
  public User id(String name) {
    return new User(kind, name, count, place);
  }

  /**
   * Returns so many users like this one. If they are several, their ids end in #1, #2 and so on.
   */
  public User count(int users) {
    Checks.within("count", users, 1, Limits.ROSTER_USERS);
    return new User(kind, id, users, place);
  }

  /** Returns this user with its costs multiplied by 1e-12 to 1e12. */
  public User weight(double weight) {
    return weight(Decimals.shortest(Checks.positive("weight", weight)));
  }

  /** Likewise, exactly. */
  public User weight(BigDecimal weight) {
    return new User(
        kind.withWeight(Checks.size("weight", weight).stripTrailingZeros()), id, count, place);
  }

  /** Returns this user starting in a state. A queue's are those of {@link Scenario#queueStates}. */
  public User state(int state) {
    Checks.within("state", state, 0, Limits.BUFFER);
    return new User(kind, id, count, new Place(state, place.queue, place.rate, place.on));
  }

  /**
   * Returns this queue starting with so many packets. Its fading and bursts start in their
   * stationary laws, unless {@link #rateNow} and {@link #on} are given for those that it has.
   */
  public User queue(int packets) {
    Checks.within("queue", packets, 0, Limits.BUFFER);
    return new User(kind, id, count, new Place(place.state, packets, place.rate, place.on));
  }

  /** Returns this queue with its channel at one of its rates as it starts. */
  public User rateNow(int rate) {
    Checks.within("rate_now", rate, 0, Limits.RATE);
    return new User(kind, id, count, new Place(place.state, place.queue, rate, place.on));
  }

  /** Returns this queue with its source on or off as it starts. */
  public User on(boolean on) {
    return new User(kind, id, count, new Place(place.state, place.queue, place.rate, on ? 1 : 0));
  }
}
