package whittle.internal.rules;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Optional;
import whittle.internal.planning.EpisodeProblem;
import whittle.internal.theory.Ratio;
import whittle.internal.theory.Regret;
import whittle.internal.theory.RelaxedOptimum;
import whittle.model.Scenario;
import whittle.model.Ties;

/** The regret of idling less that of serving, at the bound's multiplier. It needs no index. */
final class LpPriorityRule implements RankRule {
  /** Regrets that are equal but for rounding must tie. */
  private static final MathContext DIGITS = new MathContext(8);

  @Override
  public String name() {
    return "lp-priority";
  }

  @Override
  public List<List<Ratio>> priorities(Scenario scenario) {
    List<Regret> regrets = Regret.of(RelaxedOptimum.of(scenario, Ties.RANDOM));
    return Priorities.table(
        scenario,
        (k, arm) -> {
          Regret own = regrets.get(k);
          return state -> new BigDecimal(own.advantage(state), DIGITS);
        });
  }

  /** A channel that would stay unused has no price, so service need only gain something. */
  @Override
  public Optional<Ratio> idleAtOrBelow(Scenario scenario) {
    return Optional.of(
        Ratio.of(new BigDecimal(-RelaxedOptimum.of(scenario, Ties.RANDOM).multiplier(), DIGITS)));
  }

  @Override
  public Rule inEpisode(EpisodeProblem episode) {
    return new FluidPriorityRule(name(), episode);
  }
}
