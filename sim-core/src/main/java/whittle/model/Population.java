package whittle.model;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToLongFunction;
import org.jspecify.annotations.Nullable;
import whittle.internal.limits.Apportionment;

/** A scenario with whole numbers of users and channels. Immutable. */
public final class Population {
  private final Scenario scenario;
  private final IntToLongFunction sizes;
  private final @Nullable Roster roster;
  private final long users;
  private final long channels;

  Population(Scenario asked, long users, long channels) {
    this.users = users;
    this.channels = channels;
    this.roster = null;
    long[] sizes = Apportionment.of(users, asked.classes().stream().map(UserClass::share).toList());
    List<UserClass> rounded = new ArrayList<>();
    for (int k = 0; k < sizes.length; k++) {
      if (sizes[k] == 0) {
        throw new InputException(
            "users",
            users
                + " leaves "
                + asked.nameOf(k)
                + " with no users; use more users or other shares");
      }
      rounded.add(asked.classes().get(k).withShare(BigDecimal.valueOf(sizes[k])));
    }
    this.sizes = k -> sizes[k];
    this.scenario = asked.resized(rounded, channels);
  }

  Population(Roster roster, Scenario scenario, long channels) {
    this.roster = roster;
    this.scenario = scenario;
    this.sizes = roster::usersOf;
    this.users = roster.users();
    this.channels = channels;
  }

  /** Returns the users times a fraction, rounded down, unless that is 0. */
  static long channels(long users, BigDecimal share, BigDecimal total) {
    long channels =
        share
            .multiply(BigDecimal.valueOf(users))
            .divide(total, 0, RoundingMode.FLOOR)
            .longValueExact();
    if (channels == 0) {
      throw new InputException(
          "users",
          users
              + " leaves no channel at alpha "
              + share.divide(total, MathContext.DECIMAL128).doubleValue()
              + "; use more users or a larger alpha");
    }
    return channels;
  }

  /** Returns the same users with another number of channels. */
  public Population withChannels(long others) {
    return roster == null ? scenario.population(users, others) : roster.population(others);
  }

  /** Returns the roster, if the users are those of one. They are then numbered in its order. */
  public Optional<Roster> roster() {
    return Optional.ofNullable(roster);
  }

  /** Returns the scenario as rounded: its shares are the class sizes and its alpha is M/N. */
  public Scenario scenario() {
    return scenario;
  }

  /** Returns N. */
  public long users() {
    return users;
  }

  /** Returns the users of one class, counted from 0. */
  public long users(int userClass) {
    return sizes.applyAsLong(userClass);
  }

  /** Returns M: the users served in each slot, or the most under {@link Scenario#atMost}. */
  public long channels() {
    return channels;
  }
}
