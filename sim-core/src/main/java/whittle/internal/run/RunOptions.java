package whittle.internal.run;

import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import whittle.experiment.EngineType;
import whittle.experiment.KernelType;
import whittle.internal.limits.Limits;
import whittle.model.Start;
import whittle.model.Ties;
import whittle.policy.Policy;

/**
 * How to run, as asked: checked one by one, with the defaults that depend on the size left open.
 */
public final class RunOptions {
  private Policy policy = Policy.WHITTLE;
  private Ties ties = Ties.RANDOM;
  private Start start = Start.EMPTY;
  private OptionalLong slots = OptionalLong.empty();
  private OptionalLong warmup = OptionalLong.empty();
  private OptionalInt replications = OptionalInt.empty();
  private long seed = 1;
  private EngineType engine = EngineType.AUTO;
  private KernelType kernel = KernelType.AUTO;
  private int threads = Runtime.getRuntime().availableProcessors();
  private OptionalDouble precision = OptionalDouble.empty();
  private int delayUsers;

  public RunOptions copy() {
    RunOptions copy = new RunOptions().policy(policy).ties(ties).start(start).seed(seed);
    copy.slots = slots;
    copy.warmup = warmup;
    copy.replications = replications;
    copy.threads = threads;
    copy.precision = precision;
    copy.delayUsers = delayUsers;
    return copy.engine(engine).kernel(kernel);
  }

  public Policy policy() {
    return policy;
  }

  public RunOptions policy(Policy value) {
    policy = value;
    return this;
  }

  public Ties ties() {
    return ties;
  }

  public RunOptions ties(Ties value) {
    ties = value;
    return this;
  }

  public Start start() {
    return start;
  }

  public RunOptions start(Start value) {
    start = value;
    return this;
  }

  public OptionalLong slots() {
    return slots;
  }

  public RunOptions slots(long value) {
    slots = OptionalLong.of(Limits.within("slots", value, 1, Limits.SLOTS));
    return this;
  }

  public OptionalLong warmup() {
    return warmup;
  }

  public RunOptions warmup(long value) {
    warmup = OptionalLong.of(Limits.within("warmup", value, 0, Limits.SLOTS));
    return this;
  }

  public OptionalInt replications() {
    return replications;
  }

  public RunOptions replications(long value) {
    replications =
        OptionalInt.of((int) Limits.within("replications", value, 1, Limits.REPLICATIONS));
    return this;
  }

  public long seed() {
    return seed;
  }

  public RunOptions seed(long value) {
    seed = value;
    return this;
  }

  public EngineType engine() {
    return engine;
  }

  public RunOptions engine(EngineType value) {
    engine = value;
    return this;
  }

  public KernelType kernel() {
    return kernel;
  }

  public RunOptions kernel(KernelType value) {
    kernel = value;
    return this;
  }

  public int threads() {
    return threads;
  }

  public RunOptions threads(long value) {
    threads = (int) Limits.within("threads", value, 1, Limits.THREADS);
    return this;
  }

  public OptionalDouble precision() {
    return precision;
  }

  public RunOptions precision(double value) {
    precision = OptionalDouble.of(Limits.positive("precision", value));
    return this;
  }

  public int delayUsers() {
    return delayUsers;
  }

  public RunOptions delayUsers(long value) {
    delayUsers = (int) Limits.within("delay-users", value, 1, Limits.DELAY_USERS);
    return this;
  }
}
