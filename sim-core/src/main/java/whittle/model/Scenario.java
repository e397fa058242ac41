package whittle.model;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import whittle.internal.limits.Decimals;
import whittle.internal.limits.Limits;

/** A system apart from its size: the classes, the buffer and the channels per user. Immutable. */
public final class Scenario {
  private final List<UserClass> classes;
  private final int buffer;
  private final BigDecimal channelShare;

  Scenario(List<UserClass> classes, int buffer, BigDecimal channelShare) {
    this.classes = List.copyOf(classes);
    this.buffer = buffer;
    this.channelShare = channelShare;
  }

  /** Returns a builder that starts from the paper's reference scenario. */
  public static Builder builder() {
    return new Builder();
  }

  /** Returns the classes, in the order given. */
  public List<UserClass> classes() {
    return classes;
  }

  /** Returns the most packets that a queue holds. */
  public int buffer() {
    return buffer;
  }

  /** Returns the channels per user. */
  public double alpha() {
    return channelShare.divide(totalShare(), MathContext.DECIMAL128).doubleValue();
  }

  /** Returns the channels on the scale of the shares: exactly alpha times their total. */
  public BigDecimal channelShare() {
    return channelShare;
  }

  /** Returns the sum of the classes' shares. */
  public BigDecimal totalShare() {
    return sumOfShares(classes);
  }

  /** Returns this scenario with so many users, and alpha times as many channels, rounded down. */
  public Population population(long users) {
    Limits.within("users", users, 1, Limits.USERS);
    long channels =
        channelShare
            .multiply(BigDecimal.valueOf(users))
            .divide(totalShare(), 0, RoundingMode.FLOOR)
            .longValueExact();
    if (channels == 0) {
      throw new InputException(
          "users",
          users + " leaves no channel at alpha " + alpha() + "; use more users or a larger alpha");
    }
    return population(users, channels);
  }

  /** Returns this scenario with so many users and channels, whatever its alpha. */
  public Population population(long users, long channels) {
    Limits.within("users", users, 1, Limits.USERS);
    Limits.within("channels", channels, 1, users);
    return new Population(this, users, channels);
  }

  private static BigDecimal sumOfShares(List<UserClass> classes) {
    return classes.stream().map(UserClass::share).reduce(BigDecimal.ZERO, BigDecimal::add);
  }

  /** Collects a scenario's inputs. A double stands for its shortest decimal, so 0.29 is exact. */
  public static final class Builder {
    private static final BigDecimal SMALLEST = new BigDecimal("1e-12");
    private static final BigDecimal LARGEST = new BigDecimal("1e12");

    private int[] rates = {5, 10};
    private List<BigDecimal> shares = List.of();
    private List<BigDecimal> weights = List.of();
    private List<ArrivalLaw> arrivals = List.of(ArrivalLaw.uniform());
    private int buffer = 50;
    private BigDecimal alpha = new BigDecimal("0.5");

    private Builder() {}

    /** Sets one rate per class, each from 2 to 1,000. The default is 5 and 10. */
    public Builder rates(int... rates) {
      this.rates = rates.clone();
      return this;
    }

    /** Sets the classes' relative sizes. The default is equal sizes. */
    public Builder shares(double... shares) {
      return shares(decimals("shares", shares));
    }

    /** Sets the classes' relative sizes exactly. */
    public Builder shares(List<BigDecimal> shares) {
      this.shares = List.copyOf(shares);
      return this;
    }

    /** Sets each class's cost per packet and slot. The default is 1. */
    public Builder weights(double... weights) {
      return weights(decimals("weights", weights));
    }

    /** Sets each class's cost per packet and slot exactly. */
    public Builder weights(List<BigDecimal> weights) {
      this.weights = List.copyOf(weights);
      return this;
    }

    /** Sets one arrival law for all classes, or one per class. The default is uniform. */
    public Builder arrivals(ArrivalLaw... arrivals) {
      this.arrivals = List.of(arrivals);
      return this;
    }

    /** Sets the buffer: up to 30,000, or 2,000 unless arrivals are uniform. The default is 50. */
    public Builder buffer(int buffer) {
      this.buffer = buffer;
      return this;
    }

    /** Sets the channels per user, above 0 and at most 1. The default is 0.5. */
    public Builder alpha(double alpha) {
      return alpha(decimals("alpha", alpha).get(0));
    }

    /** Sets the channels per user exactly. */
    public Builder alpha(BigDecimal alpha) {
      this.alpha = alpha;
      return this;
    }

    /**
     * Returns the scenario.
     *
     * @throws InputException if an input is outside its limits
     */
    public Scenario build() {
      int count = rates.length;
      if (count < 1 || count > Limits.CLASSES) {
        throw new InputException(
            "rates", count + " classes are not allowed; use 1 to " + Limits.CLASSES);
      }
      List<BigDecimal> allShares = perClass("shares", shares);
      List<BigDecimal> allWeights = perClass("weights", weights);
      List<ArrivalLaw> laws =
          arrivals.size() == 1 ? Collections.nCopies(count, arrivals.get(0)) : arrivals;
      requireOnePerClass("arrivals", laws.size());
      Limits.within("buffer", buffer, 1, Limits.BUFFER);
      if (buffer > Limits.BUFFER_WITH_OTHER_ARRIVALS
          && !laws.stream().allMatch(ArrivalLaw::isUniform)) {
        throw new InputException(
            "buffer", buffer + " is not allowed; use at most 2,000 unless arrivals are uniform");
      }
      if (alpha.compareTo(SMALLEST) < 0 || alpha.compareTo(BigDecimal.ONE) > 0) {
        throw new InputException(
            "alpha", alpha + " is not allowed; use a number above 0 (1e-12 or more) and at most 1");
      }
      List<UserClass> classes = new ArrayList<>();
      for (int k = 0; k < count; k++) {
        Limits.within("rates", rates[k], 2, Limits.RATE);
        classes.add(new UserClass(rates[k], allShares.get(k), allWeights.get(k), laws.get(k)));
      }
      return new Scenario(classes, buffer, alpha.multiply(sumOfShares(classes)));
    }

    private List<BigDecimal> perClass(String parameter, List<BigDecimal> values) {
      if (values.isEmpty()) {
        return Collections.nCopies(rates.length, BigDecimal.ONE);
      }
      requireOnePerClass(parameter, values.size());
      for (BigDecimal value : values) {
        if (value.compareTo(SMALLEST) < 0 || value.compareTo(LARGEST) > 0) {
          throw new InputException(
              parameter, value + " is not allowed; use a positive number from 1e-12 to 1e12");
        }
      }
      return values;
    }

    private void requireOnePerClass(String parameter, int given) {
      if (given != rates.length) {
        throw new InputException(
            parameter, given + " given for " + rates.length + " rate(s); give one per class");
      }
    }

    private static List<BigDecimal> decimals(String parameter, double... values) {
      return Arrays.stream(values)
          .mapToObj(value -> Decimals.shortest(Limits.positive(parameter, value)))
          .toList();
    }
  }
}
