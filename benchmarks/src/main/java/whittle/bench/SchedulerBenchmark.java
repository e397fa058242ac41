package whittle.bench;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import whittle.model.Ties;
import whittle.policy.Scheduler;

/** The choice of M users alone, from steady-state queues of the reference scenario. */
@State(Scope.Thread)
public class SchedulerBenchmark extends Harness {
  /** Small inputs rotate through this many users, so that no branch predictor can learn them. */
  private static final int USERS_IN_ROTATION = 200_000;

  @Param("1000000")
  public int users;

  @Param({"counting", "sort", "radix", "heap", "quickselect"})
  public String method;

  private int[][] inputs;
  private int[] classes;
  private int[] chosen;
  private Method selector;
  private int turn;

  /** A way to fill an array with the users to serve. */
  private interface Method {
    void select(int[] queues, int[] classes, int[] chosen);
  }

  /** Also checks that the method picks distinct users of the highest ranks. */
  @Setup
  public void settle() {
    int copies = Math.max(1, USERS_IN_ROTATION / users);
    var setup = Workload.setup("reference", (long) users * copies, "whittle");
    int[][] queues = Workload.settledQueues(setup);
    int[][] ranks = setup.ranks().ranks();
    classes = IntStream.range(0, users).map(user -> user < users / 2 ? 0 : 1).toArray();
    SplittableRandom random = new SplittableRandom(Workload.SEED);
    inputs = new int[copies][];
    Arrays.setAll(
        inputs,
        copy ->
            Arrays.stream(classes).map(k -> queues[k][random.nextInt(queues[k].length)]).toArray());
    chosen = new int[users / 2];
    Selectors usual = new Selectors(ranks, users);
    selector =
        switch (method) {
          case "counting" ->
              new Scheduler(
                      setup.population().scenario(), setup.policy(), Ties.RANDOM, Workload.SEED)
                  ::select;
          case "sort" -> usual::sort;
          case "radix" -> usual::radix;
          case "heap" -> usual::heap;
          case "quickselect" -> usual::quickselect;
          default -> throw new IllegalArgumentException("no method is called " + method);
        };
    selector.select(inputs[0], classes, chosen);
    int[] all =
        IntStream.range(0, users).map(user -> ranks[classes[user]][inputs[0][user]]).toArray();
    int[] picked = Arrays.stream(chosen).distinct().map(user -> all[user]).sorted().toArray();
    if (!Arrays.equals(picked, Arrays.stream(all).sorted().skip(users - chosen.length).toArray())) {
      throw new IllegalStateException(method + " did not pick the highest ranks");
    }
  }

  @Benchmark
  public int[] select() {
    turn = turn + 1 == inputs.length ? 0 : turn + 1;
    selector.select(inputs[turn], classes, chosen);
    return chosen;
  }
}
