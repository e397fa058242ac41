package whittle.internal.kernel;

import static jdk.incubator.vector.VectorOperators.MIN;
import static whittle.internal.kernel.VectorKernel.LONGS;
import static whittle.internal.kernel.VectorKernel.STEP;

import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.LongVector;

/**
 * Sorts the four quarters of some words of bytes against one another, lane by lane, with the five
 * comparators of a sorting network. That changes no count, and gathers rare low values in the first
 * rows.
 */
final class VectorSorter {
  static final int ROWS = 4;

  /** The rows, end to end. */
  final long[] sorted;

  /** The least value in each row. */
  final int[] least = new int[ROWS];

  VectorSorter(int mostWords) {
    sorted = new long[mostWords];
  }

  /** Takes the words in a row, which are whole vectors. */
  void sort(long[] words, int from, int row) {
    long[] out = sorted;
    ByteVector least0 = LongVector.broadcast(LONGS, ~Lanes.BYTES.tops()).reinterpretAsBytes();
    ByteVector least1 = least0;
    ByteVector least2 = least0;
    ByteVector least3 = least0;
    for (int i = 0; i < row; i += STEP) {
      ByteVector a = LongVector.fromArray(LONGS, words, from + i).reinterpretAsBytes();
      ByteVector b = LongVector.fromArray(LONGS, words, from + row + i).reinterpretAsBytes();
      ByteVector c = LongVector.fromArray(LONGS, words, from + 2 * row + i).reinterpretAsBytes();
      ByteVector d = LongVector.fromArray(LONGS, words, from + 3 * row + i).reinterpretAsBytes();
      ByteVector lowAb = a.min(b);
      ByteVector lowCd = c.min(d);
      ByteVector highAb = a.max(b);
      ByteVector highCd = c.max(d);
      ByteVector upper = lowAb.max(lowCd);
      ByteVector lower = highAb.min(highCd);
      a = lowAb.min(lowCd);
      b = lower.min(upper);
      c = lower.max(upper);
      d = highAb.max(highCd);
      a.reinterpretAsLongs().intoArray(out, i);
      b.reinterpretAsLongs().intoArray(out, row + i);
      c.reinterpretAsLongs().intoArray(out, 2 * row + i);
      d.reinterpretAsLongs().intoArray(out, 3 * row + i);
      least0 = least0.min(a);
      least1 = least1.min(b);
      least2 = least2.min(c);
      least3 = least3.min(d);
    }
    least[0] = least0.reduceLanes(MIN);
    least[1] = least1.reduceLanes(MIN);
    least[2] = least2.reduceLanes(MIN);
    least[3] = least3.reduceLanes(MIN);
  }
}
