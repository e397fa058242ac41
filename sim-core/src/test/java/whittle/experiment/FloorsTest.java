package whittle.experiment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import whittle.Fixtures;
import whittle.internal.fluid.Attractors;
import whittle.internal.selection.Discipline;
import whittle.model.InitialState;
import whittle.model.Population;
import whittle.model.Scenario;
import whittle.model.Start;
import whittle.model.Ties;
import whittle.policy.Policy;

class FloorsTest {
  private static final Simulation MAX_WEIGHT =
      Simulation.builder().policy(Policy.MAX_WEIGHT).slots(2_000).build();

  @Test
  void aRowFarFromEveryFloorIsWarnedOf() {
    GapLaws laws = new GapLaws(Fixtures.REFERENCE, MAX_WEIGHT);
    GapLaw law = laws.anywhere();
    long users = 10_000_000_000L;
    Population population = Fixtures.REFERENCE.population(users);
    assertThat(laws.against(law, users, MAX_WEIGHT.run(population))).isEmpty();
    SimulationResult elsewhere =
        MAX_WEIGHT.run(Scenario.builder().alpha(0.45).build().population(users));
    assertThat(laws.against(law, users, elsewhere).orElseThrow())
        .contains("not the floor of 0.2000");
  }

  @Test
  void theRunsOwnStartIsFollowedThoughTheSearchHasNoWorkToSpend() {
    Scenario cycling = Scenario.builder().arms(Fixtures.arm("three-states")).alpha(0.4).build();
    assertThat(
            new Attractors(cycling, Discipline.of(Policy.WHITTLE, Ties.RANDOM), 0)
                .principal(InitialState.of(Start.EMPTY))
                .orElseThrow()
                .excess())
        .isCloseTo(0.009598, within(1e-6));
  }
}
