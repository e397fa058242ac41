package whittle.internal.kernel;

import static whittle.internal.kernel.ByteLaw.UNDECIDED;

import java.util.stream.IntStream;

/**
 * A {@link ByteLaw}'s prefixes, cut into as many segments as a vector has bytes. Most have one step
 * or none. The first holds the law's tail, and is cut into as many pieces again.
 */
final class Segments {
  static final int FEWEST = 32;

  /** If these tables leave so many more prefixes undecided, the scalar look-up is faster. */
  private static final int MOST_ROUGH = 128;

  /** By segment: the value before its step, or -1 if it has several steps. */
  final byte[] bases;

  /** By segment: 128 less the place of its step, after which the value is one less; or 0. */
  final byte[] steps;

  /** By piece: the bits in which it differs from the last, whose value is the first base. */
  final byte[] tail;

  /** Whether these tables decide nearly every draw. */
  final boolean haveFewSteps;

  Segments(byte[] values, int count) {
    bases = new byte[count];
    steps = new byte[count];
    tail = new byte[count];
    int length = values.length / count;
    int piece = length / count;
    bases[0] = sharedValue(values, length - piece, piece);
    int rough = 0;
    for (int i = 0; i < count; i++) {
      byte value = sharedValue(values, i * piece, piece);
      tail[i] = (byte) (value ^ bases[0]);
      rough += value == UNDECIDED ? piece - 1 : 0;
    }
    for (int segment = 1; segment < count; segment++) {
      int first = segment * length;
      int top = values[first] >= 0 ? values[first] : values[first + 1] + 1;
      int step = runOf(top, values, first, length);
      int rest = length - step - 1;
      boolean fits =
          rest < 0 || (top > 0 && runOf(top - 1, values, first + step + 1, rest) == rest);
      steps[segment] = (byte) (rest < 0 ? 0 : 128 - step);
      bases[segment] = (byte) (fits ? top : -1);
      rough += fits ? 0 : length;
    }
    haveFewSteps = rough <= MOST_ROUGH;
  }

  private static byte sharedValue(byte[] values, int from, int length) {
    return runOf(values[from], values, from, length) == length ? values[from] : UNDECIDED;
  }

  /** Returns how many of some entries hold the value before any other does. */
  private static int runOf(int value, byte[] values, int from, int length) {
    return IntStream.range(0, length)
        .filter(i -> values[from + i] != value)
        .findFirst()
        .orElse(length);
  }
}
