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
import whittle.internal.kernel.Bins;
import whittle.internal.kernel.Histogram;
import whittle.internal.kernel.KernelProvider;
import whittle.internal.kernel.Kernels;
import whittle.internal.kernel.ServiceMask;
import whittle.internal.random.Streams;
import whittle.internal.selection.Chunk;
import whittle.internal.selection.Discipline;
import whittle.internal.selection.NumberedUsers;
import whittle.internal.selection.Occupancy;
import whittle.internal.selection.Selector;
import whittle.internal.threads.Cancellation;
import whittle.internal.threads.WorkerPool;
import whittle.model.Population;

/** Moves every user, held in primitive arrays, in O(N) per slot. */
public final class UsersEngine implements Engine {
  /** A watcher that does nothing. */
  public static final BiConsumer<Chunk, ServiceMask> UNWATCHED = (chunk, mask) -> {};

  /** Below this, handing work to another thread takes longer than doing it. */
  private static final int LEAST_USERS_PER_THREAD = 50_000;

  private final List<List<SeededChunk>> classes;
  private final List<Chunk> chunks;
  private final NumberedUsers numbered;
  private final long channels;
  private final Selector selector;
  private final @Nullable DelaySample sample;
  private final Binning binning;
  private final Worker[] workers;
  private final WorkerPool pool;

  /** The users with whom the next slot begins: in the {@link Binning}'s bins, while that is on. */
  private final Occupancy counts;

  private final Occupancy served;

  // What the caller's own thread counts with.
  private final Kernels kernels;
  private final Histogram histogram;
  private final Occupancy exact;

  /**
   * How to run. None of it changes a result.
   *
   * @param vectors whether to move to the vector kernel once that is ready
   * @param delayUsers the most users per class whose packets are followed; 0 for none
   * @param watched whether {@link #occupancy} will be asked for in every slot, so that binning
   *     would not pay
   */
  public record Options(boolean vectors, int threads, int delayUsers, boolean watched) {}

  /** Places the users. */
  public UsersEngine(Setup setup, long seed, Options options) {
    this(setup, seed, options, UNWATCHED);
  }

  /**
   * The watcher sees each chunk and its mask just before the users move, unless delays are
   * followed.
   */
  public UsersEngine(
      Setup setup, long seed, Options options, BiConsumer<Chunk, ServiceMask> watcher) {
    Streams streams = new Streams(seed);
    UniformRandomProvider random = streams.next();
    classes =
        IntStream.range(0, setup.models().size())
            .mapToObj(k -> SeededChunk.of(setup, k, streams))
            .toList();
    channels = setup.population().channels();
    chunks = classes.stream().flatMap(List::stream).map(SeededChunk::chunk).toList();
    numbered = new NumberedUsers(setup.population(), chunks);
    int states = setup.models().stream().mapToInt(ClassModel::states).max().orElseThrow();
    kernels = new Kernels(options.vectors(), states);
    histogram = new Histogram(states);
    selector = setup.discipline().selector(setup.inputs(random), chunks, kernels);
    sample = options.delayUsers() > 0 ? new DelaySample(setup, chunks, options.delayUsers()) : null;
    counts = setup.emptyOccupancy();
    served = setup.emptyOccupancy();
    exact = setup.emptyOccupancy();
    binning = new Binning(setup, options.vectors() && !options.watched());
    workers = new Worker[threadsUsed(setup.population(), options.threads())];
    for (int i = 0; i < workers.length; i++) {
      workers[i] =
          new Worker(
              setup,
              partOf(classes, i, workers.length),
              selector.maskWriter(),
              new Kernels(options.vectors(), states),
              binning,
              sample == null ? watcher : sample::noteService);
    }
    IntStream.range(0, classes.size()).forEach(this::collect);
    pool = new WorkerPool(List.of(workers));
  }

  /** Returns how many of the threads on offer a population keeps busy. */
  public static int threadsUsed(Population population, int threads) {
    return (int) Math.max(1, Math.min(threads, population.users() / LEAST_USERS_PER_THREAD));
  }

  /** Returns the providers that choose the kernels for these classes. */
  public static List<KernelProvider> kernelProviders(List<ClassModel> models) {
    return models.stream()
        .map(model -> KernelProvider.of(Mover.lanes(model.arm())))
        .distinct()
        .toList();
  }

  /** Tells those providers of a run of so many users times slots on each thread. */
  public static void expectRun(Setup setup, double userSlots) {
    kernelProviders(setup.models())
        .forEach(provider -> provider.expect(userSlots * VectorSaving.of(setup)));
  }

  /** Returns about how much heap the users of one engine take. */
  public static long bytes(Population population, Discipline discipline, int delayUsers) {
    List<ClassModel> models = ClassModel.of(population.scenario());
    return discipline.bytesPerUser() * population.users()
        + (delayUsers > 0 ? DelaySample.bytes(population, delayUsers) : 0)
        + IntStream.range(0, models.size())
            .mapToLong(k -> SeededChunk.bytes(models.get(k).arm(), population.users(k)))
            .sum();
  }

  /** Returns how many users of the class have their packets followed. */
  public static int followedUsers(Population population, int userClass, int delayUsers) {
    return DelaySample.size(population, userClass, delayUsers);
  }

  /**
   * Gives each worker an equal part of every class, since classes differ in cost. The first part
   * goes to each in turn.
   */
  private static List<SeededChunk> partOf(
      List<List<SeededChunk>> classes, int worker, int workers) {
    List<SeededChunk> part = new ArrayList<>();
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
    if (!binning.isOn()) {
      return counts;
    }
    exact.clear();
    for (Chunk chunk : chunks) {
      chunk.addExactlyTo(exact, kernels.of(chunk.lanes), histogram);
    }
    return exact;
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
    Cancellation.check();
    if (binning.cutoffLeftBins(counts)) {
      recount();
    }
    selector.select(counts, channels, served);
    ledger.schedule(counts, served);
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

  /** Sums the workers' counts of one class, in the order of their parts. */
  private void collect(int userClass) {
    Cells cells = counts.cells(userClass);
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
        .map(SeededChunk::chunk)
        .flatMapToInt(chunk -> IntStream.range(0, chunk.users).map(chunk::state))
        .toArray();
  }

  /** Writes every user's state, through the classes in order. */
  public void readStates(int[] into) {
    numbered.readStates(into);
  }

  /** Puts the users in these states, before the first step. */
  public void moveTo(int[] states) {
    for (Chunk chunk : chunks) {
      int first = numbered.first(chunk);
      int highest = 0;
      for (int user = 0; user < chunk.users; user++) {
        chunk.lanes.set(chunk.states, user, states[first + user]);
        highest = Math.max(highest, states[first + user]);
      }
      chunk.count(kernels.of(chunk.lanes), highest, Bins.EXACT);
    }
    recount();
  }

  @Override
  public void close() {
    pool.close();
  }

  /** Returns the counts that the next slot begins with, which may be binned. */
  Occupancy binnedCounts() {
    return counts;
  }
}
