package whittle.internal.run;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import whittle.model.Scenario;
import whittle.model.Ties;
import whittle.policy.Policy;

/** What a reader should know about a policy in a scenario, however long it is run. */
public final class Cautions {
  private Cautions() {}

  /** Returns the warnings that can be found in a moment. */
  public static List<String> of(Scenario scenario, Policy policy, Ties ties) {
    return Stream.of(ranksAlike(scenario, policy), Attractors.warning(scenario, policy, ties))
        .flatMap(Optional::stream)
        .toList();
  }

  static Optional<String> ranksAlike(Scenario scenario, Policy policy) {
    if (policy.usesHistory() || policy.equals(Policy.RANDOM)) {
      return Optional.empty();
    }
    int[] ranks = Arrays.stream(policy.ranks(scenario)).flatMapToInt(Arrays::stream).toArray();
    return ranks.length > 1 && Arrays.stream(ranks).allMatch(rank -> rank == ranks[0])
        ? Optional.of(
            "The policy ranks all states alike here, so the tie rule alone decides who is served.")
        : Optional.empty();
  }
}
