package whittle.model;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import whittle.internal.limits.Decimals;
import whittle.internal.limits.Limits;
import whittle.internal.lists.LazyList;
import whittle.internal.markov.Link;

/** A system apart from its size: the classes, the buffer and the channels per user. Immutable. */
public final class Scenario {
  private final List<UserClass> classes;
  private final int buffer;
  private final BigDecimal channelShare;
  private final double alpha;
  private final boolean atMost;
  private final BigDecimal totalShare;
  private final boolean hasQueues;
  private final boolean hasLinks;

  /** Where the classes came from, if that is a roster. */
  private final @Nullable Roster roster;

  /** By class. A step may ask for them, and must not allocate. */
  private final IntUnaryOperator states;

  /** Takes a list that never changes. */
  Scenario(
      List<UserClass> classes,
      int buffer,
      BigDecimal channelShare,
      boolean atMost,
      @Nullable Roster roster) {
    this.atMost = atMost;
    this.classes = classes;
    this.buffer = buffer;
    this.channelShare = channelShare;
    this.roster = roster;
    if (roster == null) {
      int[] byClass = classes.stream().mapToInt(each -> each.states(buffer)).toArray();
      states = userClass -> byClass[userClass];
    } else {
      states = roster::states;
    }
    totalShare =
        roster != null && LazyList.isLazy(classes)
            ? BigDecimal.valueOf(roster.users())
            : sumOfShares(classes);
    alpha = channelShare.divide(totalShare, MathContext.DECIMAL128).doubleValue();
    hasQueues = classes.get(0).arm().isEmpty();
    hasLinks =
        hasQueues
            && classes.stream()
                .anyMatch(
                    each ->
                        !each.fading().equals(Fading.none())
                            || !each.bursts().equals(Bursts.none()));
  }

  /** Returns this scenario with other shares and channels. */
  Scenario resized(List<UserClass> others, long channels) {
    return new Scenario(List.copyOf(others), buffer, BigDecimal.valueOf(channels), atMost, roster);
  }

  /** Returns a builder that starts from the paper's reference scenario. */
  public static Builder builder() {
    return new Builder();
  }

  /** Returns the classes, in the order given. A roster has one for each different user. */
  public List<UserClass> classes() {
    return classes;
  }

  /** Returns whether the classes are queues, and not arms. */
  public boolean hasQueues() {
    return hasQueues;
  }

  /** Returns whether fading or bursts were given for some class. */
  public boolean hasLinks() {
    return hasLinks;
  }

  /** Returns the roster that the classes came from, if they did; whatever size they now have. */
  public Optional<Roster> roster() {
    return Optional.ofNullable(roster);
  }

  /** Returns what messages call a class: its number from 1, or a roster's first user of it. */
  public String nameOf(int userClass) {
    return roster == null ? "class " + (userClass + 1) : roster.nameOf(userClass);
  }

  /** Returns how many states a user of this class, counted from 0, has. */
  public int states(int userClass) {
    return states.applyAsInt(userClass);
  }

  /**
   * Returns what each state of a class of queues stands for, in order: by queue length, then rate,
   * then off before on. Without fading or bursts, a state is its queue length. An arm gives none.
   */
  public List<QueueState> queueStates(int userClass) {
    if (!hasQueues()) {
      return List.of();
    }
    Link link = classes.get(userClass).link();
    return IntStream.range(0, states(userClass))
        .mapToObj(
            state ->
                new QueueState(
                    state / link.phases(),
                    link.rate(state % link.phases()),
                    link.isOn(state % link.phases())))
        .toList();
  }

  /**
   * Returns this scenario with other arrivals: one law for all classes, or one per class.
   *
   * @throws InputException if the classes are arms, or the laws do not suit the buffer
   */
  public Scenario withArrivals(ArrivalLaw... laws) {
    if (!hasQueues()) {
      throw new InputException("arrivals", "an arm has no arrivals; leave them out");
    }
    List<ArrivalLaw> all = Builder.forAll("arrivals", List.of(laws), classes.size());
    return new Scenario(
        IntStream.range(0, all.size())
            .mapToObj(
                k -> {
                  UserClass each = classes.get(k);
                  return Builder.queue(
                      each.share(),
                      each.weight(),
                      new UserClass.Traffic(each.rate(), all.get(k), each.fading(), each.bursts()),
                      buffer);
                })
            .toList(),
        buffer,
        channelShare,
        atMost,
        roster);
  }

  /** Returns the most packets that a queue holds; 0 for arms. */
  public int buffer() {
    return buffer;
  }

  /** Returns the channels per user. */
  public double alpha() {
    return alpha;
  }

  /**
   * Returns whether a channel may stay unused. Otherwise exactly M users are served in each slot.
   */
  public boolean atMost() {
    return atMost;
  }

  /** Returns the channels on the scale of the shares: exactly alpha times their total. */
  public BigDecimal channelShare() {
    return channelShare;
  }

  /** Returns the sum of the classes' shares. */
  public BigDecimal totalShare() {
    return totalShare;
  }

  /** Returns this scenario with so many users, and alpha times as many channels, rounded down. */
  public Population population(long users) {
    Checks.within("users", users, 1, Limits.USERS);
    return population(users, Population.channels(users, channelShare, totalShare));
  }

  /** Returns this scenario with so many users and channels, whatever its alpha. */
  public Population population(long users, long channels) {
    Checks.within("users", users, 1, Limits.USERS);
    Checks.within("channels", channels, 1, users);
    return new Population(this, users, channels);
  }

  private static BigDecimal sumOfShares(List<UserClass> classes) {
    return classes.stream().map(UserClass::share).reduce(BigDecimal.ZERO, BigDecimal::add);
  }

  /** Collects a scenario's inputs. A double stands for its shortest decimal, so 0.29 is exact. */
  public static final class Builder {

    private int[] rates = {5, 10};
    private List<BigDecimal> shares = List.of();
    private List<BigDecimal> weights = List.of();
    private List<ArrivalLaw> arrivals = List.of(ArrivalLaw.uniform());
    private List<Fading> fading = List.of(Fading.none());
    private List<Bursts> bursts = List.of(Bursts.none());
    private List<Arm> arms = List.of();

    /** The inputs that have been set and that only queues have. */
    private final Set<String> forQueues = new LinkedHashSet<>();

    private int buffer = 50;
    private BigDecimal alpha = new BigDecimal("0.5");
    private boolean atMost;

    private Builder() {}

    /**
     * Sets one rate per class, each from 1 to 1,000, or from 2 with uniform arrivals. The default
     * is 5 and 10.
     */
    public Builder rates(int... rates) {
      this.rates = rates.clone();
      forQueues.add("rates");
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
      forQueues.add("weights");
      return this;
    }

    /** Sets one arrival law for all classes, or one per class. The default is uniform. */
    public Builder arrivals(ArrivalLaw... arrivals) {
      this.arrivals = List.of(arrivals);
      forQueues.add("arrivals");
      return this;
    }

    /** Sets one model of fading for all classes, or one per class. The default is none. */
    public Builder fading(Fading... fading) {
      this.fading = List.of(fading);
      forQueues.add("fading");
      return this;
    }

    /** Sets one source for all classes, or one per class. The default is always on. */
    public Builder bursts(Bursts... bursts) {
      this.bursts = List.of(bursts);
      forQueues.add("bursts");
      return this;
    }

    /** Sets one arm per class, in place of queues. Only the shares and alpha then apply. */
    public Builder arms(Arm... arms) {
      requireClasses("arm", arms.length);
      this.arms = List.of(arms);
      return this;
    }

    /** Sets the buffer: up to 30,000, or 2,000 unless arrivals are uniform. The default is 50. */
    public Builder buffer(int buffer) {
      this.buffer = buffer;
      forQueues.add("buffer");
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

    /** Sets whether a channel may stay unused. By default, exactly M users are served. */
    public Builder atMost(boolean atMost) {
      this.atMost = atMost;
      return this;
    }

    /**
     * Returns the scenario.
     *
     * @throws InputException if an input is outside its limits
     */
    public Scenario build() {
      List<UserClass> classes = arms.isEmpty() ? queues() : armClasses();
      Checks.alpha(alpha);
      return new Scenario(
          List.copyOf(classes),
          arms.isEmpty() ? buffer : 0,
          alpha.multiply(sumOfShares(classes)),
          atMost,
          null);
    }

    private List<UserClass> armClasses() {
      if (!forQueues.isEmpty()) {
        throw new InputException(
            forQueues.iterator().next(),
            "this describes queues, and an arm takes their place; leave it out");
      }
      List<BigDecimal> allShares = perClass("shares", shares, arms.size());
      return IntStream.range(0, arms.size())
          .mapToObj(
              k ->
                  new UserClass(
                      allShares.get(k),
                      BigDecimal.ONE,
                      UserClass.Traffic.NONE,
                      Optional.of(arms.get(k))))
          .toList();
    }

    private List<UserClass> queues() {
      int count = rates.length;
      requireClasses("rates", count);
      List<BigDecimal> allShares = perClass("shares", shares, count);
      List<BigDecimal> allWeights = perClass("weights", weights, count);
      List<ArrivalLaw> laws = forAll("arrivals", arrivals, count);
      List<Fading> channels = forAll("fading", fading, count);
      List<Bursts> sources = forAll("bursts", bursts, count);
      Checks.within("buffer", buffer, 1, Limits.BUFFER);
      List<UserClass> classes = new ArrayList<>();
      for (int k = 0; k < count; k++) {
        Checks.within("rates", rates[k], 1, Limits.RATE);
        ArrivalLaw law = sources.get(k).whileOn().orElse(laws.get(k));
        classes.add(
            queue(
                allShares.get(k),
                allWeights.get(k),
                new UserClass.Traffic(rates[k], law, channels.get(k), sources.get(k)),
                buffer));
      }
      return classes;
    }

    static UserClass queue(
        BigDecimal share, BigDecimal weight, UserClass.Traffic traffic, int buffer) {
      if (traffic.rate() < 2 && traffic.arrivals().isUniform()) {
        throw new InputException(
            "rates",
            "1 is not allowed with uniform arrivals, which would bring no packet; use a whole"
                + " number from 2 to 1,000, or other arrivals");
      }
      if (buffer > Limits.BUFFER_WITH_OTHER_ARRIVALS && !traffic.arrivals().isUniform()) {
        throw new InputException(
            "buffer", buffer + " is not allowed; use at most 2,000 unless arrivals are uniform");
      }
      UserClass queue = new UserClass(share, weight, traffic, Optional.empty());
      int phases = queue.link().phases();
      if (!queue.link().isAlways(queue.rate()) && (buffer + 1) * phases > Limits.STATES) {
        throw new InputException(
            "buffer",
            String.format(
                Locale.ROOT,
                "%d gives a class %,d states with its fading and bursts, and the limit is 4,000;"
                    + " use a buffer of at most %,d, or fewer rates",
                buffer,
                (buffer + 1) * phases,
                Limits.STATES / phases - 1));
      }
      return queue;
    }

    private static void requireClasses(String parameter, int count) {
      if (count < 1 || count > Limits.CLASSES) {
        throw new InputException(
            parameter, count + " classes are not allowed; use 1 to " + Limits.CLASSES);
      }
    }

    private static <T> List<T> forAll(String parameter, List<T> values, int count) {
      if (values.size() == 1) {
        return Collections.nCopies(count, values.get(0));
      }
      requireOnePerClass(parameter, values.size(), count);
      return values;
    }

    private static List<BigDecimal> perClass(String parameter, List<BigDecimal> values, int count) {
      if (values.isEmpty()) {
        return Collections.nCopies(count, BigDecimal.ONE);
      }
      requireOnePerClass(parameter, values.size(), count);
      values.forEach(value -> Checks.size(parameter, value));
      return values;
    }

    private static void requireOnePerClass(String parameter, int given, int count) {
      if (given != count) {
        throw new InputException(
            parameter, given + " given for " + count + " class(es); give one per class");
      }
    }

    private static List<BigDecimal> decimals(String parameter, double... values) {
      return Arrays.stream(values)
          .mapToObj(value -> Decimals.shortest(Checks.positive(parameter, value)))
          .toList();
    }
  }
}
