package whittle.internal.kernel;

/** What a class of users asks of a kernel in every slot. */
public enum Work {
  UNIFORM_ARRIVALS(0.5, Pass.ADVANCE_UNIFORM.bit() | Pass.COUNT_AT_KNOTS.bit() | Pass.COUNT.bit()),
  OTHER_ARRIVALS(
      1,
      Pass.DRAW_BITS.bit()
          | Pass.LOOK_UP.bit()
          | Pass.ADVANCE.bit()
          | Pass.COUNT_AT_KNOTS.bit()
          | Pass.COUNT.bit()),
  TWO_PHASES(1, Pass.DRAW_BITS.bit() | Pass.COUNT.bit()),
  TABLES(0.25, Pass.DRAW_BITS.bit() | Pass.COUNT.bit());

  /** The time that vectors save a user in a slot, in units of about 1.5 ns. */
  final double gain;

  /** The bits of the passes that are worth waiting for. */
  final int passes;

  Work(double gain, int passes) {
    this.gain = gain;
    this.passes = passes;
  }
}
