package whittle.cli.study;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.DoubleAdder;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;
import whittle.internal.guard.Heap;
import whittle.internal.threads.Parallel;

/** Runs the tasks of a study that its directory does not hold yet. */
public final class Sweep {
  private final Study study;
  private final Grid grid;
  private final StudyDirectory directory;

  /** Every task, the costliest first. */
  private final int[] tasks;

  public Sweep(Study study, StudyDirectory directory) {
    this.study = study;
    this.grid = study.grid();
    this.directory = directory;
    this.tasks =
        IntStream.range(0, grid.tasks())
            .boxed()
            .sorted(Comparator.comparingDouble(task -> -work(task)))
            .mapToInt(task -> task)
            .toArray();
  }

  /** Runs one shard, and returns how many tasks that took. */
  public int run(Shard shard, DoubleConsumer progress) {
    int[] shards = deal(shard.count());
    int[] todo =
        Arrays.stream(tasks)
            .filter(task -> shards[task] == shard.index() && !isStored(task))
            .toArray();
    double total = Arrays.stream(todo).mapToDouble(this::work).sum();
    int atOnce =
        (int)
            Math.max(
                1,
                Math.min(Math.min(study.threads(), todo.length), Heap.fitting(study.mostBytes())));
    DoubleAdder done = new DoubleAdder();
    AtomicInteger ran = new AtomicInteger();
    Parallel.forEach(
        todo.length,
        atOnce,
        i -> {
          int task = todo[i];
          // Another process may have done it meanwhile.
          if (!isStored(task)) {
            Grid.Point point = grid.point(task / grid.replications());
            int replication = task % grid.replications();
            DoubleConsumer partial =
                fraction -> progress.accept((done.sum() + fraction * work(task)) / total);
            Study.Planned planned =
                study.plan(point, replication, study.threads() / atOnce, partial);
            directory.store(point, replication, planned.run().get());
            ran.incrementAndGet();
          }
          done.add(work(task));
        });
    return ran.get();
  }

  /** Returns how many tasks have no file. It opens none, since every shard asks. */
  public int missingTasks() {
    Set<String> files = directory.taskFiles();
    return (int)
        Arrays.stream(tasks)
            .filter(
                task ->
                    !files.contains(
                        StudyDirectory.fileName(
                            grid.point(task / grid.replications()), task % grid.replications())))
            .count();
  }

  /** Returns which of so many shards have a task left. */
  public List<Integer> shardsWithWork(int count) {
    int[] shards = deal(count);
    return Arrays.stream(tasks)
        .filter(task -> !isStored(task))
        .map(task -> shards[task])
        .distinct()
        .sorted()
        .boxed()
        .toList();
  }

  /** Gives each task to the shard with the least work so far. What is done plays no part. */
  private int[] deal(int count) {
    double[] loads = new double[Math.min(count, tasks.length)];
    PriorityQueue<Integer> lightest =
        new PriorityQueue<>(
            Comparator.<Integer>comparingDouble(shard -> loads[shard])
                .thenComparing(shard -> shard));
    IntStream.range(0, loads.length).forEach(lightest::add);
    int[] shards = new int[tasks.length];
    for (int task : tasks) {
      int shard = lightest.remove();
      shards[task] = shard;
      loads[shard] += work(task);
      lightest.add(shard);
    }
    return shards;
  }

  private double work(int task) {
    return study.work(task / grid.replications());
  }

  private boolean isStored(int task) {
    return directory
        .load(grid.point(task / grid.replications()), task % grid.replications())
        .isPresent();
  }
}
