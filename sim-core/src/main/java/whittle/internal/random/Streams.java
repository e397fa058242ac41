package whittle.internal.random;

import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.core.source64.SplitMix64;

/**
 * Makes a seed's xoshiro256++ streams, in order, from SplitMix64 as that generator's authors
 * advise.
 */
public final class Streams {
  /** An odd constant unrelated to SplitMix64's own increment. */
  private static final long REPLICATION_STEP = 0xD1342543DE82EF95L;

  private final SplitMix64 source;

  public Streams(long seed) {
    // Hashing first keeps seeds that differ by the increment from sharing a sequence.
    source = new SplitMix64(new SplitMix64(seed).nextLong());
  }

  /** Returns the seed that repeats one replication alone. Replication 0 keeps the run's seed. */
  public static long replicationSeed(long seed, int replication) {
    return seed + replication * REPLICATION_STEP;
  }

  public UniformRandomProvider next() {
    return new Xoshiro256(state(4));
  }

  /** Returns fresh state words, four for each generator. */
  public long[] state(int words) {
    long[] state = new long[words];
    for (int i = 0; i < words; i++) {
      state[i] = source.nextLong();
    }
    return state;
  }
}
