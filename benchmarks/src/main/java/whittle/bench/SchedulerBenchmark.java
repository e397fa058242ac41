package whittle.bench;

import java.util.Arrays;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import whittle.model.Ties;
import whittle.policy.Policy;
import whittle.policy.Scheduler;

/** The choice of M users alone, from steady-state queues of the reference scenario. */
@State(Scope.Thread)
public class SchedulerBenchmark extends Harness {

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
  public void reachSteadyState() {
    Snapshots snapshots = Snapshots.of(users);
    var setup = snapshots.setup();
    int[][] ranks = setup.ranks().ranks();
    classes = snapshots.classes();
    inputs = snapshots.queues();
    chosen = new int[users / 2];
    Selectors usual = new Selectors(ranks, users);
    selector =
        switch (method) {
          case "counting" ->
              new Scheduler(
                      setup.population().scenario(), Policy.WHITTLE, Ties.RANDOM, Workload.SEED)
                  ::select;
          case "sort" -> usual::sort;
          case "radix" -> usual::radix;
          case "heap" -> usual::heap;
          case "quickselect" -> usual::quickselect;
          default -> throw new IllegalArgumentException("no method is called " + method);
        };
    selector.select(inputs[0], classes, chosen);
    snapshots.check(method, Arrays.stream(chosen));
  }

  @Benchmark
  public int[] select() {
    turn = turn + 1 == inputs.length ? 0 : turn + 1;
    selector.select(inputs[turn], classes, chosen);
    return chosen;
  }
}
