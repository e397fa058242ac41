package whittle.internal.random;

import java.util.random.RandomGenerator;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * Shows a stream as the JDK's interface. The draws that the built-in policies make are the stream's
 * own, so they do not depend on the JDK's algorithms.
 */
public record StandardView(UniformRandomProvider stream) implements RandomGenerator {
  @Override
  public long nextLong() {
    return stream.nextLong();
  }

  @Override
  public long nextLong(long bound) {
    return stream.nextLong(bound);
  }

  @Override
  public int nextInt() {
    return stream.nextInt();
  }

  @Override
  public int nextInt(int bound) {
    return stream.nextInt(bound);
  }

  @Override
  public void nextBytes(byte[] into) {
    stream.nextBytes(into);
  }

  @Override
  public double nextDouble() {
    return stream.nextDouble();
  }
}
