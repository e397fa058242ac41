package whittle.experiment;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import whittle.model.Arm;
import whittle.model.Scenario;

/** Seeded arms, and the changes to an arm that should change no result. */
final class TestArms {
  private TestArms() {}

  static Arm random(Random random, int mostStates) {
    int states = 2 + random.nextInt(mostStates - 1);
    int entries = new int[] {1, 2, 2, 3, 20}[random.nextInt(5)];
    double[][][] rows = new double[2][states][states];
    for (double[][] matrix : rows) {
      for (double[] row : matrix) {
        int[] weights = random.ints(entries, 1, 10).toArray();
        Arrays.stream(weights)
            .forEach(
                weight ->
                    row[random.nextInt(states)] += (double) weight / Arrays.stream(weights).sum());
      }
    }
    return Arm.ofCosts(
        rows[0],
        rows[1],
        random.doubles(states, -1, 1).toArray(),
        random.doubles(states, -1, 1).toArray());
  }

  interface Chance {
    double of(int from, boolean served, int to);
  }

  interface Cost {
    double of(int state, boolean served);
  }

  static Arm of(int states, Chance chance, Cost cost) {
    double[][][] rows = new double[2][states][states];
    double[][] costs = new double[2][states];
    for (int action = 0; action < 2; action++) {
      for (int from = 0; from < states; from++) {
        costs[action][from] = cost.of(from, action == 1);
        for (int to = 0; to < states; to++) {
          rows[action][from][to] = chance.of(from, action == 1, to);
        }
      }
    }
    return Arm.ofCosts(rows[0], rows[1], costs[0], costs[1]);
  }

  /** Every move is possible, and the higher the power, the fewer are likely. */
  static Arm dense(Random random, int states, int power) {
    double[][] weights = new double[2 * states][];
    Arrays.setAll(
        weights, row -> random.doubles(states).map(u -> 0.002 + Math.pow(u, power)).toArray());
    double[] sums = Arrays.stream(weights).mapToDouble(row -> Arrays.stream(row).sum()).toArray();
    double[] costs = random.doubles(2L * states).toArray();
    return of(
        states,
        (from, served, to) ->
            weights[2 * from + (served ? 1 : 0)][to] / sums[2 * from + (served ? 1 : 0)],
        (state, served) -> costs[2 * state + (served ? 1 : 0)]);
  }

  private static Chance chances(Arm arm) {
    double[][] rows = new double[2 * arm.states()][];
    Arrays.setAll(rows, row -> arm.transitions(row / 2, row % 2 == 1));
    return (from, served, to) -> rows[2 * from + (served ? 1 : 0)][to];
  }

  /** State i of the result is the one at place i of the order. */
  static Arm renumbered(Arm arm, List<Integer> order) {
    Chance old = chances(arm);
    return of(
        arm.states(),
        (from, served, to) -> old.of(order.get(from), served, order.get(to)),
        (state, served) -> arm.cost(order.get(state), served));
  }

  /** Adds a last state that nothing leads to, and that leads to state 0 or only to itself. */
  static Arm withUnreachable(Arm arm, double ifIdle, double ifServed, boolean absorbing) {
    int last = arm.states();
    Chance old = chances(arm);
    return of(
        last + 1,
        (from, served, to) ->
            from == last
                ? (to == (absorbing ? last : 0) ? 1 : 0)
                : to == last ? 0 : old.of(from, served, to),
        (state, served) -> state < last ? arm.cost(state, served) : served ? ifServed : ifIdle);
  }

  static Arm withCost(Arm arm, int where, boolean action, double cost) {
    return of(
        arm.states(),
        chances(arm),
        (state, served) -> state == where && served == action ? cost : arm.cost(state, served));
  }

  /** Stays put in all but this share of the slots, which changes no long-run average. */
  static Arm slowed(Arm arm, double share) {
    Chance old = chances(arm);
    return of(
        arm.states(),
        (from, served, to) -> share * old.of(from, served, to) + (from == to ? 1 - share : 0),
        arm::cost);
  }

  static Scenario scenario(Arm arm, double alpha) {
    return Scenario.builder().arms(arm).alpha(alpha).build();
  }
}
