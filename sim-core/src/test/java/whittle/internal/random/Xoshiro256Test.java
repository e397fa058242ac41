package whittle.internal.random;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.core.source64.XoShiRo256PlusPlus;
import org.junit.jupiter.api.Test;

class Xoshiro256Test {
  @Test
  void drawsInBulkAreCommonsRngsOneByOne() {
    long[] state = new Streams(1).state(4);
    UniformRandomProvider single = new XoShiRo256PlusPlus(state);
    Xoshiro256 bulk = new Xoshiro256(state);
    Random sizes = new Random(1);
    byte[] draws = new byte[64];
    for (int round = 0; round < 200; round++) {

      byte[] expected = new byte[sizes.nextInt(30)];
      byte[] found = new byte[expected.length];
      single.nextBytes(expected);
      bulk.nextBytes(found);
      assertThat(found).isEqualTo(expected);
      assertThat(bulk.nextInt(1_500_000_000)).isEqualTo(single.nextInt(1_500_000_000));
      bulk.nextBytes(draws);
      for (int i = 0; i < draws.length / Long.BYTES; i++) {
        assertThat(Xoshiro256.longAt(draws, i)).isEqualTo(single.nextLong());
      }
    }
  }
}
