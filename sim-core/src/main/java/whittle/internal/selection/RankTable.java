package whittle.internal.selection;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import whittle.internal.arm.ClassModel;
import whittle.internal.arm.Dynamics;
import whittle.internal.rules.RankRule;
import whittle.internal.theory.Ranks;
import whittle.internal.theory.Ratio;
import whittle.model.InputException;
import whittle.model.Scenario;
import whittle.model.Ties;

/**
 * A rank policy with its tie rule folded in. Users of higher rank are served first, and those of
 * one rank are equally likely to be.
 *
 * @param ranks by class and state, from 0 to {@code size - 1}
 * @param lowestServed users of a lower rank are left idle, even if channels are; up to {@code size}
 */
public record RankTable(int[][] ranks, int size, int lowestServed) {
  static RankTable of(Scenario scenario, RankRule rule, Ties ties) {
    requireRule(scenario, ties);
    List<List<Ratio>> priorities = rule.priorities(scenario);
    Optional<Ratio> floor = scenario.atMost() ? rule.idleAtOrBelow(scenario) : Optional.empty();
    int[][] ranks = Ranks.of(priorities);
    return of(
        scenario, ranks, floor.map(each -> Ranks.upTo(priorities, ranks, each)).orElse(0), ties);
  }

  /** Returns the ranks of the tie rule alone. */
  public static RankTable ofTies(Scenario scenario, Ties ties) {
    return of(
        scenario,
        IntStream.range(0, scenario.classes().size())
            .mapToObj(k -> new int[scenario.states(k)])
            .toArray(int[][]::new),
        0,
        ties);
  }

  private static RankTable of(Scenario scenario, int[][] ranks, int idleRanks, Ties ties) {
    if (ties == Ties.RANDOM) {
      return new RankTable(
          ranks,
          Arrays.stream(ranks).flatMapToInt(Arrays::stream).max().orElseThrow() + 1,
          idleRanks);
    }
    List<ClassModel> models = ClassModel.inTurn(scenario);
    long[][] keys = new long[ranks.length][];
    for (int k = 0; k < ranks.length; k++) {
      keys[k] = new long[ranks[k].length];
      Dynamics arm = models.get(k).arm();
      for (int state = 0; state < keys[k].length; state++) {
        keys[k][state] = key(ranks[k][state], arm.level(state), ties);
      }
    }
    long[] order = Arrays.stream(keys).flatMapToLong(Arrays::stream).sorted().distinct().toArray();
    return new RankTable(
        Arrays.stream(keys)
            .map(
                row ->
                    Arrays.stream(row).mapToInt(key -> Arrays.binarySearch(order, key)).toArray())
            .toArray(int[][]::new),
        order.length,
        (int)
            Arrays.stream(order)
                .filter(key -> key < key(idleRanks, 0, ties) + Integer.MIN_VALUE)
                .count());
  }

  /** Refuses a tie rule that has no meaning in the scenario. */
  public static void requireRule(Scenario scenario, Ties ties) {
    if (ties != Ties.RANDOM && !scenario.hasQueues()) {
      throw new InputException(
          "ties",
          "this rule compares queue lengths, which an arm does not have; use random, or order the"
              + " states in a policy table");
    }
  }

  private static long key(int rank, int queue, Ties ties) {
    int second =
        switch (ties) {
          case RANDOM -> 0;
          case LONGEST -> queue;
          case SHORTEST -> -queue;
        };
    return ((long) rank << Integer.SIZE) + second;
  }
}
