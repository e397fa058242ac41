package whittle.internal.engine.roster;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import whittle.internal.arm.UserCells;
import whittle.internal.lists.LazyList;
import whittle.internal.planning.LongRun;
import whittle.internal.planning.Relaxation;
import whittle.internal.random.Streams;
import whittle.internal.selection.Discipline;
import whittle.internal.selection.RosterSelector;
import whittle.internal.selection.TwoStateRanks;
import whittle.model.InitialState;
import whittle.model.InputException;
import whittle.model.Population;
import whittle.model.Scenario;

/** What every replication of a roster shares, worked out once. */
public final class RosterSetup {
  // What a replication holds for each user, and what all share: see the classes of this package.
  private static final long OWN_BYTES = 21;
  private static final long OWN_BYTES_FOR_PACKETS = 32;
  private static final long SHARED_BYTES = 28;

  /** A regret and its flags, a rank, and two laws of an arm of two states. */
  private static final long BYTES_PER_CELL = 33;

  /** Beyond this, cells and rows could not be numbered. */
  private static final long MOST_CELLS = 1_000_000_000;

  public final Population population;
  public final Discipline discipline;
  public final Relaxation relaxation;
  public final UserCells cells;
  final RosterTables tables;
  final RosterStart start;
  private final SlotsMaker slots;
  private final List<CellRegrets> regrets;

  /** Makes one replication's slots, given its streams for choices and for moves. */
  @FunctionalInterface
  private interface SlotsMaker {
    Slots of(
        int[] start,
        RosterDelays delays,
        UserTotals totals,
        UniformRandomProvider choices,
        UniformRandomProvider moves);
  }

  public RosterSetup(
      Population population, Discipline discipline, Relaxation relaxation, RosterStart start) {
    this.population = population;
    this.discipline = discipline;
    this.relaxation = relaxation;
    this.start = start;
    cells = UserCells.of(population);

    regrets =
        IntStream.range(0, relaxation.horizon().orElse(1))
            .mapToObj(slot -> new CellRegrets(cells, relaxation, slot))
            .toList();
    tables = RosterTables.of(population);
    if (TwoStateTables.suit(population, discipline, relaxation)) {
      TwoStateRanks.Order order =
          TwoStateRanks.Order.of(population, discipline.ranks(population.scenario()));
      TwoStateTables bits = new TwoStateTables(order, tables, cells, regrets.get(0));
      slots =
          (states, delays, totals, choices, moves) ->
              new TwoStateSlots(
                  this, bits, states, new TwoStateRanks(bits.order, choices), totals, moves);
    } else {
      Function<Discipline.Inputs, RosterSelector> selectors =
          discipline.rosterSelectors(population);
      slots =
          (states, delays, totals, choices, moves) ->
              new TableSlots(
                  this,
                  states,
                  selectors.apply(
                      new Discipline.Inputs(population, relaxation, Optional.empty(), choices)),
                  delays,
                  totals,
                  moves);
    }
  }

  /** Returns the set-up of a long run. */
  public static RosterSetup of(Population population, Discipline discipline, InitialState start) {
    LongRun longRun = new LongRun(population.scenario(), discipline.ties());
    return new RosterSetup(
        population, discipline, longRun, new RosterStart(population, longRun::optimum, start));
  }

  /** Returns about the heap that the roster and its set-up take. */
  public static long sharedBytes(Population population) {
    return LazyList.bytes(population.scenario().classes())
        + SHARED_BYTES * population.users()
        + BYTES_PER_CELL * cells(population.scenario());
  }

  /** Returns about the heap that an engine takes besides. */
  public static long engineBytes(Population population, Discipline discipline, int delayUsers) {
    return (OWN_BYTES + (population.scenario().hasQueues() ? OWN_BYTES_FOR_PACKETS : 0))
            * population.users()
        + discipline.rosterBytes(population)
        + RosterDelays.bytes(population, delayUsers);
  }

  /** Returns the number of cells, unless they are too many. */
  public static long cells(Scenario scenario) {
    long cells = IntStream.range(0, scenario.classes().size()).mapToLong(scenario::states).sum();
    if (cells > MOST_CELLS) {
      throw new InputException(
          "population",
          "its different users have over 1e9 states in all; use fewer users or a smaller buffer");
    }
    return cells;
  }

  /** Returns the regrets of an episode's slot, or at 0 those of the long run. */
  public CellRegrets regrets(int slot) {
    return regrets.get(slot);
  }

  Slots slots(int[] states, RosterDelays delays, UserTotals totals, Streams streams) {
    return slots.of(states, delays, totals, streams.next(), streams.next());
  }

  public UserConstants constants() {
    return tables.constants;
  }

  /** Returns a user's cost in one slot, before its weight; for a queue, its length. */
  public double cost(int user, int state, int action) {
    return tables.cost(user, state, action);
  }
}
