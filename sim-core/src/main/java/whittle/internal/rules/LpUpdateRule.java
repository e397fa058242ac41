package whittle.internal.rules;

import java.util.Locale;
import java.util.OptionalInt;
import whittle.internal.planning.EpisodeProblem;
import whittle.internal.planning.Replanner;
import whittle.model.InputException;
import whittle.model.Population;
import whittle.model.Scenario;
import whittle.spi.Context;
import whittle.spi.CountsPolicy;

/**
 * Solves the bound again from the present counts, and serves that plan's first slot (Gast, Gaujal
 * and Yan; in the long run, Gast and Narasimha, arXiv:2410.06307).
 *
 * @param lookahead the slots that it plans for; by default 10, or all that an episode has left
 */
public record LpUpdateRule(OptionalInt lookahead) implements CountsRule {
  private static final int USUAL_LOOKAHEAD = 10;
  private static final int MOST_SECONDS_PER_SLOT = 1;
  private static final int MOST_SECONDS_PER_EPISODE = 60;
  private static final String NAME = "lp-update";

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public boolean memoryless() {
    return true;
  }

  @Override
  public void check(Scenario scenario) {
    requireTime(effort(scenario).nanos(), "a slot", MOST_SECONDS_PER_SLOT);
    Replanner.check(scenario, slots());
  }

  private static void requireTime(double nanos, String what, int mostSeconds) {
    if (nanos > mostSeconds * 1e9) {
      throw new InputException(
          "lookahead",
          String.format(
              Locale.ROOT,
              "lp-update would take about %,.0f s for %s here, and the limit is %d; give a shorter"
                  + " lookahead or fewer states, or use lp-priority",
              Math.ceil(nanos / 1e9),
              what,
              mostSeconds));
    }
  }

  @Override
  public Effort effort(Scenario scenario) {
    return new Effort(Replanner.nanos(scenario, slots()), Replanner.bytes(scenario, slots()));
  }

  @Override
  public CountsPolicy start(Context context) {
    Population population = context.population();
    return new PlannedService(population, Replanner.of(population.scenario(), slots()), false);
  }

  private int slots() {
    return lookahead.orElse(USUAL_LOOKAHEAD);
  }

  @Override
  public Rule inEpisode(EpisodeProblem episode) {
    return new InEpisode(episode, Math.min(lookahead.orElse(episode.slots()), episode.slots()));
  }

  private record InEpisode(EpisodeProblem episode, int slots) implements CountsRule {
    @Override
    public String name() {
      return NAME;
    }

    @Override
    public boolean memoryless() {
      return true;
    }

    @Override
    public void check(Scenario scenario) {
      requireTime(
          effort(scenario).nanos() * episode.slots(), "an episode", MOST_SECONDS_PER_EPISODE);
    }

    @Override
    public Effort effort(Scenario scenario) {
      return new Effort(Replanner.nanos(episode, slots), Replanner.bytes(scenario, slots));
    }

    @Override
    public CountsPolicy start(Context context) {
      return new PlannedService(context.population(), Replanner.of(episode, slots), true);
    }
  }
}
