package whittle.model;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import whittle.internal.limits.Apportionment;

/** A scenario with whole numbers of users and channels. Immutable. */
public final class Population {
  private final Scenario scenario;
  private final long[] sizes;
  private final long users;
  private final long channels;

  Population(Scenario asked, long users, long channels) {
    this.users = users;
    this.channels = channels;
    this.sizes = Apportionment.of(users, asked.classes().stream().map(UserClass::share).toList());
    List<UserClass> rounded = new ArrayList<>();
    for (int k = 0; k < sizes.length; k++) {
      if (sizes[k] == 0) {
        throw new InputException(
            "users",
            users + " leaves class " + (k + 1) + " with no users; use more users or other shares");
      }
      rounded.add(asked.classes().get(k).withShare(BigDecimal.valueOf(sizes[k])));
    }
    this.scenario =
        new Scenario(rounded, asked.buffer(), BigDecimal.valueOf(channels), asked.atMost());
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
    return sizes[userClass];
  }

  /** Returns M: the users served in each slot, or the most under {@link Scenario#atMost}. */
  public long channels() {
    return channels;
  }
}
