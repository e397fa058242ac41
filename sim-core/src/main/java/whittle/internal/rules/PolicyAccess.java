package whittle.internal.rules;

import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import whittle.policy.Policy;

/** Shows the engines a {@link Policy}'s rule, which the API keeps to itself. */
public final class PolicyAccess {
  private static final AtomicReference<Function<Policy, Rule>> READER = new AtomicReference<>();

  private PolicyAccess() {}

  /** Called as {@link Policy} is loaded, which is before any policy exists. */
  public static void grant(Function<Policy, Rule> reader) {
    READER.compareAndSet(null, reader);
  }

  /** Returns the policy's rule, if it scores single users. */
  public static Optional<ScoreRule> scoring(Policy policy) {
    return Objects.requireNonNull(READER.get()).apply(policy) instanceof ScoreRule rule
        ? Optional.of(rule)
        : Optional.empty();
  }

  /** Returns the rank policy whose fluid limit this one is compared with, if there is one. */
  public static Optional<Policy> fluidForm(Policy policy) {
    return scoring(policy)
        .map(rule -> rule.resembles().map(like -> Policy.named(like.name())))
        .orElse(Optional.of(policy));
  }
}
