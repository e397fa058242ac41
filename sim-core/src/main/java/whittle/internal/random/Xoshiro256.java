package whittle.internal.random;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import org.apache.commons.rng.core.source64.XoShiRo256PlusPlus;

/**
 * Commons RNG's xoshiro256++ (Blackman and Vigna, 2021), with the same draws, and two ways to take
 * many at once. Those keep the state in registers; one by one, each draw waits for the last one's
 * stores.
 */
public final class Xoshiro256 extends XoShiRo256PlusPlus {
  private static final VarHandle WORDS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
  private static final VarHandle HALVES =
      MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);

  /** The upper half of the last word that gave an int, with no sign; or -1 once it is used. */
  private long spareHalf = -1;

  Xoshiro256(long[] state) {
    super(state);
  }

  @Override
  public int nextInt() {
    long half = spareHalf;
    if (half >= 0) {
      spareHalf = -1;
      return (int) half;
    }
    long word = next();
    spareHalf = word >>> Integer.SIZE;
    return (int) word;
  }

  /** Writes the next so many values of {@link #nextInt}, for {@link #intAt} to read. */
  public void nextInts(byte[] into, int count) {
    int done = 0;
    if (spareHalf >= 0 && count > 0) {
      setInt(into, done++, nextInt());
    }
    int words = (count - done) / 2;
    fill(into, Integer.BYTES * done, words);
    if (done + 2 * words < count) {
      setInt(into, count - 1, nextInt());
    }
  }

  private static void setInt(byte[] draws, int index, int value) {
    HALVES.set(draws, Integer.BYTES * index, value);
  }

  public static int intAt(byte[] draws, int index) {
    return (int) HALVES.get(draws, Integer.BYTES * index);
  }

  /** Eight bytes are one value of {@link #nextLong}, which {@link #longAt} reads. */
  @Override
  public void nextBytes(byte[] into) {
    int words = into.length / Long.BYTES;
    fill(into, 0, words);
    if (into.length > words * Long.BYTES) {
      nextBytes(into, words * Long.BYTES, into.length % Long.BYTES);
    }
  }

  public static long longAt(byte[] draws, int index) {
    return (long) WORDS.get(draws, Long.BYTES * index);
  }

  private void fill(byte[] into, int from, int words) {
    long a = state0;
    long b = state1;
    long c = state2;
    long d = state3;
    for (int i = 0; i < words; i++) {
      WORDS.set(into, from + Long.BYTES * i, Long.rotateLeft(a + d, 23) + a);
      long shifted = b << 17;
      c ^= a;
      d ^= b;
      b ^= c;
      a ^= d;
      c ^= shifted;
      d = Long.rotateLeft(d, 45);
    }
    state0 = a;
    state1 = b;
    state2 = c;
    state3 = d;
  }
}
