package whittle.internal.random;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import org.apache.commons.rng.core.source64.XoShiRo256PlusPlus;

/**
 * Commons RNG's xoshiro256++ (Blackman and Vigna, 2021), with the same draws, and a faster {@link
 * #nextBytes}. That keeps the state in registers; one by one, each draw waits for the last one's
 * stores.
 */
public final class Xoshiro256 extends XoShiRo256PlusPlus {
  private static final VarHandle WORDS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  Xoshiro256(long[] state) {
    super(state);
  }

  /** Eight bytes are one value of {@link #nextLong}, which {@link #longAt} reads. */
  @Override
  public void nextBytes(byte[] into) {
    int words = into.length / Long.BYTES;
    fill(into, words);
    if (into.length > words * Long.BYTES) {
      nextBytes(into, words * Long.BYTES, into.length % Long.BYTES);
    }
  }

  public static long longAt(byte[] draws, int index) {
    return (long) WORDS.get(draws, Long.BYTES * index);
  }

  private void fill(byte[] into, int words) {
    long a = state0;
    long b = state1;
    long c = state2;
    long d = state3;
    for (int i = 0; i < words; i++) {
      WORDS.set(into, Long.BYTES * i, Long.rotateLeft(a + d, 23) + a);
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
