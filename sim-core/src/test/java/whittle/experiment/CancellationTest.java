package whittle.experiment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static whittle.Fixtures.REFERENCE;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import whittle.model.Scenario;
import whittle.model.Start;
import whittle.model.Ties;
import whittle.policy.Policy;

class CancellationTest {
  static Stream<Arguments> endlessWork() {
    Simulation.Builder endless = Simulation.builder().slots(1_000_000_000_000L).threads(2);
    Simulation one = endless.build();
    Simulation several = endless.replications(4).build();
    Simulation users =
        endless.replications(1).engine(EngineType.USERS).kernel(KernelType.SCALAR).build();
    Scenario large = Scenario.builder().buffer(30_000).alpha(0.3).build();
    return Stream.of(
        work("counts", () -> one.run(REFERENCE.population(1_000_000_000))),
        work("users", () -> users.run(REFERENCE.population(200_000))),
        work("replications", () -> several.run(REFERENCE.population(100))),
        work("converge", () -> several.converge(REFERENCE, 0.05, 100, 1_000)),
        work("gap", () -> Simulation.builder().paths(100_000_000).build().gap(REFERENCE, 100_000)),
        work(
            "fluid",
            () -> Analysis.fluid(large, Policy.RANDOM, Ties.RANDOM, Start.FULL, 0.05, 1_000_000)),
        work(
            "optimal",
            () -> Analysis.optimalCost(Scenario.builder().buffer(900).build().population(2))),
        work(
            "bound of an episode",
            () -> Episode.of(1_000).bound(Scenario.builder().alpha(0.3).build())),
        work(
            "episodes",
            () ->
                Episode.of(100)
                    .simulate(
                        REFERENCE.population(10_000),
                        Simulation.builder().replications(1_000_000).build())),
        work("index", () -> Analysis.index(TestArms.dense(new Random(1), 1_500, 1))),
        work(
            "stepping",
            () -> {
              try (Stepper stepper =
                  Simulation.builder().build().stepper(REFERENCE.population(10))) {
                while (true) {
                  stepper.step(new double[10]);
                }
              }
            }));
  }

  private static Arguments work(String name, Runnable work) {
    return Arguments.of(name, work);
  }

  /** The limit only keeps a failure from hanging the build. */
  @ParameterizedTest(name = "{0}")
  @MethodSource("endlessWork")
  @Timeout(120)
  void anInterruptEndsTheWorkAndStaysSet(String name, Runnable work) throws InterruptedException {
    List<Object> end = new ArrayList<>();
    Thread thread =
        new Thread(
            () -> {
              try {
                work.run();
              } catch (RuntimeException thrown) {
                end.add(thrown.getClass());
                end.add(Thread.currentThread().isInterrupted());
              }
            });
    thread.setDaemon(true);
    thread.start();
    Thread.sleep(200);
    thread.interrupt();
    thread.join();
    assertThat(end).containsExactly(CancellationException.class, true);
  }

  @Test
  @Timeout(120)
  void aFailedReplicationEndsTheOthers() {
    AtomicInteger made = new AtomicInteger();
    Policy policy =
        Policy.ofScores(
            "mine",
            context -> {
              double score = made.incrementAndGet() == 2 ? Double.NaN : 0;
              return (slot, states, served, scores) -> scores[0] = score;
            });
    Simulation simulation =
        Simulation.builder()
            .policy(policy)
            .slots(1_000_000_000_000L)
            .replications(2)
            .threads(2)
            .build();
    assertThatThrownBy(() -> simulation.run(REFERENCE.population(10))).hasMessageContaining("NaN");
    assertThat(Thread.currentThread().isInterrupted()).isFalse();
  }
}
