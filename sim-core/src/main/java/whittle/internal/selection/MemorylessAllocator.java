package whittle.internal.selection;

import java.util.Locale;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import whittle.internal.arm.ClassModel;
import whittle.internal.planning.Relaxation;
import whittle.internal.rules.ReplicationContext;
import whittle.model.InputException;
import whittle.model.Population;
import whittle.spi.Context;
import whittle.spi.CountsPolicy;

/**
 * Asks a memoryless policy about counts that follow from no run, and holds it to its word as far as
 * that can be seen: it gets no random numbers, and must repeat its first answers.
 */
final class MemorylessAllocator implements Allocator {
  private static final int ASKED_TWICE = 1_000;
  private static final String CLAIM =
      "a MemorylessPolicy must answer from the counts alone, but this one ";

  private final String name;
  private final Allocator policy;
  private final Occupancy again;
  private int asked;

  MemorylessAllocator(
      String name,
      Function<Context, CountsPolicy> start,
      Population population,
      Relaxation relaxation) {
    RandomGenerator none =
        () -> {
          throw new InputException("policy", CLAIM + "draws random numbers");
        };
    this.name = name;
    policy =
        new PolicyAllocator(
            String.format(Locale.ROOT, "%s, asked about %,d users", name, population.users()),
            start,
            new ReplicationContext(population, relaxation, none));
    again = Occupancy.empty(ClassModel.of(population.scenario()));
  }

  @Override
  public void allocate(Occupancy present, double channels, Occupancy served) {
    policy.allocate(present, channels, served);
    if (asked < ASKED_TWICE) {
      asked++;
      policy.allocate(present, channels, again);
      if (again.distance(1, served) > 0) {
        throw new InputException(
            "policy", name + ": " + CLAIM + "gave two answers to the same counts");
      }
    }
  }

  @Override
  public void stayAt(int slot) {
    policy.stayAt(slot);
  }
}
