package whittle.experiment;

import java.util.Arrays;
import java.util.Objects;
import whittle.internal.engine.Accounts;
import whittle.internal.rules.ClassRanges;
import whittle.internal.run.EngineKind;
import whittle.internal.run.Plan;
import whittle.internal.run.RunOptions;
import whittle.internal.selection.ManualDiscipline;
import whittle.internal.selection.Occupancy;
import whittle.model.InputException;
import whittle.model.Population;
import whittle.model.Scenario;

/**
 * A population that the caller takes through its slots, from {@link Simulation#stepper}. Users are
 * numbered from 0 through the classes in order, or through a roster's rows, and tables are by class
 * and state.
 *
 * <p>A step allocates nothing. It must serve exactly M users, or under {@link
 * whittle.model.Scenario#atMost} no more; a wrong choice throws {@link InputException}, and nobody
 * moves. On the counts engine, the methods that concern single users throw it too. Use a stepper
 * from one thread at a time.
 */
public final class Stepper implements AutoCloseable {
  private final Plan plan;
  private final ManualDiscipline choices;
  private final Stepped engine;
  private double cost;
  private double regret;
  private long slot;
  private boolean closed;

  Stepper(Population population, Simulation simulation) {
    choices = new ManualDiscipline(population.scenario(), simulation.ties());
    plan = Plan.forStepping(population, RunOptions.of(simulation), choices);
    engine = population.roster().isPresent() ? new SteppedRoster(plan) : new SteppedClasses(plan);
  }

  /**
   * Goes back to slot 0 and the simulation's start. The same seed and choices give the same run.
   */
  public void reset(long seed) {
    restart();
    engine.reset(seed);
  }

  /** Likewise, with each user in a given state. */
  public void reset(long seed, int[] states) {
    requireUsers("states", states.length);
    int[] firsts = ClassRanges.of(plan.population());
    int[] classes = ClassRanges.classes(plan.population());
    for (int range = 0; range < classes.length; range++) {
      int limit = plan.population().scenario().states(classes[range]);
      for (int user = firsts[range]; user < firsts[range + 1]; user++) {
        if (states[user] < 0 || states[user] >= limit) {
          throw new InputException(
              "states", "user " + user + " has " + states[user] + "; use 0 to " + (limit - 1));
        }
      }
    }
    restart();
    engine.reset(seed, states);
  }

  /** Likewise, with so many users in each cell. Within a class, the lowest states come first. */
  public void reset(long seed, long[][] counts) {
    requireShape(counts);
    double[][] cells = new double[counts.length][];
    for (int k = 0; k < counts.length; k++) {
      cells[k] = Arrays.stream(counts[k]).asDoubleStream().toArray();
      if (Arrays.stream(counts[k]).anyMatch(users -> users < 0)
          || Arrays.stream(cells[k]).sum() != (double) plan.population().users(k)) {
        throw new InputException(
            "counts",
            "row "
                + k
                + " must add up to its class's "
                + plan.population().users(k)
                + " users, with none negative");
      }
    }
    restart();
    engine.reset(seed, Occupancy.of(cells));
  }

  private void restart() {
    requireOpen();
    slot = 0;
  }

  /** Returns the number of the next slot, from 0. */
  public long slot() {
    return slot;
  }

  /** Writes each user's state now. */
  public void states(int[] into) {
    requireUsers("states", into.length);
    engine.readStates(into);
  }

  /** Returns a new table of the users in each cell now. */
  public long[][] counts() {
    long[][] counts = engine.occupancy().newTable();
    counts(counts);
    return counts;
  }

  /** Overwrites such a table. */
  public void counts(long[][] into) {
    requireShape(into);
    engine.occupancy().copyTo(into);
  }

  /** Runs a slot that serves the users who have 1, and not those who have 0. */
  public void step(byte[] mask) {
    requireUsers("mask", mask.length);
    choices.next(slot, mask);
    step();
  }

  /** Runs a slot that serves the M highest of these finite scores, by the simulation's tie rule. */
  public void step(double[] scores) {
    step(scores, Double.NEGATIVE_INFINITY);
  }

  /**
   * Likewise, but under {@link whittle.model.Scenario#atMost} it leaves users at or below a score
   * idle.
   */
  public void step(double[] scores, double idleAtOrBelow) {
    requireUsers("scores", scores.length);
    choices.next(slot, scores, idleAtOrBelow);
    step();
  }

  /** Runs a slot that serves so many of each cell. A cell's users have equal chances. */
  public void step(long[][] served) {
    choices.next(slot, Objects.requireNonNull(served));
    step();
  }

  private void step() {
    requireOpen();
    Accounts accounts = engine.step();
    cost = accounts.cost();
    regret = accounts.regret();
    slot++;
  }

  /** Returns the last slot's cost per user. */
  public double cost() {
    requireASlot();
    return cost;
  }

  /** Returns the last slot's regret per user, whose long-run mean is the cost less the bound. */
  public double regret() {
    requireASlot();
    return regret;
  }

  /** Writes each user's cost in the last slot, with its class's weight. */
  public void costs(double[] into) {
    requireUsers("costs", into.length);
    requireASlot();
    engine.readCosts(into);
  }

  /** Writes 1 for each user whom the last slot served, and 0 for the others. */
  public void served(byte[] into) {
    requireUsers("served", into.length);
    requireASlot();
    engine.readServed(into);
  }

  /** Ends the engine's threads. */
  @Override
  public void close() {
    closed = true;
    engine.close();
  }

  private void requireOpen() {
    if (closed) {
      throw new IllegalStateException("the stepper is closed");
    }
  }

  private void requireASlot() {
    if (slot == 0) {
      throw new IllegalStateException("no slot has been run yet");
    }
  }

  private void requireUsers(String parameter, int length) {
    if (plan.engine() != EngineKind.USERS) {
      throw new InputException(
          parameter, "the counts engine keeps no single users; use counts, or the users engine");
    }
    if (length != plan.population().users()) {
      throw new InputException(
          parameter, length + " entries given for " + plan.population().users() + " users");
    }
  }

  private void requireShape(long[][] table) {
    Scenario scenario = plan.population().scenario();
    boolean fits = table.length == scenario.classes().size();
    for (int k = 0; fits && k < table.length; k++) {
      fits = table[k].length == scenario.states(k);
    }
    if (!fits) {
      throw new InputException(
          "counts", "give a row for each class, with an entry for each of its states");
    }
  }
}
