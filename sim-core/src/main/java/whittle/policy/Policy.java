package whittle.policy;

import java.util.List;
import whittle.internal.selection.ConstantPriority;
import whittle.internal.selection.MaxWeightPriority;
import whittle.internal.selection.Priorities;
import whittle.internal.selection.UserPriority;
import whittle.internal.selection.WhittlePriority;
import whittle.model.InputException;
import whittle.model.Scenario;

/** A rule that serves, in each slot, the M users of highest priority. Immutable. */
public final class Policy {
  /** Priority is the Whittle index. */
  public static final Policy WHITTLE = new Policy("whittle", new WhittlePriority());

  /** Priority is weight times queue length. */
  public static final Policy MAX_WEIGHT = new Policy("max-weight", new MaxWeightPriority());

  /** Everyone ties. */
  public static final Policy RANDOM = new Policy("random", new ConstantPriority());

  /**
   * Priority is the Whittle index times the user's own mean cost so far. It depends on each user's
   * history, so only the users engine runs it.
   */
  public static final Policy FAIR = new Policy("fair", new WhittlePriority());

  private static final List<Policy> BUILT_IN = List.of(WHITTLE, MAX_WEIGHT, FAIR, RANDOM);

  private final String name;
  private final Priorities priorities;

  private Policy(String name, Priorities priorities) {
    this.name = name;
    this.priorities = priorities;
  }

  /** Returns a policy of one's own. The priority is read once per class and queue length. */
  public static Policy of(String name, Priority priority) {
    return new Policy(name, new UserPriority(priority));
  }

  /**
   * Returns the built-in policy of this name.
   *
   * @throws InputException if there is none
   */
  public static Policy named(String name) {
    return BUILT_IN.stream()
        .filter(policy -> policy.name.equalsIgnoreCase(name))
        .findFirst()
        .orElseThrow(
            () -> new InputException("policy", name + " is not known; use one of " + BUILT_IN));
  }

  /** Returns the name that results show. */
  public String name() {
    return name;
  }

  /** Returns whether priority depends on a user's past, and not only on class and queue. */
  public boolean usesHistory() {
    return equals(FAIR);
  }

  /**
   * Returns the priorities as exact ranks, indexed by class and then queue length: 0 is the lowest,
   * and equal priorities share a rank. For {@link #FAIR} these are the ranks of the index alone.
   *
   * @throws InputException if the policy needs an index that a class does not have
   */
  public int[][] ranks(Scenario scenario) {
    return Priorities.ranks(priorities.of(scenario));
  }

  @Override
  public String toString() {
    return name;
  }
}
