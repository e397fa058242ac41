package whittle.policy;

import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Function;
import whittle.internal.facade.Facade;
import whittle.internal.guard.Require;
import whittle.internal.limits.Limits;
import whittle.internal.rules.CountsRule;
import whittle.internal.rules.LpUpdateRule;
import whittle.internal.rules.Priorities;
import whittle.internal.rules.ProportionalFairRule;
import whittle.internal.rules.RankRule;
import whittle.internal.rules.Rule;
import whittle.internal.rules.Rules;
import whittle.internal.rules.ScoreRule;
import whittle.internal.theory.Ranks;
import whittle.internal.theory.Ratio;
import whittle.model.InputException;
import whittle.model.Scenario;
import whittle.spi.Context;
import whittle.spi.CountsPolicy;
import whittle.spi.MemorylessPolicy;
import whittle.spi.ScorePolicy;

/** A rule that says who is served in each slot. Immutable. */
public final class Policy extends Facade<Rule> {
  private static final List<Policy> BUILT_IN = Rules.ALL.stream().map(Policy::new).toList();

  /** Priority is the Whittle index. */
  public static final Policy WHITTLE = named("whittle");

  /** Priority is weight times queue length, or an arm's cost of idling. */
  public static final Policy MAX_WEIGHT = named("max-weight");

  /** Everyone ties. */
  public static final Policy RANDOM = named("random");

  /**
   * Priority is the Whittle index times the user's own mean cost so far. It depends on each user's
   * history, so only the users engine runs it.
   */
  public static final Policy FAIR = named("fair");

  private final Rule rule;

  private Policy(Rule rule) {
    super(rule);
    this.rule = rule;
  }

  /**
   * Returns a policy of one's own. The priority is read once per class and state, and is given the
   * queue length, whatever the channel and the source; or else an arm's state.
   */
  public static Policy of(String name, Priority priority) {
    return new Policy(new OwnRanks(name, priority, true));
  }

  /** Likewise, but the priority is given the state's place in {@link Scenario#queueStates}. */
  public static Policy ofStates(String name, Priority priority) {
    return new Policy(new OwnRanks(name, priority, false));
  }

  /**
   * Returns a policy that decides from the counts of cells. A wrong answer, or an exception, stops
   * the run with an {@link InputException} that names the policy, the slot and the cause.
   *
   * @param start makes a fresh instance for each replication; several threads may call it at once
   */
  public static Policy ofCounts(String name, Function<Context, ? extends CountsPolicy> start) {
    return new Policy(new OwnCounts(name, start, false));
  }

  /** Likewise for one whose answer depends only on the counts, which has a fluid limit too. */
  public static Policy ofMemoryless(
      String name, Function<Context, ? extends MemorylessPolicy> start) {
    return new Policy(new OwnCounts(name, start, true));
  }

  /** Likewise for one that scores each user. Only the users engine runs it. */
  public static Policy ofScores(String name, Function<Context, ? extends ScorePolicy> start) {
    return new Policy(new OwnScores(name, start));
  }

  /** Returns {@code proportional-fair} with a window of so many slots, from 1; the usual is 100. */
  public static Policy proportionalFair(double window) {
    if (!(window >= 1 && window <= (double) Limits.SLOTS)) {
      throw new InputException("window", window + " is not allowed; use 1 to 1e12 slots");
    }
    return new Policy(new ProportionalFairRule(window));
  }

  /**
   * Returns {@code lp-update} with plans of so many slots. The usual is 10 in the long run, and in
   * an episode all that remain.
   */
  public static Policy lpUpdate(int lookahead) {
    Require.within("lookahead", lookahead, 1, Limits.HORIZON);
    return new Policy(new LpUpdateRule(OptionalInt.of(lookahead)));
  }

  /** Returns every built-in policy. */
  public static List<Policy> builtIn() {
    return BUILT_IN;
  }

  /**
   * Returns the built-in policy of this name.
   *
   * @throws InputException if there is none
   */
  public static Policy named(String name) {
    return BUILT_IN.stream()
        .filter(policy -> policy.name().equalsIgnoreCase(name))
        .findFirst()
        .orElseThrow(
            () -> new InputException("policy", name + " is not known; use one of " + BUILT_IN));
  }

  /** Returns the name that results show. */
  public String name() {
    return rule.name();
  }

  /** Returns whether priority depends on the user itself, and not only on its class and state. */
  public boolean usesHistory() {
    return rule.usesHistory();
  }

  /** Throws {@link InputException} if the policy has no meaning in this scenario. */
  public void check(Scenario scenario) {
    rule.check(scenario);
  }

  /**
   * Returns the priorities as exact ranks, indexed by class and then state: 0 is the lowest, and
   * equal priorities share a rank. For {@link #FAIR} these are the ranks of the index alone.
   *
   * @throws InputException if the policy needs an index that a class does not have, or has no ranks
   */
  public int[][] ranks(Scenario scenario) {
    RankRule ranking =
        rule.resembles()
            .orElseThrow(
                () ->
                    new InputException(
                        "policy",
                        name()
                            + (usesHistory()
                                ? " depends on each user's history"
                                : " decides from the counts")
                            + ", and has no ranks"));
    return Ranks.of(ranking.priorities(scenario));
  }

  @Override
  public String toString() {
    return name();
  }

  private record OwnCounts(
      String name, Function<Context, ? extends CountsPolicy> maker, boolean memoryless)
      implements CountsRule {
    @Override
    public CountsPolicy start(Context context) {
      return maker.apply(context);
    }
  }

  private record OwnScores(String name, Function<Context, ? extends ScorePolicy> maker)
      implements ScoreRule {
    @Override
    public ScorePolicy start(Context context) {
      return maker.apply(context);
    }

    @Override
    public int bytesPerUser() {
      return 0;
    }
  }

  private record OwnRanks(String name, Priority priority, boolean byQueue) implements RankRule {
    @Override
    public List<List<Ratio>> priorities(Scenario scenario) {
      // A copy, so that the caller's code is asked once for each cell, and on one thread.
      return List.copyOf(
          Priorities.table(
              scenario,
              (userClass, arm) ->
                  state -> {
                    int given = byQueue ? arm.level(state) : state;
                    double value = priority.of(userClass, given);
                    if (!Double.isFinite(value)) {
                      throw new InputException(
                          "policy",
                          "priority("
                              + userClass
                              + ", "
                              + given
                              + ") is "
                              + value
                              + "; it must be finite");
                    }
                    return new BigDecimal(value);
                  }));
    }

    @Override
    public Optional<Ratio> idleAtOrBelow(Scenario scenario) {
      return Optional.of(Ratio.ZERO);
    }
  }
}
