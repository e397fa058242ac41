package whittle.internal.engine.users;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;
import whittle.internal.engine.DelayTally;
import whittle.internal.engine.Engine;
import whittle.internal.engine.Ledger;
import whittle.internal.engine.Setup;
import whittle.internal.random.Streams;
import whittle.internal.selection.Occupancy;
import whittle.internal.theory.QueueModel;
import whittle.model.Population;
import whittle.policy.Policy;

/** Moves every user's queue, held in primitive arrays, in O(N) per slot. */
public final class UsersEngine implements Engine {
  /** Below this, handing work to another thread takes longer than doing it. */
  private static final int LEAST_USERS_PER_THREAD = 50_000;

  private final Cohort[] cohorts;
  private final Selection selection;
  private final @Nullable DelaySample sample;
  private final Worker[] workers;
  private final Crew crew;
  private final Occupancy present;
  private final Occupancy served;

  /**
   * Places the users. Neither the kernel nor the threads change any result.
   *
   * @param delayUsers the most users per class whose packets are followed; 0 for none
   */
  public UsersEngine(Setup setup, long seed, boolean vector, int threads, int delayUsers) {
    Streams streams = new Streams(seed);
    UniformRandomProvider random = streams.next();
    cohorts = new Cohort[setup.models().size()];
    Arrays.setAll(cohorts, k -> new Cohort(setup, k, streams));
    selection =
        setup.policy().usesHistory()
            ? new FairSelection(setup, cohorts, random)
            : new RankSelection(setup, random);
    sample = delayUsers > 0 ? new DelaySample(setup, cohorts, delayUsers) : null;
    present = setup.emptyOccupancy();
    served = setup.emptyOccupancy();

    workers = new Worker[threadsUsed(setup.population(), threads)];
    for (int i = 0; i < workers.length; i++) {
      workers[i] =
          new Worker(setup, partOf(cohorts, i, workers.length), selection.marker(), vector, sample);
    }
    IntStream.range(0, cohorts.length).forEach(this::collect);
    crew = new Crew(List.of(workers));
  }

  /** Returns how many of the threads on offer a population keeps busy. */
  public static int threadsUsed(Population population, int threads) {
    return (int) Math.max(1, Math.min(threads, population.users() / LEAST_USERS_PER_THREAD));
  }

  /** Returns about how much heap the users of one engine take. */
  public static long bytes(Population population, Policy policy, int delayUsers) {
    List<QueueModel> models = QueueModel.of(population.scenario());
    long history = policy.usesHistory() ? FairSelection.BYTES_PER_USER * population.users() : 0;
    return history
        + DelaySample.bytes(population, delayUsers)
        + IntStream.range(0, models.size())
            .mapToLong(k -> Cohort.bytes(models.get(k), population.users(k)))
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
  private static List<Block> partOf(Cohort[] cohorts, int worker, int workers) {
    List<Block> part = new ArrayList<>();
    for (Cohort cohort : cohorts) {
      long count = cohort.blocks.length;
      int turn = Math.floorMod(worker - cohort.userClass, workers);
      part.addAll(
          Arrays.asList(cohort.blocks)
              .subList((int) (count * turn / workers), (int) (count * (turn + 1) / workers)));
    }
    return part;
  }

  @Override
  public Occupancy occupancy() {
    return present;
  }

  @Override
  public void step(Ledger ledger) {
    selection.choose(present, served);
    ledger.schedule(present, served);
    crew.run();
    for (int k = 0; k < cohorts.length; k++) {
      ledger.drop(k, (double) collect(k));
    }
    if (sample != null) {
      sample.endSlot();
    }
  }

  /** Sums the workers' counts of one class, in the order of their stretches. Returns its drops. */
  private long collect(int userClass) {
    present.clear(userClass);
    long dropped = 0;
    for (int turn = 0; turn < workers.length; turn++) {
      dropped += workers[(turn + userClass) % workers.length].report(userClass, present);
    }
    return dropped;
  }

  @Override
  public List<DelayTally> takeDelays() {
    return sample == null ? List.of() : sample.take();
  }

  /** Returns a copy of one class's queue lengths. */
  public int[] queues(int userClass) {
    return IntStream.range(0, cohorts[userClass].users).map(cohorts[userClass]::queue).toArray();
  }

  @Override
  public void close() {
    crew.close();
  }
}
