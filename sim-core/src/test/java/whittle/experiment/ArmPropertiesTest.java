package whittle.experiment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static whittle.Fixtures.assertAgrees;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.optim.linear.LinearConstraint;
import org.apache.commons.math3.optim.linear.LinearConstraintSet;
import org.apache.commons.math3.optim.linear.LinearObjectiveFunction;
import org.apache.commons.math3.optim.linear.NonNegativeConstraint;
import org.apache.commons.math3.optim.linear.PivotSelectionRule;
import org.apache.commons.math3.optim.linear.Relationship;
import org.apache.commons.math3.optim.linear.SimplexSolver;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import whittle.model.Arm;
import whittle.model.Population;
import whittle.model.Scenario;
import whittle.model.Ties;
import whittle.policy.Policy;

/** Seeded random arms, from dense ones to those in which every move is certain. */
class ArmPropertiesTest {
  private static Scenario randomScenario(Random random, int mostStates) {
    Arm[] arms =
        Stream.generate(() -> TestArms.random(random, mostStates))
            .limit(1 + random.nextInt(2))
            .toArray(Arm[]::new);
    return Scenario.builder().arms(arms).alpha((1 + random.nextInt(20)) / 20.0).build();
  }

  static IntStream seeds() {
    return IntStream.range(0, 1_500).map(seed -> seed * 7_919);
  }

  @Test
  void theBoundIsThatOfALinearProgramme() {
    seeds()
        .forEach(
            seed -> {
              Scenario scenario = randomScenario(new Random(seed), 9);
              assertThat(Analysis.bound(scenario))
                  .as("seed " + seed)
                  .isCloseTo(linearProgramme(scenario), within(1e-6));
            });
  }

  private static double linearProgramme(Scenario scenario) {
    List<Arm> arms = scenario.classes().stream().map(each -> each.arm().orElseThrow()).toList();
    int size = 2 * arms.stream().mapToInt(Arm::states).sum();
    double[] costs = new double[size];
    double[] service = new double[size];
    List<LinearConstraint> constraints = new ArrayList<>();
    int first = 0;
    for (Arm arm : arms) {
      double[][] balance = new double[arm.states()][size];
      double[] mass = new double[size];
      for (int row = 0; row < 2 * arm.states(); row++) {
        costs[first + row] = arm.cost(row / 2, row % 2 == 1);
        service[first + row] = row % 2;
        mass[first + row] = 1;
        for (int to = 0; to < arm.states(); to++) {
          balance[to][first + row] =
              arm.transitions(row / 2, row % 2 == 1)[to] - (to == row / 2 ? 1 : 0);
        }
      }
      Arrays.stream(balance)
          .skip(1)
          .forEach(row -> constraints.add(new LinearConstraint(row, Relationship.EQ, 0)));
      constraints.add(new LinearConstraint(mass, Relationship.EQ, 1.0 / arms.size()));
      first += 2 * arm.states();
    }
    constraints.add(new LinearConstraint(service, Relationship.EQ, scenario.alpha()));
    return new SimplexSolver(1e-9, 10, 1e-11)
        .optimize(
            new LinearObjectiveFunction(costs, 0),
            new LinearConstraintSet(constraints),
            new NonNegativeConstraint(true),
            PivotSelectionRule.BLAND)
        .getValue();
  }

  @ParameterizedTest
  @CsvSource({"0.9, 0.9, 1e-6", "1, 0.999999, 2e-3"})
  void theIndexIsThatOfBisection(double asked, double discount, double tolerance) {
    long checked =
        seeds()
            .limit(300)
            .mapToLong(
                seed -> {
                  Arm arm = TestArms.random(new Random(seed), 6);
                  double[] index =
                      Analysis.index(Scenario.builder().arms(arm).build(), asked).index()[0];
                  for (int state = 0; state < index.length; state++) {
                    double low = -1e3;
                    double high = 1e3;
                    while (high - low > 1e-8) {
                      double middle = (low + high) / 2;
                      boolean served = bestPolicy(arm, middle, discount)[state];
                      low = served ? middle : low;
                      high = served ? high : middle;
                    }
                    assertThat(Math.max(-1e3, Math.min(index[state], 1e3)))
                        .as("seed " + seed)
                        .isCloseTo(low, within(tolerance * (1 + Math.abs(low))));
                  }
                  return index.length;
                })
            .sum();
    assertThat(checked).isGreaterThan(800);
  }

  /** Plain policy iteration, which shares nothing with the index's algorithm. */
  private static boolean[] bestPolicy(Arm arm, double price, double discount) {
    int states = arm.states();
    boolean[] served = new boolean[states];
    boolean improved = true;
    for (int round = 0; improved && round < 50; round++) {
      double[][] system = new double[states][];
      double[] costs = new double[states];
      for (int state = 0; state < states; state++) {
        system[state] =
            Arrays.stream(arm.transitions(state, served[state]))
                .map(chance -> -discount * chance)
                .toArray();
        system[state][state] += 1;
        costs[state] = arm.cost(state, served[state]) + (served[state] ? price : 0);
      }
      var values =
          new LUDecomposition(new Array2DRowRealMatrix(system))
              .getSolver()
              .solve(new ArrayRealVector(costs));
      values.mapSubtractToSelf(values.getEntry(0));
      improved = false;
      for (int state = 0; state < states; state++) {
        double advantage =
            arm.cost(state, false)
                - arm.cost(state, true)
                - price
                + discount
                    * values.dotProduct(
                        new ArrayRealVector(arm.transitions(state, false))
                            .subtract(new ArrayRealVector(arm.transitions(state, true))));
        improved |= served[state] != advantage > 0;
        served[state] = advantage > 0;
      }
    }
    return served;
  }

  @Test
  void theOptimumLiesBetweenTheBoundAndEveryPolicy() {
    seeds()
        .limit(250)
        .forEach(
            seed -> {
              Random random = new Random(seed);
              Population population =
                  randomScenario(random, 4).population(3, 1 + random.nextInt(3));
              ExactSolver solver = new ExactSolver(population);
              double optimum = solver.optimalCost();
              assertThat(optimum)
                  .as("seed " + seed)
                  .isGreaterThan(Analysis.bound(population.scenario()) - 1e-7);
              boolean indexable = Analysis.index(population.scenario(), 1).notes().isEmpty();
              for (String policy :
                  List.of("myopic", "random", "lp-priority", indexable ? "whittle" : "random")) {
                assertThat(solver.cost(Policy.named(policy), Ties.RANDOM))
                    .as("seed " + seed)
                    .isGreaterThan(optimum - 1e-7);
              }
            });
  }

  @Test
  @Tag("slow")
  void bothEnginesHaveTheExactCost() {
    seeds()
        .limit(40)
        .forEach(
            seed -> {
              Population population = randomScenario(new Random(seed), 4).population(4, 2);
              Policy policy = Policy.named(seed % 2 == 0 ? "myopic" : "lp-priority");
              double exact = Analysis.exactCost(population, policy, Ties.RANDOM);
              for (EngineType engine : List.of(EngineType.USERS, EngineType.COUNTS)) {
                SimulationResult result =
                    Simulation.builder()
                        .policy(policy)
                        .engine(engine)
                        .replications(100)
                        .warmup(600)
                        .slots(600)
                        .build()
                        .run(population);
                assertAgrees(result.cost(), exact, 1e-9, 0.15);
                result
                    .gap()
                    .ifPresent(gap -> assertAgrees(gap, exact - result.bound(), 1e-6, 0.15));
              }
            });
  }

  @Test
  void relabellingTheStatesChangesNothing() {
    seeds()
        .limit(500)
        .forEach(
            seed -> {
              Random random = new Random(seed);
              Arm arm = TestArms.random(random, 8);
              List<Integer> order =
                  new ArrayList<>(IntStream.range(0, arm.states()).boxed().toList());
              Collections.shuffle(order, random);
              Scenario one = Scenario.builder().arms(arm).alpha(0.35).build();
              Scenario other =
                  Scenario.builder().arms(TestArms.renumbered(arm, order)).alpha(0.35).build();
              assertThat(Analysis.bound(other))
                  .as("seed " + seed)
                  .isCloseTo(Analysis.bound(one), within(1e-9));
              double[] index =
                  Arrays.stream(Analysis.index(one, 1).index()[0]).map(Math::atan).toArray();
              assertThat(
                      Arrays.stream(Analysis.index(other, 1).index()[0]).map(Math::atan).toArray())
                  .as("seed " + seed)
                  .containsExactly(
                      order.stream()
                          .limit(index.length)
                          .mapToDouble(state -> index[state])
                          .toArray(),
                      within(1e-6));
            });
  }
}
