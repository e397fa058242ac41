package whittle.internal.selection;

import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import whittle.internal.arm.ClassModel;
import whittle.internal.facade.Facade;
import whittle.internal.facade.Facades;
import whittle.internal.kernel.Kernels;
import whittle.internal.planning.EpisodeProblem;
import whittle.internal.planning.LongRun;
import whittle.internal.planning.Relaxation;
import whittle.internal.random.StandardView;
import whittle.internal.rules.CountsRule;
import whittle.internal.rules.Effort;
import whittle.internal.rules.Priorities;
import whittle.internal.rules.RankRule;
import whittle.internal.rules.ReplicationContext;
import whittle.internal.rules.Rule;
import whittle.internal.rules.ScoreRule;
import whittle.internal.theory.Ratio;
import whittle.internal.theory.Regret;
import whittle.model.InputException;
import whittle.model.Population;
import whittle.model.Scenario;
import whittle.model.Ties;
import whittle.spi.Context;

/**
 * A service discipline: a policy with its tie rule. It is all that engines and experiments know of
 * either, and {@link #of} is the one place that looks at the policy's kind. The defaults are those
 * of a policy that has no ranks and no fluid limit.
 */
public sealed interface Discipline
    permits RankDiscipline, CountsDiscipline, ScoreDiscipline, ManualDiscipline {
  static Discipline of(Facade<Rule> policy, Ties ties) {
    return of(Facades.valueOf(policy), ties);
  }

  /** Returns the policy as it is in an episode, or refuses it. */
  static Discipline of(Facade<Rule> policy, Ties ties, EpisodeProblem episode) {
    return of(Facades.valueOf(policy).inEpisode(episode), ties);
  }

  private static Discipline of(Rule rule, Ties ties) {
    if (rule instanceof CountsRule counts) {
      return new CountsDiscipline(counts, ties);
    }
    return rule instanceof ScoreRule scores
        ? new ScoreDiscipline(scores, ties)
        : new RankDiscipline((RankRule) rule, ties);
  }

  /**
   * What one replication's choices may use.
   *
   * @param ranks those of {@link #ranksIfAny}, which replications share
   * @param random the replication's stream for choices
   */
  record Inputs(
      Population population,
      Relaxation relaxation,
      Optional<RankTable> ranks,
      UniformRandomProvider random) {
    Context context() {
      return new ReplicationContext(population, relaxation, new StandardView(random));
    }
  }

  /** Returns the policy's name, for messages. */
  String name();

  Ties ties();

  /** Returns what the policy looks at, in words that follow its name. */
  String nature();

  /** Returns whether the counts of cells are all that an engine has to keep. */
  boolean runsOnCounts();

  /** Returns an allocator for one replication at slot 0, if the policy {@link #runsOnCounts}. */
  Allocator allocator(Inputs inputs);

  /**
   * Returns a selector for one replication of the users engine, at slot 0.
   *
   * @param chunks every user, in order
   */
  default Selector selector(Inputs inputs, List<Chunk> chunks, Kernels kernels) {
    Scenario scenario = inputs.population().scenario();
    return new CountsSelector(
        allocator(inputs),
        IntStream.range(0, scenario.classes().size()).map(scenario::states).toArray(),
        inputs.random());
  }

  /**
   * Returns a maker of selectors for a roster's replications, each at slot 0. They do not read the
   * ranks in their inputs.
   *
   * @throws InputException if the policy or the tie rule has no meaning there
   */
  default Function<Inputs, RosterSelector> rosterSelectors(Population population) {
    ranksIfAny(population.scenario());
    return inputs -> new RosterCounts(allocator(inputs), inputs);
  }

  /** Returns about the heap that such a selector and its policy take. */
  default long rosterBytes(Population population) {
    return ClassModel.bytes(population.scenario())
        + (RosterScores.BYTES_PER_USER + bytesPerUser()) * population.users();
  }

  /** Returns the priority that a choice by this policy rests on, by class and state. */
  default List<List<Ratio>> priorities(Scenario scenario, Relaxation relaxation) {
    List<Regret> regrets = relaxation.regrets(0);
    return Priorities.table(
        scenario, (k, arm) -> state -> new BigDecimal(regrets.get(k).advantage(state)));
  }

  /** Returns the heap that a selector of the users engine takes for each user. */
  default int bytesPerUser() {
    return 0;
  }

  /**
   * Returns the rank of each cell, or nothing if the policy is no such table.
   *
   * @throws InputException if the policy or the tie rule has no meaning in this scenario
   */
  default Optional<RankTable> ranksIfAny(Scenario scenario) {
    RankTable.requireRule(scenario, ties());
    return Optional.empty();
  }

  /** Returns whether the policy is such a table, without making it. */
  default boolean hasRanks() {
    return false;
  }

  /** Returns the table, and refuses a policy that has none. */
  default RankTable ranks(Scenario scenario) {
    return ranksIfAny(scenario).orElseThrow(this::refusal);
  }

  /** Returns the allocator of a policy that has no ranks, if the counts alone decide its answer. */
  default Allocator memoryless(Population population, Relaxation relaxation) {
    throw refusal();
  }

  default boolean hasFluidLimit() {
    return false;
  }

  /** Returns a maker of allocators for the fluid limit, or refuses a policy that has none. */
  default Supplier<FluidAllocator> fluid(Scenario scenario, Relaxation relaxation) {
    throw refusal();
  }

  /** Likewise for the long run. */
  default Supplier<FluidAllocator> fluid(Scenario scenario) {
    return fluid(scenario, new LongRun(scenario, ties()));
  }

  /** Returns what the policy's own work takes. It refuses nothing. */
  default Effort effort(Scenario scenario) {
    return Effort.NONE;
  }

  /**
   * Returns the discipline whose fluid limit runs are compared with: this one, another, or none.
   */
  default Optional<Discipline> fluidReference() {
    return hasFluidLimit() ? Optional.of(this) : Optional.empty();
  }

  /** Returns whether a policy that means to prefer some cells ranks them all alike here. */
  default boolean tiesByAccident(Scenario scenario) {
    return false;
  }

  /** Returns the refusal of work that needs more of the policy than it has. */
  default InputException refusal() {
    return new InputException("policy", name() + " " + nature() + "; use a policy that has ranks");
  }
}
