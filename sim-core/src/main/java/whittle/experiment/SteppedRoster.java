package whittle.experiment;

import java.util.function.Supplier;
import whittle.internal.arm.Cells;
import whittle.internal.engine.Accounts;
import whittle.internal.engine.roster.RosterEngine;
import whittle.internal.engine.roster.RosterSetup;
import whittle.internal.rules.ClassRanges;
import whittle.internal.run.Plan;
import whittle.internal.selection.Occupancy;
import whittle.internal.theory.Memo;

/** A roster that a caller steps. */
final class SteppedRoster implements Stepped {
  private final RosterSetup setup;
  private final int[] classes;
  private final Supplier<Occupancy> counts;
  private RosterEngine engine;

  // The last slot's states and choice. A choice that is refused must leave them as they are.
  private int[] lastStates;
  private int[] spareStates;
  private final byte[] lastServed;

  SteppedRoster(Plan plan) {
    setup = plan.rosterSetup();
    classes = ClassRanges.byUser(plan.population());
    counts = Memo.once(() -> Occupancy.empty(plan.population().scenario()));
    engine = new RosterEngine(setup, plan.options().seed(), 0);
    lastStates = new int[classes.length];
    spareStates = new int[classes.length];
    lastServed = new byte[classes.length];
  }

  @Override
  public void reset(long seed) {
    engine = new RosterEngine(setup, seed, 0);
  }

  @Override
  public void reset(long seed, int[] states) {
    reset(seed);
    System.arraycopy(states, 0, engine.states(), 0, states.length);
  }

  @Override
  public void reset(long seed, Occupancy users) {
    reset(seed);
    for (int user = 0; user < classes.length; user++) {
      Cells left = users.cells(classes[user]);
      left.trim();
      engine.states()[user] = left.bottom();
      left.add(left.bottom(), -1);
    }
  }

  @Override
  public Occupancy occupancy() {
    counts.get().count(classes, engine.states());
    return counts.get();
  }

  @Override
  public Accounts step() {
    int[] before = spareStates;
    readStates(before);
    engine.step();
    spareStates = lastStates;
    lastStates = before;
    System.arraycopy(engine.served(), 0, lastServed, 0, lastServed.length);
    return engine;
  }

  @Override
  public void readStates(int[] into) {
    System.arraycopy(engine.states(), 0, into, 0, into.length);
  }

  @Override
  public void readCosts(double[] into) {
    for (int user = 0; user < into.length; user++) {
      into[user] =
          setup.constants().weight(user) * setup.cost(user, lastStates[user], lastServed[user]);
    }
  }

  @Override
  public void readServed(byte[] into) {
    System.arraycopy(lastServed, 0, into, 0, into.length);
  }

  @Override
  public void close() {}
}
