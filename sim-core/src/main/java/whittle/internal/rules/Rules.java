package whittle.internal.rules;

import java.util.List;
import java.util.OptionalInt;

/** The built-in policies. Names, help and messages all come from this list. */
public final class Rules {
  public static final List<Rule> ALL =
      List.of(
          new WhittleRule(1),
          new MaxWeightRule(),
          new FairRule(),
          new RandomRule(),
          new LpPriorityRule(),
          new MyopicRule(),
          new QueueRateRule(),
          new RoundRobinRule(),
          new ProportionalFairRule(),
          new IdRule(),
          new FtvaRule(),
          new OldestFirstRule(),
          new LpUpdateRule(OptionalInt.empty()));

  private Rules() {}
}
