package whittle.internal.selection;

import java.util.stream.IntStream;
import whittle.internal.arm.Cells;
import whittle.internal.arm.ClassModel;
import whittle.model.Population;

/**
 * A memoryless counts policy in the fluid limit: it is asked about as many users as there can be.
 */
final class FluidCounts implements FluidAllocator {
  /** One user is 1e-12 of all, and the errors of some tens of cells add up. */
  private static final double COARSENESS = 1e3;

  /** The share of its class that an empty cell is given, to see whether it would be served. */
  private static final double TRACE = 1e-9;

  private final Population population;
  private final Allocator whole;
  private final double nanos;
  private final Occupancy users;
  private final Occupancy servedUsers;

  /** Takes the policy's allocator for that population, and a guess at its own time. */
  FluidCounts(Population population, Allocator whole, double nanos) {
    this.nanos = nanos;
    this.population = population;
    this.whole = whole;
    users = Occupancy.empty(ClassModel.of(population.scenario()));
    servedUsers = users.copy();
  }

  @Override
  public void allocate(Occupancy present, double channels, Occupancy served) {
    ask(present);
    served.clear();
    for (int k = 0; k < users.classes(); k++) {
      Cells cells = present.cells(k);
      for (int state = cells.bottom(); state <= cells.top(); state++) {
        served.cells(k).add(state, cells.get(state) * chance(k, state));
      }
    }
  }

  /** Rounds the running sums of each class, so that its users add up. */
  private void ask(Occupancy present) {
    users.clear();
    for (int k = 0; k < users.classes(); k++) {
      Cells cells = present.cells(k);
      double total = cells.total();
      double sum = 0;
      double placed = 0;
      for (int state = cells.bottom(); state <= cells.top(); state++) {
        sum += cells.get(state);
        double reached = Math.rint(sum / total * (double) population.users(k));
        users.cells(k).add(state, reached - placed);
        placed = reached;
      }
    }
    whole.allocate(users, (double) population.channels(), servedUsers);
  }

  private double chance(int userClass, int state) {
    return servedUsers.cells(userClass).get(state) / Math.max(1, users.cells(userClass).get(state));
  }

  @Override
  public double coarseness() {
    return COARSENESS;
  }

  @Override
  public double[][] chancesIfEmpty(Occupancy present, double channels, Occupancy served) {
    Occupancy probe = present.copy();
    for (int k = 0; k < probe.classes(); k++) {
      double trace = TRACE * present.cells(k).total();
      for (int state = 0; state < probe.cells(k).length(); state++) {
        probe.cells(k).add(state, trace);
      }
    }
    ask(probe);
    return IntStream.range(0, probe.classes())
        .mapToObj(
            k ->
                IntStream.range(0, probe.cells(k).length())
                    .mapToDouble(state -> chance(k, state))
                    .toArray())
        .toArray(double[][]::new);
  }

  @Override
  public void stayAt(int slot) {
    whole.stayAt(slot);
  }

  @Override
  public double nanos() {
    return nanos;
  }
}
