package whittle.experiment;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import whittle.Fixtures;
import whittle.experiment.ChannelsResult.Verdict;
import whittle.experiment.Target.Kind;
import whittle.model.Arm;
import whittle.model.ArrivalLaw;
import whittle.model.Population;
import whittle.model.Roster;
import whittle.model.StandardArms;
import whittle.model.User;
import whittle.policy.Policy;

class ChannelsTest {
  private static final Population FORTY = Fixtures.REFERENCE.population(40);
  private static final int SEEDS = 60;

  @Test
  void constantArrivalsNeedAChannelForEachPacketsTurn() {
    // Each of six queues gets a packet in every slot and sends three, so two channels give a delay
    // of 2.
    Population population =
        TestRosters.of(List.of(User.of(3, ArrivalLaw.batch(1, 1)).count(6))).population(1);
    ChannelsResult found =
        Simulation.builder()
            .slots(4_000)
            .build()
            .channels(population, new Target(Kind.MEAN_DELAY, 1.7));
    assertThat(found.high()).hasValue(3);
    assertThat(found.low()).hasValue(3);
  }

  @Test
  void runsThatAreTooShortToSettleProveNothing() {
    ChannelsResult found =
        Simulation.builder().slots(50).build().channels(FORTY, new Target(Kind.MEAN_DELAY, 40));
    assertThat(found.verdict()).isEqualTo(Verdict.UNDECIDED);
    assertThat(found.channels()).isEmpty();
  }

  @Test
  void dropsThatAreNeverSeenMeetOnlyATargetThatTheRunCouldTest() {
    Simulation simulation = Simulation.builder().slots(4_000).build();
    assertThat(simulation.channels(FORTY, new Target(Kind.DROP_RATE, 0.01)).channels()).isPresent();
    assertThat(simulation.channels(FORTY, new Target(Kind.DROP_RATE, 1e-9)).verdict())
        .isEqualTo(Verdict.UNDECIDED);
  }

  @Test
  void theFewestPossibleAreFoundWhereMoreChannelsDoHarm() {
    Arm helped = StandardArms.twoState(0.2, 0.2, 0.8, 0.8);
    Arm harmed = StandardArms.twoState(0.8, 0.8, 0.1, 0.1);
    Population population =
        TestRosters.of(List.of(User.of(helped).count(3), User.of(harmed).count(7))).population(1);
    // The reward is 0.62 with no channel, and each of the first three adds 0.06.
    assertThat(Analysis.fewestChannels(population, -0.73)).hasValue(2);
    assertThat(Analysis.fewestChannels(population, -0.81)).isEmpty();
    assertThat(
            Simulation.builder()
                .slots(4_000)
                .build()
                .channels(population, new Target(Kind.COST, -0.73))
                .verdict())
        .isEqualTo(Verdict.MISSED);
  }

  /** The reference queues are critical at 17 channels for 40 users. */
  static Stream<Arguments> searches() {
    Population cell =
        TestRosters.of(Roster.builder().buffer(12), TestRosters.queues(16, 1)).population(1);
    return Stream.of(
        Arguments.of(FORTY, "whittle", Kind.COST, 20, 1.001),
        Arguments.of(FORTY, "whittle", Kind.MEAN_DELAY, 22, 0.998),
        Arguments.of(FORTY, "max-weight", Kind.MEAN_DELAY, 17, 1.04),
        Arguments.of(FORTY, "max-weight", Kind.COST, 17, 0.96),
        Arguments.of(FORTY, "whittle", Kind.DROP_RATE, 17, 0.93),
        Arguments.of(FORTY, "max-weight", Kind.P99, 18, 1),
        Arguments.of(cell, "whittle", Kind.MEAN_DELAY, 5, 1.02),
        Arguments.of(cell, "queue-rate", Kind.MEAN_DELAY, 4, 0.96));
  }

  /** Each target lies a little to one side of what a long run gives at one number of channels. */
  @Tag("slow")
  @ParameterizedTest
  @MethodSource("searches")
  void theIntervalHoldsTheAnswerOfFarLongerRuns(
      Population population, String policy, Kind kind, int channels, double factor) {
    Simulation.Builder options =
        Simulation.builder().policy(Policy.named(policy)).threads(1).engine(EngineType.USERS);
    Simulation.Builder longer = options.seed(-1).slots(1_500_000);
    Simulation truth = (kind == Kind.P99 ? longer.delays(1_000) : longer).build();
    double limit = factor * worst(truth.run(population.withChannels(channels)), kind);
    int answer = factor >= 1 ? channels : channels + 1;
    int neighbour = factor >= 1 ? channels - 1 : channels + 1;
    assertThat(worst(truth.run(population.withChannels(neighbour)), kind) <= limit)
        .isEqualTo(neighbour == answer);

    List<ChannelsResult> found =
        IntStream.range(0, SEEDS)
            .parallel()
            .mapToObj(
                seed ->
                    truth.toBuilder()
                        .seed(1_000L * seed)
                        .slots(16_000)
                        .build()
                        .channels(population, new Target(kind, limit)))
            .toList();
    long held =
        found.stream()
            .filter(
                each ->
                    each.low().orElse(Long.MAX_VALUE) <= answer && answer <= each.high().orElse(0))
            .count();
    double width =
        found.stream()
            .mapToLong(each -> each.high().orElse(99) - each.low().orElse(0))
            .average()
            .orElseThrow();
    System.out.printf(
        "%s, %s: held %d of %d, with a mean width of %.2f%n", policy, kind, held, SEEDS, width);
    assertThat(held).isGreaterThanOrEqualTo(SEEDS * 9 / 10);
    assertThat(width).isLessThan(2);
  }

  private static double worst(SimulationResult run, Kind kind) {
    return (run.users().isEmpty() ? run.classes() : run.users())
        .stream()
            .mapToDouble(
                each ->
                    switch (kind) {
                      case COST -> run.cost().mean();
                      case MEAN_DELAY -> each.meanDelay();
                      case P99 -> each.delays().orElseThrow().p99();
                      case DROP_RATE -> each.dropRate();
                    })
            .max()
            .orElseThrow();
  }
}
