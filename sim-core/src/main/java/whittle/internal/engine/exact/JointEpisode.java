package whittle.internal.engine.exact;

import java.util.Optional;
import java.util.function.DoubleConsumer;
import java.util.function.Supplier;
import whittle.internal.planning.EpisodeProblem;
import whittle.internal.selection.Allocator;
import whittle.internal.selection.Discipline;
import whittle.internal.selection.Occupancy;
import whittle.internal.selection.RankTable;
import whittle.internal.theory.Memo;
import whittle.model.Population;

/** An episode of a few users, solved exactly. Costs are discounted totals per user. */
public final class JointEpisode implements ExactProblem {
  private final Population population;
  private final JointProblem problem;
  private final EpisodeProblem episode;
  private final int start;

  /** Prepares the problem from these users at slot 0, or refuses it if it is too large. */
  public JointEpisode(Population population, Occupancy users, EpisodeProblem episode) {
    this.population = population;
    this.problem = new JointProblem(population);
    this.episode = episode;
    start = problem.number(users);
    problem
        .size()
        .requireTime(problem.size().work() * episode.slots(), "horizon", "a shorter horizon");
  }

  @Override
  public int states() {
    return problem.states();
  }

  /** Returns the least total, by backward induction. */
  @Override
  public double optimalCost(DoubleConsumer progress) {
    Choices choices = problem.allChoices();
    double[] values = problem.lister().means(episode.finalCosts());
    for (int done = 1; done <= episode.slots(); done++) {
      double[] ahead = problem.average(values);
      for (int post = 0; post < ahead.length; post++) {
        ahead[post] *= episode.discount();
      }
      for (int state = 0; state < values.length; state++) {
        values[state] = choices.costs()[state] + choices.value(choices.best(state, ahead), ahead);
      }
      progress.accept((double) done / episode.slots());
    }
    return values[start];
  }

  @Override
  public void check(Discipline discipline) {
    checkedRanks(discipline);
  }

  /** Returns the policy's ranks if it has any, and otherwise refuses one that cannot be asked. */
  private Optional<RankTable> checkedRanks(Discipline discipline) {
    Optional<RankTable> ranks = discipline.ranksIfAny(population.scenario());
    if (ranks.isEmpty()) {
      if (!discipline.hasFluidLimit()) {
        discipline.memoryless(population, episode);
      }
      double perSlot = states() * discipline.effort(population.scenario()).nanos();
      problem.size().requireTime(perSlot * episode.slots(), "policy", "a shorter horizon");
    }
    return ranks;
  }

  /**
   * Returns the total of a discipline that has been fitted to the episode. It goes forwards, so
   * that a policy is asked only about counts that it can meet.
   */
  @Override
  public double cost(Discipline discipline, DoubleConsumer progress) {
    Optional<Choices> ranked =
        checkedRanks(discipline).map(ranks -> problem.lister().byRank(ranks, problem.channels()));
    Supplier<Allocator> allocator = Memo.once(() -> discipline.memoryless(population, episode));
    double[] masses = new double[states()];
    masses[start] = 1;
    double total = 0;
    double weight = 1;
    for (int slot = 0; slot < episode.slots(); slot++) {
      Choices choices = ranked.isPresent() ? ranked.get() : ask(allocator.get(), slot, masses);
      for (int state = 0; state < masses.length; state++) {
        total += weight * masses[state] * choices.meanCost(state);
      }
      masses = problem.advance(masses, choices);
      weight *= episode.discount();
      progress.accept((slot + 1.0) / episode.slots());
    }
    double[] finalCosts = problem.lister().means(episode.finalCosts());
    for (int state = 0; state < masses.length; state++) {
      total += weight * masses[state] * finalCosts[state];
    }
    return total;
  }

  private Choices ask(Allocator allocator, int slot, double[] masses) {
    allocator.stayAt(slot);
    return problem.lister().by(allocator, problem.channels(), state -> masses[state] > 0);
  }
}
