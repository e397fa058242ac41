package whittle.cli.python;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import whittle.cli.input.Inputs;
import whittle.cli.input.Key;
import whittle.cli.input.Settings;
import whittle.cli.input.Value;
import whittle.experiment.EngineType;
import whittle.experiment.Stepper;
import whittle.model.InputException;
import whittle.model.Population;

/** The steppers behind Python's environments, by their handles. */
final class Environments {
  private static final List<Key> KEYS =
      Stream.concat(
              Key.COMMON.stream().filter(key -> key != Key.FORMAT),
              Stream.of(Key.USERS, Key.TIES, Key.START, Key.KERNEL, Key.THREADS, Key.HORIZON))
          .toList();

  private final Pipe pipe;
  private final Map<Integer, Environment> open = new HashMap<>();

  /** The scores' arrays later hold the rewards. The narrow ones save the pipe's time. */
  private record Environment(
      Stepper stepper,
      int[] states,
      byte[] narrowStates,
      double[] numbers,
      float[] narrowNumbers,
      byte[] served) {
    Environment(Stepper stepper, int users) {
      this(
          stepper,
          new int[users],
          new byte[users],
          new double[users],
          new float[users],
          new byte[users]);
    }
  }

  Environments(Pipe pipe) {
    this.pipe = pipe;
  }

  /**
   * Returns N, M and the horizon, which is 0 for none; each user's class; and each class's states.
   */
  Object[] open(int handle, Request request, Consumer<String> warnings) {
    Settings settings = new Settings(request.flags(KEYS, Optional.empty()), warnings);
    try {
      Inputs inputs = new Inputs(settings);
      Population population =
          inputs
              .ownPopulation()
              .orElseGet(
                  () -> inputs.population(inputs.scenario(), settings.require(Key.USERS).whole()));
      long horizon = settings.find(Key.HORIZON).map(Environments::horizon).orElse(0L);
      Stepper stepper =
          inputs.options(EngineType.USERS).engine(EngineType.USERS).build().stepper(population);
      int users = (int) population.users();
      open.put(handle, new Environment(stepper, users));
      int kinds = population.scenario().classes().size();
      IntStream classes =
          population
              .roster()
              .map(roster -> IntStream.range(0, users).map(roster::userClass))
              .orElseGet(
                  () ->
                      IntStream.range(0, kinds)
                          .flatMap(k -> IntStream.generate(() -> k).limit(population.users(k))));
      return new Object[] {
        new long[] {users, population.channels(), horizon},
        classes.toArray(),
        IntStream.range(0, kinds).map(population.scenario()::states).toArray()
      };
    } catch (InputException refusal) {
      throw settings.blame(refusal);
    }
  }

  private static long horizon(Value given) {
    if (given.whole() < 1) {
      throw given.refuse("use 1 or more slots");
    }
    return given.whole();
  }

  /** Reads a seed, and perhaps each user's state. Returns the states. */
  Object[] reset(Pipe.Frame frame) {
    Environment one = Objects.requireNonNull(open.get(frame.handle()));
    long seed = pipe.readLong();
    if (frame.bytes() > Long.BYTES) {
      one.stepper.reset(seed, pipe.read(one.states));
    } else {
      one.stepper.reset(seed);
    }
    one.stepper.states(one.states);
    return new Object[] {one.states};
  }

  /**
   * Reads the scores, as floats or doubles. Returns the reward and the regret; whether the next two
   * arrays are narrow; and each user's reward, state and service.
   */
  Object[] step(Pipe.Frame frame) {
    Environment one = Objects.requireNonNull(open.get(frame.handle()));
    Stepper stepper = one.stepper;
    if (frame.bytes() == (long) Float.BYTES * one.numbers.length) {
      widen(pipe.read(one.narrowNumbers), one.numbers);
    } else {
      pipe.read(one.numbers);
    }
    stepper.step(one.numbers, 0);
    stepper.costs(one.numbers);
    stepper.states(one.states);
    stepper.served(one.served);
    boolean floats = negate(one.numbers, one.narrowNumbers);
    boolean bytes = narrow(one.states, one.narrowStates);
    return new Object[] {
      new double[] {0 - stepper.cost(), stepper.regret()},
      new int[] {floats ? 1 : 0, bytes ? 1 : 0},
      floats ? one.narrowNumbers : one.numbers,
      bytes ? one.narrowStates : one.states,
      one.served
    };
  }

  private static void widen(float[] from, double[] to) {
    for (int user = 0; user < to.length; user++) {
      to[user] = from[user];
    }
  }

  /** Turns costs into rewards, and returns whether the floats hold them exactly. */
  private static boolean negate(double[] numbers, float[] narrow) {
    for (int user = 0; user < numbers.length; user++) {
      numbers[user] = 0 - numbers[user];
      narrow[user] = (float) numbers[user];
    }
    for (int user = 0; user < numbers.length; user++) {
      if (narrow[user] != numbers[user]) {
        return false;
      }
    }
    return true;
  }

  /** Returns whether unsigned bytes hold the states. */
  private static boolean narrow(int[] states, byte[] narrow) {
    int all = 0;
    for (int user = 0; user < states.length; user++) {
      all |= states[user];
      narrow[user] = (byte) states[user];
    }
    return all >>> Byte.SIZE == 0;
  }

  void close(int handle) {
    Optional.ofNullable(open.remove(handle)).ifPresent(one -> one.stepper.close());
  }
}
