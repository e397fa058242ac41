package whittle.internal.kernel;

import java.util.Arrays;

/** What a class of users asks of a kernel in every slot. */
public enum Work {
  UNIFORM_ARRIVALS(0.5, Pass.ADVANCE_UNIFORM, Pass.COUNT, Pass.COUNT_AT_KNOTS),
  OTHER_ARRIVALS(1, Pass.DRAW_BITS, Pass.LOOK_UP, Pass.ADVANCE, Pass.COUNT, Pass.COUNT_AT_KNOTS),
  TWO_PHASES(1, Pass.DRAW_BITS, Pass.COUNT),
  TABLES(0.25, Pass.DRAW_BITS, Pass.COUNT);

  /** The time that vectors save a user in a slot, in units of about 1.5 ns. */
  final double gain;

  /** The bits of the passes that are worth waiting for. */
  final int passes;

  Work(double gain, Pass... passes) {
    this.gain = gain;
    this.passes = Arrays.stream(passes).mapToInt(Pass::bit).sum();
  }
}
