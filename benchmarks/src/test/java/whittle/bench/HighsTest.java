package whittle.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import whittle.experiment.Episode;
import whittle.internal.episode.EpisodeStart;
import whittle.internal.planning.EpisodeProblem;
import whittle.model.Scenario;
import whittle.model.StandardArms;
import whittle.model.Start;
import whittle.model.Ties;

/** scripts/check-python runs this, with a Python that has SciPy. */
@EnabledIfEnvironmentVariable(named = Python.VARIABLE, matches = ".+")
class HighsTest {
  static Stream<Arguments> episodes() {
    Scenario.Builder arms = Scenario.builder().alpha(0.3);
    return Stream.of(
        Arguments.of(Scenarios.named("reference"), Episode.of(15).from(Start.FULL)),
        Arguments.of(Scenarios.named("overloaded"), Episode.of(25, 0.9)),
        Arguments.of(Scenarios.named("fading"), Episode.of(12).from(Start.FULL)),
        Arguments.of(arms.arms(StandardArms.bernoulli(20)).build(), Episode.of(20)),
        Arguments.of(
            arms.arms(StandardArms.age(0.3, 20), StandardArms.belief(0.2, 0.8, 6)).build(),
            Episode.of(80, 0.95)),
        Arguments.of(
            arms.arms(Scenarios.denseArm(20).withFinalCosts(new Random(1).doubles(20).toArray()))
                .build(),
            Episode.of(30, 0.8)));
  }

  @ParameterizedTest
  @MethodSource("episodes")
  void agreesWithOurBound(Scenario scenario, Episode episode) throws IOException {
    EpisodeProblem problem =
        EpisodeStart.unrounded(
            scenario, Ties.RANDOM, episode.start(), episode.horizon(), episode.discount());
    try (Highs highs = Highs.of(scenario, problem)) {
      assertThat(highs.solve(Highs.start(problem))[0])
          .isCloseTo(episode.bound(scenario).bound(), withinPercentage(1e-4));
    }
  }

  @Test
  void agreesWithLpUpdatesPlans() {
    ReplanBenchmark benchmark = new ReplanBenchmark();
    benchmark.solver = "highs";
    benchmark.users = 1_000;
    assertThatCode(benchmark::prepare).doesNotThrowAnyException();
    benchmark.close();
  }
}
