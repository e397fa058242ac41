package whittle.experiment;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import whittle.internal.engine.Accounts;
import whittle.internal.engine.Engine;
import whittle.internal.engine.Ledger;
import whittle.internal.engine.Setup;
import whittle.internal.engine.users.LastSlot;
import whittle.internal.engine.users.UsersEngine;
import whittle.internal.run.EngineKind;
import whittle.internal.run.Plan;
import whittle.internal.selection.Occupancy;

/** A population of classes that a caller steps, on either of their engines. */
final class SteppedClasses implements Stepped {
  private final Plan plan;
  private final Setup setup;
  private final @Nullable LastSlot last;
  private final Ledger ledger;
  private Engine engine;

  SteppedClasses(Plan plan) {
    this.plan = plan;
    setup = plan.setup();
    last = plan.engine() == EngineKind.USERS ? new LastSlot(setup) : null;
    plan.prepareKernel(setup, plan.options().threads());
    engine = open(setup, plan.options().seed());
    ledger = new Ledger(setup);
  }

  private Engine open(Setup from, long seed) {
    return plan.open(
        from, seed, plan.options().threads(), true, last == null ? UsersEngine.UNWATCHED : last);
  }

  @Override
  public void reset(long seed) {
    reset(seed, setup.start());
  }

  @Override
  public void reset(long seed, int[] states) {
    reset(seed);
    ((UsersEngine) engine).moveTo(states);
  }

  @Override
  public void reset(long seed, Occupancy users) {
    engine.close();
    engine = open(setup.from(users), seed);
  }

  @Override
  public Occupancy occupancy() {
    return engine.occupancy();
  }

  @Override
  public Accounts step() {
    engine.step(ledger);
    return ledger;
  }

  @Override
  public void readStates(int[] into) {
    ((UsersEngine) engine).readStates(into);
  }

  @Override
  public void readCosts(double[] into) {
    Objects.requireNonNull(last).readCosts(into);
  }

  @Override
  public void readServed(byte[] into) {
    Objects.requireNonNull(last).readServed(into);
  }

  @Override
  public void close() {
    engine.close();
  }
}
