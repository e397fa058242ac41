package whittle.internal.engine.users;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;
import whittle.internal.arm.Cells;
import whittle.internal.arm.ClassModel;
import whittle.internal.engine.DelayCounts;
import whittle.internal.engine.Engine;
import whittle.internal.engine.Ledger;
import whittle.internal.engine.Setup;
import whittle.internal.kernel.Audition;
import whittle.internal.kernel.KernelSet;
import whittle.internal.kernel.Marks;
import whittle.internal.kernel.Work;
import whittle.internal.random.Streams;
import whittle.internal.selection.Discipline;
import whittle.internal.selection.Occupancy;
import whittle.internal.selection.Selector;
import whittle.internal.selection.Strip;
import whittle.internal.threads.WorkerPool;
import whittle.model.Population;

/** Moves every user, held in primitive arrays, in O(N) per slot. */
public final class UsersEngine implements Engine {
  /** Below this, handing work to another thread takes longer than doing it. */
  private static final int LEAST_USERS_PER_THREAD = 50_000;

  private static final int MANY_STATES = 16;

  private final List<List<Block>> classes;
  private final long channels;
  private final Selector selection;
  private final @Nullable DelaySample sample;
  private final Lumping lumping;
  private final Worker[] workers;
  private final WorkerPool pool;
  private final Occupancy present;
  private final Occupancy served;

  /**
   * Places the users. Neither the kernel nor the threads change any result.
   *
   * @param vector whether to move to the vector kernel once it has passed its audition
   * @param delayUsers the most users per class whose packets are followed; 0 for none
   */
  public UsersEngine(Setup setup, long seed, boolean vector, int threads, int delayUsers) {
    this(setup, seed, vector, threads, delayUsers, (strip, marks) -> {});
  }

  /**
   * The watcher sees each strip and its marks just before the users move, unless delays are
   * followed.
   */
  UsersEngine(
      Setup setup,
      long seed,
      boolean vector,
      int threads,
      int delayUsers,
      BiConsumer<Strip, Marks> watcher) {
    Streams streams = new Streams(seed);
    UniformRandomProvider random = streams.next();
    classes =
        IntStream.range(0, setup.models().size())
            .mapToObj(k -> Block.of(setup, k, streams))
            .toList();
    channels = setup.population().channels();
    List<Strip> strips = classes.stream().flatMap(List::stream).map(Block::strip).toList();
    int states = setup.models().stream().mapToInt(ClassModel::states).max().orElseThrow();
    selection =
        setup
            .discipline()
            .selector(
                new Selector.Inputs(
                    setup.population(),
                    setup.optimum(),
                    setup.ranksIfAny(),
                    strips,
                    random,
                    new KernelSet(vector, states)));
    sample = delayUsers > 0 ? new DelaySample(setup, strips, delayUsers) : null;
    present = setup.emptyOccupancy();
    served = setup.emptyOccupancy();
    lumping = new Lumping(setup, vector);
    workers = new Worker[threadsUsed(setup.population(), threads)];
    for (int i = 0; i < workers.length; i++) {
      workers[i] =
          new Worker(
              setup,
              partOf(classes, i, workers.length),
              selection.marker(),
              new KernelSet(vector, states),
              lumping,
              sample == null ? watcher : sample::noteService);
    }
    IntStream.range(0, classes.size()).forEach(this::collect);
    pool = new WorkerPool(List.of(workers));
  }

  /** Returns how many of the threads on offer a population keeps busy. */
  public static int threadsUsed(Population population, int threads) {
    return (int) Math.max(1, Math.min(threads, population.users() / LEAST_USERS_PER_THREAD));
  }

  /** Returns the auditions that decide the kernel for these classes. */
  public static List<Audition> auditions(List<ClassModel> models) {
    return models.stream().map(model -> Audition.of(Mover.lanes(model.arm()))).distinct().toList();
  }

  /** Tells those auditions of a run of so many users times slots on each thread. */
  public static void expectRun(Setup setup, double userSlots) {
    List<Work> classes = setup.models().stream().map(model -> Mover.work(model.arm())).toList();
    boolean wideTie = isWideTie(setup);
    auditions(setup.models()).forEach(audition -> audition.expectRun(userSlots, classes, wideTie));
  }

  /** Returns whether all users are tied, in queues of many lengths, as under {@code random}. */
  static boolean isWideTie(Setup setup) {
    return setup.ranksIfAny().filter(ranks -> ranks.size() == 1).isPresent()
        && setup.models().stream()
            .allMatch(model -> model.arm().isPlainQueue() && model.states() > MANY_STATES);
  }

  /** Returns about how much heap the users of one engine take. */
  public static long bytes(Population population, Discipline discipline, int delayUsers) {
    List<ClassModel> models = ClassModel.of(population.scenario());
    return discipline.bytesPerUser() * population.users()
        + (delayUsers > 0 ? DelaySample.bytes(population, delayUsers) : 0)
        + IntStream.range(0, models.size())
            .mapToLong(k -> Block.bytes(models.get(k).arm(), population.users(k)))
            .sum();
  }

  /** Returns how many users of the class have their packets followed. */
  public static int followedUsers(Population population, int userClass, int delayUsers) {
    return DelaySample.size(population, userClass, delayUsers);
  }

  /**
   * Gives each worker an equal stretch of every class, since classes differ in cost. The first
   * stretch goes to each in turn.
   */
  private static List<Block> partOf(List<List<Block>> classes, int worker, int workers) {
    List<Block> part = new ArrayList<>();
    for (int k = 0; k < classes.size(); k++) {
      long count = classes.get(k).size();
      int turn = Math.floorMod(worker - k, workers);
      part.addAll(
          classes
              .get(k)
              .subList((int) (count * turn / workers), (int) (count * (turn + 1) / workers)));
    }
    return part;
  }

  @Override
  public Occupancy occupancy() {
    if (lumping.stop()) {
      recount();
    }
    return present;
  }

  private void recount() {
    for (Worker worker : workers) {
      worker.recount();
    }
    for (int k = 0; k < classes.size(); k++) {
      collect(k);
    }
  }

  @Override
  public void step(Ledger ledger) {
    if (!lumping.accepts(present)) {
      recount();
    }
    selection.choose(present, channels, served);
    ledger.schedule(present, served);
    pool.run();
    for (int k = 0; k < classes.size(); k++) {
      collect(k);
      for (Worker worker : workers) {
        ledger.drop(k, (double) worker.dropped(k));
      }
    }
    if (sample != null) {
      sample.endSlot();
    }
  }

  /** Sums the workers' counts of one class, in the order of their stretches. */
  private void collect(int userClass) {
    Cells cells = present.cells(userClass);
    cells.clear();
    for (int turn = 0; turn < workers.length; turn++) {
      workers[(turn + userClass) % workers.length].takePlaceAfter(userClass, cells);
    }
  }

  @Override
  public List<DelayCounts> takeDelays() {
    return sample == null ? List.of() : sample.take();
  }

  @Override
  public boolean usedVectors() {
    return Arrays.stream(workers).anyMatch(Worker::usedVectors);
  }

  /** Returns a copy of one class's states. */
  public int[] states(int userClass) {
    return classes.get(userClass).stream()
        .map(Block::strip)
        .flatMapToInt(strip -> IntStream.range(0, strip.users).map(strip::state))
        .toArray();
  }

  @Override
  public void close() {
    pool.close();
  }

  /** Returns the counts that the next slot begins with, which may be right only at the knots. */
  Occupancy lumpedCounts() {
    return present;
  }
}
