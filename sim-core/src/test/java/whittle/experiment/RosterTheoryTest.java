package whittle.experiment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import whittle.Fixtures;
import whittle.model.Arm;
import whittle.model.ArrivalLaw;
import whittle.model.Bursts;
import whittle.model.Fading;
import whittle.model.Population;
import whittle.model.QueueState;
import whittle.model.Roster;
import whittle.model.Scenario;
import whittle.model.StandardArms;
import whittle.model.Ties;
import whittle.model.User;
import whittle.policy.Policy;

class RosterTheoryTest {
  @ParameterizedTest
  @CsvSource({"100, false", "86, true", "60, false"})
  void twoRepeatedClassesHaveTheirBound(int channels, boolean onBreakpoint) {
    Scenario roster = TestRosters.reference(200).population(channels).scenario();
    BoundResult expected =
        Analysis.relaxed(Fixtures.REFERENCE.population(200, channels).scenario(), Ties.RANDOM);
    BoundResult found = Analysis.relaxed(roster, Ties.RANDOM);
    assertThat(roster.classes()).hasSize(2);
    assertThat(found.bound()).isCloseTo(expected.bound(), within(1e-14));
    assertThat(found.multiplier()).isEqualTo(expected.multiplier());
    assertThat(found.onBreakpoint()).isEqualTo(onBreakpoint);
  }

  @Test
  void differentUsersHaveTheIndicesAndBoundOfAsManyClasses() {
    Random random = new Random(4);
    Arm[] arms =
        Stream.generate(() -> TestArms.random(random, 6)).distinct().limit(60).toArray(Arm[]::new);
    Scenario classes = Scenario.builder().arms(arms).build().population(60, 17).scenario();
    Scenario roster =
        TestRosters.of(Arrays.stream(arms).map(User::of).toList()).population(17).scenario();
    assertThat(Analysis.index(roster, 1).index()).isDeepEqualTo(Analysis.index(classes, 1).index());
    assertThat(Analysis.index(roster, 0.9).ranks())
        .isDeepEqualTo(Analysis.index(classes, 0.9).ranks());
    assertThat(Analysis.bound(roster)).isCloseTo(Analysis.bound(classes), within(1e-12));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void neitherTheOrderOfTheRowsNorTheThreadsChangeABit(boolean queues) {
    List<User> users = queues ? TestRosters.queues(40, 1) : TestRosters.twoState(600, 1);
    List<User> shuffled = new ArrayList<>(users);
    Collections.shuffle(shuffled, new Random(2));
    Roster one = TestRosters.of(Roster.builder().buffer(5).threads(1), users);
    Roster other = TestRosters.of(Roster.builder().buffer(5).threads(3), shuffled);
    assertThat(Analysis.bound(other.population(13).scenario()))
        .isEqualTo(Analysis.bound(one.population(13).scenario()));
    assertThat(indicesById(other)).isEqualTo(indicesById(one));
  }

  private static Map<String, String> indicesById(Roster roster) {
    IndexResult result = Analysis.index(roster.population(1).scenario(), 1);
    return IntStream.range(0, roster.users())
        .boxed()
        .collect(
            Collectors.toMap(
                roster::id,
                user ->
                    Arrays.toString(result.index()[roster.userClass(user)])
                        + Arrays.toString(result.ranks()[roster.userClass(user)])));
  }

  @Test
  void aWeightMultipliesAnArmsIndexAndItsCosts() {
    Arm arm = StandardArms.age(0.5, 12);
    Scenario heavy =
        TestRosters.of(List.of(User.of(arm).weight(3).count(4))).population(1).scenario();
    assertThat(Analysis.index(heavy)[0])
        .containsExactly(
            Arrays.stream(Analysis.index(arm)).map(index -> 3 * index).toArray(), within(1e-12));
    assertThat(Analysis.bound(heavy))
        .isCloseTo(3 * Analysis.bound(TestArms.scenario(arm, 0.25)), within(1e-12));
    Arm paid = StandardArms.belief(0.2, 0.8, 1);
    Scenario two =
        TestRosters.of(List.of(User.of(paid), User.of(paid).weight(10))).population(1).scenario();
    assertThat(Policy.named("myopic").ranks(two)).isDeepEqualTo(new int[][] {{0, 1}, {2, 3}});
  }

  @Test
  void aUserWithNoIndexIsNamed() {
    Population population =
        TestRosters.of(
                List.of(
                    User.of(StandardArms.age(0.5, 3)),
                    User.of(Fixtures.arm("not-indexable")).id("Ada L.")))
            .population(1);
    assertThatThrownBy(() -> Simulation.builder().build().check(population))
        .hasMessageContaining("user \"Ada L.\" is not indexable");
    assertThat(Analysis.index(population.scenario(), 1).notes())
        .singleElement()
        .asString()
        .startsWith("User \"Ada L.\"");
  }

  @Test
  void eachPassTellsOfItsProgressUpToItsEnd() {
    Map<String, Double> last = new ConcurrentHashMap<>();
    Analysis.bound(
        TestRosters.of(
                Roster.builder().threads(2).progress(last::put), TestRosters.twoState(300, 1))
            .population(30)
            .scenario());
    assertThat(last)
        .containsOnlyKeys("index", "price", "bound")
        .allSatisfy((task, fraction) -> assertThat(fraction).isOne());
  }

  @Test
  void aSmallArmComesBackWhole() {
    Arm arm = StandardArms.bernoulli(3).withFinalRewards(1, 2, 3, 4, 5, 6);
    Arm costly = StandardArms.age(1, 2);
    assertThat(
            TestRosters.of(List.of(User.of(arm), User.of(costly), User.of(arm)))
                .population(1)
                .scenario()
                .classes())
        .extracting(each -> each.arm().orElseThrow())
        .containsExactly(arm, costly);
  }

  @Test
  void usersAreNumberedThroughTheRows() {
    User queue = User.of(3, ArrivalLaw.uniform(), Fading.onOff(0.1, 0.5), Bursts.onOff(0.2, 0.3));
    Roster roster =
        TestRosters.of(
            List.of(
                queue.id("a").count(2).queue(4),
                queue.weight(2),
                queue.id("c").queue(2).rateNow(3).on(false)));
    assertThat(IntStream.range(0, 4).mapToObj(roster::id)).containsExactly("a#1", "a#2", "2", "c");
    assertThat(IntStream.range(0, 4).map(roster::userClass)).containsExactly(0, 0, 1, 0);
    assertThat(roster.queue(1)).hasValue(4);
    assertThat(roster.state(1)).isEmpty();
    assertThat(roster.population(1).scenario().queueStates(0).get(roster.state(3).orElseThrow()))
        .isEqualTo(new QueueState(2, 3, false));
  }

  @Test
  void idsThatCollideAreRefused() {
    User user = User.of(StandardArms.age(0.5, 3));
    assertThatThrownBy(() -> TestRosters.of(List.of(user.id("2"), user)))
        .hasMessageContaining("row 1 has this id too");
    assertThatThrownBy(() -> TestRosters.of(List.of(user.id("a#2"), user.id("a").count(2))))
        .hasMessageContaining("\"a#2\"");
    // These two have one hash.
    assertThat(
            TestRosters.of(
                    List.of(user.id("Aa"), user.id("BB"), user.id("a#3"), user.id("a").count(2)))
                .users())
        .isEqualTo(5);
  }
}
